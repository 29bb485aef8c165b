<script setup lang="ts">
import { onBeforeUnmount, onMounted, shallowRef, useTemplateRef, watch } from 'vue';
import { usePicking } from '../building/picking-store';
import ContourOverlay from '../contours/ContourOverlay.vue';
import { useProbe } from '../contours/probe';
import { useGaugePlacing } from '../gauges/placing';
import { usePlayback } from '../playback/playback-store';
import { useSelection } from '../project/selection-store';
import { useContent } from './content-store';
import { fitAll, keepFramed } from './framing';
import { dragCamera, keyCamera, pixelIn, wheelCamera } from './navigation';
import AxesCorner from './overlays/AxesCorner.vue';
import MoveGizmo from './overlays/MoveGizmo.vue';
import SnapMarks from './overlays/SnapMarks.vue';
import ViewNotes from './overlays/ViewNotes.vue';
import { objectsAt } from './picking/hits';
import type { Snap } from './picking/landmarks';
import { snapAt } from './picking/snap';
import { usePicture } from './picture';
import { Painter } from './scene/painter';
import { useView } from './view-store';

/** Hovering waits this long, in ms, for the pointer to settle, since each change of it draws a frame. */
const HOVER_DELAY = 40;

const [content, view, selection, picking, playback] = [
  useContent(),
  useView(),
  useSelection(),
  usePicking(),
  usePlayback(),
];
const [probe, placing] = [useProbe(), useGaugePlacing()];
const canvas = useTemplateRef('canvas');
const picture = usePicture();
const snap = shallowRef<Snap>();
const undeformed = shallowRef<string[]>([]);
let painter: Painter | undefined;
let [frameRequest, hoverTimer] = [0, 0];

function paint(): void {
  frameRequest = 0;
  if (!painter || !canvas.value?.clientWidth) return;
  painter.paint(picture.value);
  if (String(painter.undeformed) !== String(undeformed.value)) undeformed.value = painter.undeformed;
}

function requestPaint(): void {
  frameRequest ||= requestAnimationFrame(paint);
}

function snapFor(event: PointerEvent): Snap | undefined {
  const options = { prefersNode: event.shiftKey, chosen: picking.marks };
  return snapAt(content.project, picture.value, pixelIn(event.target as Element, event), options);
}

/** A click on what is already selected goes on to what lies behind it. */
function click(event: PointerEvent): void {
  if (placing.isActive) return placing.place(picture.value, pixelIn(event.target as Element, event));
  if (picking.request) {
    const place = snapFor(event)?.place;
    if (place) picking.request.accept(place);
    return;
  }
  probe.pin(picture.value, pixelIn(event.target as Element, event));
  const objects = objectsAt(picture.value, pixelIn(event.target as Element, event));
  if (event.ctrlKey || event.metaKey || event.shiftKey) objects.slice(0, 1).forEach(selection.toggle);
  else {
    const next = objects.findIndex((id) => selection.selected.size === 1 && selection.selected.has(id)) + 1;
    selection.select(objects.length > 0 ? [objects[next % objects.length]] : []);
  }
}

function hover(event: PointerEvent): void {
  clearTimeout(hoverTimer);
  if (event.buttons !== 0) return;
  if (picking.request) snap.value = snapFor(event);
  else if (!playback.playing) {
    const pixel = pixelIn(event.target as Element, event);
    hoverTimer = window.setTimeout(() => {
      selection.hovered = objectsAt(picture.value, pixel)[0];
      probe.hover(picture.value, pixel);
    }, HOVER_DELAY);
  }
}

function leave(): void {
  clearTimeout(hoverTimer);
  snap.value = selection.hovered = probe.hovered = undefined;
}

const resizing = new ResizeObserver(([{ contentRect }]) => {
  const { width, height } = contentRect;
  if (width === 0 || height === 0) return;
  view.adjustCamera((orbit) => Object.assign(orbit, { width, height }));
  if (view.isFitted) fitAll();
});

keepFramed();
watch(picture, requestPaint);
watch(() => picking.request, leave);
onMounted(() => {
  if (!canvas.value) return;
  painter = new Painter(canvas.value, requestPaint);
  const element = canvas.value;
  resizing.observe(element);
  view.capture = () => {
    paint();
    return element;
  };
});
onBeforeUnmount(() => {
  leave();
  view.capture = undefined;
  resizing.disconnect();
  cancelAnimationFrame(frameRequest);
  painter?.dispose();
});
</script>

<template>
  <div class="stage" @contextmenu.prevent @wheel.prevent="canvas && wheelCamera($event, pixelIn(canvas, $event))">
    <canvas
      ref="canvas"
      role="img"
      tabindex="0"
      aria-label="3D view. Arrow keys orbit, and pan with Shift. Plus and minus zoom."
      :aria-busy="content.surfaces.isLoading"
      :class="{ picking: picking.request || placing.isActive }"
      @pointerdown="dragCamera($event, () => click($event))"
      @pointermove="hover"
      @pointerleave="leave"
      @keydown="keyCamera"
    />
    <svg class="overlay">
      <SnapMarks v-if="picking.request || picking.marks.length > 0" :picture="picture" :snap="snap" />
      <MoveGizmo v-else-if="content.isModel && view.shows.gizmo" />
    </svg>
    <AxesCorner />
    <ContourOverlay :picture="picture" />
    <ViewNotes :undeformed="undeformed" />
  </div>
</template>

<style scoped>
.stage {
  position: relative;
  flex: 1;
  min-height: 0;
  overflow: hidden;
  background: linear-gradient(var(--view-top), var(--view-bottom));
}
canvas,
.overlay {
  position: absolute;
  width: 100%;
  height: 100%;
  touch-action: none;
}
.stage:has(.legend) .axes {
  left: 122px;
}
.picking {
  cursor: crosshair !important;
}
.overlay {
  pointer-events: none;
}
</style>
