<script setup lang="ts">
import type { Vector3 } from '@babylonjs/core/Maths/math.vector';
import { produce } from 'immer';
import { computed, shallowRef } from 'vue';
import { displayName } from '../../../solver/model/project';
import { moveObjects, type RigidMotion } from '../../building/move';
import { useProject } from '../../project/project-store';
import { useSelection } from '../../project/selection-store';
import { useContent } from '../content-store';
import { AXES, boundsOf } from '../geometry/frame';
import { circle } from '../geometry/shapes';
import { followDrag, pixelIn } from '../navigation';
import { draggedAngle, draggedDistance } from '../picking/gizmo';
import { useView } from '../view-store';

/** In pixels. */
const [ARROW_START, ARROW_END, ARC_RADIUS] = [16, 78, 56];

const [store, selection, content, view] = [useProject(), useSelection(), useContent(), useView()];
const drag = shallowRef<{ handle: string; text: string }>();

const movable = computed(() =>
  selection.objects.flatMap(({ collection, object }) =>
    collection === 'parts' || collection === 'triads' ? [object] : [],
  ),
);
const centre = computed(() => boundsOf(movable.value.map(({ id }) => content.modelled.frame(id).position)).centre);

const drawing = computed(() => {
  const project = view.orbit.projector();
  const origin = project(centre.value);
  if (movable.value.length === 0 || !Number.isFinite(origin.x)) return undefined;
  const { right, up, back } = view.orbit.axes();
  const at = (direction: Vector3, pixels: number): string =>
    `${origin.x + pixels * direction.dot(right)} ${origin.y - pixels * direction.dot(up)}`;
  const handles = AXES.flatMap((axis, index) => {
    const [u, v, name] = [AXES[(index + 1) % 3], AXES[(index + 2) % 3], 'xyz'[index]];
    const side = axis.cross(back).normalize();
    const barbs = [1, -1].map((sign) => at(axis.add(side.scale(0.07 * sign)), ARROW_END - 13));
    const arrow = `M${at(axis, ARROW_START)}L${at(axis, ARROW_END - 13)}`;
    const head = `M${barbs[0]}L${at(axis, ARROW_END)}L${barbs[1]}z`;
    const arc = circle(16, Math.PI / 2)
      .slice(2, -2)
      .map(([cos, sin]) => at(u.scale(cos).add(v.scale(sin)), ARC_RADIUS));
    const facing = Math.abs(axis.dot(back));
    return [
      ...(facing > 0.15
        ? [{ axis, name, turns: true, title: `Rotate about ${name}`, path: `M${arc.join('L')}`, head: '' }]
        : []),
      ...(facing < 0.97 ? [{ axis, name, turns: false, title: `Move along ${name}`, path: arrow, head }] : []),
    ];
  });
  return { origin, handles };
});

function press(down: PointerEvent, { axis, turns, title }: { axis: Vector3; turns: boolean; title: string }): void {
  const canvas = (down.currentTarget as SVGElement).ownerSVGElement;
  if (!canvas || down.button !== 0) return;
  const [from, about, ids] = [pixelIn(canvas, down), centre.value, movable.value.map(({ id }) => id)];
  let move: RigidMotion | undefined;
  const follow = (event: PointerEvent): void => {
    const to = pixelIn(canvas, event);
    const amount = turns
      ? draggedAngle(view.orbit, about, axis, [from, to], event.shiftKey ? 1 : 5)
      : draggedDistance(view.orbit, about, axis, from, to);
    if (amount === undefined) return;
    const next: RigidMotion = turns
      ? { rotation: { axis: axis.asArray(), angle: (amount * Math.PI) / 180, about: about.asArray() } }
      : { translation: axis.scale(amount).asArray() };
    move = amount === 0 ? undefined : next;
    drag.value = { handle: title, text: turns ? `${amount}°` : `${amount} ${store.project.units.length}` };
    view.preview = produce(store.project, (draft) => void moveObjects(draft, ids, next));
  };
  followDrag(down, follow, (outcome) => {
    const [final, what] = [move, ids.length === 1 ? displayName(movable.value[0]) : `${ids.length} objects`];
    view.preview = drag.value = undefined;
    if (final && outcome === 'drag')
      store.edit(`${turns ? 'Rotate' : 'Move'} ${what}`, (draft) => moveObjects(draft, ids, final));
  });
}
</script>

<template>
  <g v-if="drawing" class="gizmo">
    <g
      v-for="handle in drawing.handles"
      v-show="!drag || drag.handle === handle.title"
      :key="handle.title"
      class="handle"
      :aria-label="handle.title"
      :style="{ color: `var(--axis-${handle.name})` }"
      @pointerdown="press($event, handle)"
    >
      <title>{{ handle.title }}</title>
      <path class="reach" :d="handle.path + handle.head" />
      <path :d="handle.path" />
      <path v-if="handle.head" :d="handle.head" fill="currentColor" />
    </g>
    <text v-if="drag" :x="drawing.origin.x + 12" :y="drawing.origin.y + 22">{{ drag.text }}</text>
  </g>
</template>

<style scoped>
.handle {
  fill: none;
  stroke: currentColor;
  stroke-width: 2;
  stroke-linecap: round;
  stroke-linejoin: round;
  cursor: grab;
}
.handle:hover {
  stroke-width: 3.5;
}
.reach {
  stroke: transparent;
  stroke-width: 12;
  pointer-events: stroke;
}
text {
  fill: var(--text);
  stroke: var(--view-top);
  stroke-width: 4;
  font-weight: 600;
  paint-order: stroke;
}
</style>
