<script setup lang="ts">
import { ChartSpline, ClipboardPaste, Copy, Gauge, LogIn, Maximize, Trash2 } from '@lucide/vue';
import {
  ConnectionLineType,
  ConnectionMode,
  useVueFlow,
  VueFlow,
  type Connection,
  type Edge,
  type Node,
} from '@vue-flow/core';
import '@vue-flow/core/dist/style.css';
import { computed, shallowRef, useTemplateRef, watch } from 'vue';
import { TIME } from '../../solver/model/fields';
import { plotQuantity } from '../plots/plot-quantity';
import { useProject } from '../project/project-store';
import { deleteObjects } from '../project/removal';
import { useSelection } from '../project/selection-store';
import DropMenu from '../widgets/DropMenu.vue';
import IconButton from '../widgets/IconButton.vue';
import { showPanel } from '../workbench/layout';
import BlockNode from './BlockNode.vue';
import BlockPalette from './BlockPalette.vue';
import type { DiagramNode, Point, Port } from './diagram';
import { useDiagram } from './diagram-store';
import { DRAG_TYPE, kindNamed } from './kinds';
import { GRID, NODE_SIZE } from './placement';
import SignalWire from './SignalWire.vue';

const store = useProject();
const selection = useSelection();
const diagram = useDiagram();
const flow = useVueFlow();
const canvas = useTemplateRef('canvas');
/** The port at the end of the wire or output that was last clicked. */
const chosenPort = shallowRef<Port>();

const nodes = computed(() =>
  diagram.nodes.map((node): Node<DiagramNode> => {
    const [x, y] = diagram.places.get(node.id) ?? [0, 0];
    const isObject = node.id === node.object;
    const selected =
      diagram.chosen.includes(node.id) || node.ports.some((port) => !isObject && port === chosenPort.value);
    const options = { draggable: isObject, selectable: isObject, selected, ariaLabel: node.title };
    return { id: node.id, type: 'block', position: { x, y }, data: node, ...options };
  }),
);
const edges = computed(() =>
  diagram.nodes.flatMap(({ id, title, ports }) =>
    ports.flatMap((port, index): Edge<Port>[] => {
      const source = diagram.nodes.find((node) => node.id === port.source);
      if (!source) return [];
      const ends = { source: source.id, target: id, targetHandle: String(index) };
      const look = { class: port === chosenPort.value ? 'chosen' : '', ariaLabel: `${source.title} to ${title}` };
      return [{ id: JSON.stringify(ends), type: 'signal', data: port, ...ends, ...look }];
    }),
  ),
);

function placeAt(x: number, y: number): Point {
  const point = flow.screenToFlowCoordinate({ x, y });
  return [point.x - NODE_SIZE[0] / 2, point.y - NODE_SIZE[1] / 2];
}

/** Where a node that was not dragged in goes: at the top left of what is in view. */
function inView(): Point {
  const { left = 0, top = 0 } = canvas.value?.getBoundingClientRect() ?? {};
  const { x, y } = flow.screenToFlowCoordinate({ x: left + 30, y: top + 30 });
  return [x, y];
}

function drop({ dataTransfer, clientX, clientY }: DragEvent): void {
  const kind = kindNamed(dataTransfer?.getData(DRAG_TYPE) ?? '');
  if (kind) diagram.add(kind, placeAt(clientX, clientY));
  canvas.value?.focus();
}

function connect({ source, target, targetHandle }: Connection): void {
  const port = diagram.nodes.find(({ id }) => id === target)?.ports[Number(targetHandle)];
  if (port) diagram.wire(port, source);
}

function takeSelection(): void {
  chosenPort.value = undefined;
  selection.select(flow.getSelectedNodes.value.map(({ id }) => id));
}

function clickNode({ id, object, ports }: DiagramNode): void {
  if (id === object) return takeSelection();
  selection.select(object ? [object] : []);
  chosenPort.value = ports[0];
}

function clickWire(port: Port): void {
  selection.select([]);
  if (port.source !== TIME) plotQuantity({ object: port.source, quantity: 'value' });
  chosenPort.value = diagram.nodes
    .flatMap(({ ports }) => ports)
    .find(({ owner, path }) => owner === port.owner && String(path) === String(port.path));
  canvas.value?.focus();
}

/** Stores the places that dragging or the arrow keys have changed. */
function takePlaces(): void {
  const shown = flow.getSelectedNodes.value.map(({ id, position }): [string, Point] => [id, [position.x, position.y]]);
  const moved = shown.filter(([id, point]) => String(point) !== String(diagram.places.get(id)));
  takeSelection();
  if (moved.length > 0) diagram.move(new Map(moved));
}

function remove(): void {
  if (chosenPort.value) diagram.wire(chosenPort.value, undefined);
  else if (diagram.chosen.length > 0) void deleteObjects(diagram.chosen);
}

function fit(): void {
  void flow.fitView({ maxZoom: 1, padding: 0.08 });
}

const KEYS = new Map<string, () => void>([
  ['Delete', remove],
  ['Backspace', remove],
  ['f', fit],
  ['Ctrl+c', diagram.copy],
  ['Ctrl+v', diagram.paste],
  ['Ctrl+d', () => diagram.chosen.length > 0 && (diagram.copy(), diagram.paste())],
  ['Ctrl+a', () => selection.select(diagram.nodes.map(({ id }) => id))],
]);

function key(event: KeyboardEvent): void {
  const action = KEYS.get(`${event.ctrlKey || event.metaKey ? 'Ctrl+' : ''}${event.key}`);
  if (!action) return;
  event.preventDefault();
  action();
}

/** A diagram keeps fitting its panel until the user first touches it. */
const isTouched = shallowRef(false);
watch(
  () => store.generation,
  () => (isTouched.value = false),
);
watch(
  () => [flow.areNodesInitialized.value, flow.viewportHelper.value.viewportInitialized, { ...flow.dimensions.value }],
  () => isTouched.value || fit(),
  { flush: 'post' },
);
watch(
  () => diagram.nodes,
  () => (chosenPort.value = undefined),
  { flush: 'sync' },
);
</script>

<template>
  <div class="toolbar" @pointerdown.capture="isTouched = true">
    <DropMenu :commands="() => diagram.measureCommands(inView)">
      <button class="quiet" title="Add a sensor" :disabled="store.project.triads.length === 0">
        <Gauge :size="15" /> Measure
      </button>
    </DropMenu>
    <DropMenu :commands="diagram.sendCommands">
      <button
        class="quiet"
        title="Drive a load, a motion or a spring with the selected block"
        :disabled="diagram.chosen.length !== 1 || store.project.triads.length === 0"
      >
        <LogIn :size="15" /> Send to
      </button>
    </DropMenu>
    <span class="separator" />
    <IconButton :icon="Copy" label="Copy blocks" :disabled="diagram.chosen.length === 0" @click="diagram.copy" />
    <IconButton :icon="ClipboardPaste" label="Paste blocks" :disabled="!diagram.clipboard" @click="diagram.paste" />
    <IconButton
      :icon="Trash2"
      label="Delete blocks or wire"
      :disabled="!chosenPort && diagram.chosen.length === 0"
      @click="remove"
    />
    <IconButton :icon="Maximize" label="Fit the diagram" @click="fit" />
    <span class="grow" />
    <button class="quiet" @click="showPanel('bode')"><ChartSpline :size="15" /> Bode diagram</button>
  </div>
  <div class="editor" @pointerdown.capture="isTouched = true" @wheel.capture.passive="isTouched = true">
    <BlockPalette @add="diagram.add($event, inView())" />
    <div
      ref="canvas"
      class="canvas"
      role="application"
      aria-label="Block diagram"
      tabindex="0"
      @dragover.prevent
      @drop.prevent="drop"
      @keydown="key"
      @keyup.up.down.left.right.enter="takePlaces"
    >
      <!-- Vue Flow listens for its keys on the whole page, so its Space would never reach playback. -->
      <VueFlow
        :nodes="nodes"
        :edges="edges"
        :connection-mode="ConnectionMode.Strict"
        :connection-line-type="ConnectionLineType.SmoothStep"
        snap-to-grid
        :snap-grid="[GRID, GRID]"
        :min-zoom="0.2"
        :delete-key-code="null"
        :pan-activation-key-code="null"
        :zoom-on-double-click="false"
        @connect="connect"
        @node-click="clickNode($event.node.data)"
        @node-double-click="showPanel('properties')"
        @node-drag-stop="takePlaces"
        @selection-drag-stop="takePlaces"
        @selection-end="takeSelection"
        @edge-click="clickWire($event.edge.data)"
        @pane-click="(selection.select([]), (chosenPort = undefined))"
      >
        <template #node-block="{ data, selected }"><BlockNode :node="data" :selected="selected" /></template>
        <template #edge-signal="{ sourceX, sourceY, targetX, targetY }">
          <SignalWire v-bind="{ sourceX, sourceY, targetX, targetY }" />
        </template>
      </VueFlow>
      <p v-if="nodes.length === 0" class="empty">
        Drag blocks here, and wire an output to an input. <b>Measure</b> adds a sensor, and <b>Send to</b> drives the
        mechanism. Click a wire to plot its signal.
      </p>
    </div>
  </div>
</template>

<style scoped>
.editor {
  display: flex;
  flex: 1;
  min-height: 0;
}
.canvas {
  position: relative;
  flex: 1;
  min-width: 0;
  background: radial-gradient(var(--border) 1px, transparent 1px) 0 0 / 20px 20px;
}
.empty {
  position: absolute;
  inset: 35% 0 auto;
  pointer-events: none;
}
.canvas :deep(.vue-flow__edge) {
  color: var(--muted);
  cursor: pointer;
}
.canvas :deep(.vue-flow__edge:is(:hover, .chosen)) {
  color: var(--accent);
}
.canvas :deep(:is(.vue-flow__edge .vue-flow__edge-path, .vue-flow__connection-path)) {
  stroke: currentColor !important;
  stroke-width: 1.5;
}
.canvas :deep(.arrow) {
  fill: currentColor;
}
.canvas :deep(.vue-flow__selection) {
  border: 1px solid var(--accent);
  background: var(--selected);
}
</style>
