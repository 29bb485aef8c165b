<script setup lang="ts">
import { Vector3 } from '@babylonjs/core/Maths/math.vector';
import { computed } from 'vue';
import { formatNumber } from '../../../solver/model/units';
import { usePicking } from '../../building/picking-store';
import { useProject } from '../../project/project-store';
import { axesAlong, toGlobal } from '../geometry/frame';
import type { Pixel } from '../geometry/orbit';
import { circle } from '../geometry/shapes';
import { landmarks, type Snap } from '../picking/landmarks';
import type { Picture } from '../scene/painter';

const { picture, snap = undefined } = defineProps<{ picture: Picture; snap?: Snap }>();
const [picking, store] = [usePicking(), useProject()];
const AXIS_PIXELS = 34;

function pixelsOf(points: Vector3[]): Pixel[] {
  return points.map(picture.orbit.projector()).filter(({ x }) => Number.isFinite(x));
}

function polyline(points: Vector3[]): string {
  return pixelsOf(points)
    .map(({ x, y }) => `${x},${y}`)
    .join(' ');
}

const offered = computed(() => {
  const marks = picking.request
    ? landmarks(store.project, picture.surfaces, picture.poses, picture.appearance.hidden)
    : [];
  return pixelsOf(marks.flatMap(({ place }) => (place.triad ? [] : [Vector3.FromArray(place.position)])));
});
const chosen = computed(() => pixelsOf(picking.marks.map(({ position }) => Vector3.FromArray(position))));
const pointed = computed(() => {
  if (!snap) return undefined;
  const { label, bore, place } = snap;
  const radius = bore?.radius;
  const position = Vector3.FromArray(place.position);
  const frame = { position, rotation: axesAlong(Vector3.FromArray(place.axis ?? [0, 0, 1])) };
  const reach = place.axis ? AXIS_PIXELS * picture.orbit.pixelSize : 0;
  const noise = 1e-9 * picture.orbit.distance;
  const coordinates = place.position.map((value) => formatNumber(Math.abs(value) < noise ? 0 : value, 5));
  const [pixel] = pixelsOf([position]);
  return (
    pixel && {
      ...pixel,
      text: `${label}  (${coordinates.join(', ')})`,
      isLeft: pixel.x > picture.orbit.width - 260,
      axis: polyline([-reach, reach].map((z) => toGlobal(frame, new Vector3(0, 0, z)))),
      rim:
        radius && polyline(circle(40).map(([cos, sin]) => toGlobal(frame, new Vector3(radius * cos, radius * sin, 0)))),
    }
  );
});
</script>

<template>
  <g class="snaps">
    <circle v-for="({ x, y }, index) in offered" :key="index" class="offered" :cx="x" :cy="y" r="3.5" />
    <g v-for="({ x, y }, index) in chosen" :key="`chosen ${index}`" class="chosen">
      <circle :cx="x" :cy="y" r="7.5" />
      <text :x="x" :y="y + 3.5">{{ index + 1 }}</text>
    </g>
    <g v-if="pointed" class="pointed" :data-snap="snap?.kind">
      <line v-if="chosen.length > 0" :x1="chosen.at(-1)?.x" :y1="chosen.at(-1)?.y" :x2="pointed.x" :y2="pointed.y" />
      <polyline :points="pointed.axis" stroke-dasharray="7 2 2 2" />
      <polyline v-if="pointed.rim" :points="pointed.rim" />
      <circle :cx="pointed.x" :cy="pointed.y" r="4.5" />
      <text
        :x="pointed.x + (pointed.isLeft ? -12 : 12)"
        :y="pointed.y - 12"
        :text-anchor="pointed.isLeft ? 'end' : 'start'"
      >
        {{ pointed.text }}
      </text>
    </g>
  </g>
</template>

<style scoped>
.snaps {
  fill: none;
  stroke: var(--accent);
  stroke-width: 1.5;
}
.offered {
  fill: var(--panel);
}
circle:not(.offered) {
  fill: var(--accent);
  stroke: var(--panel);
}
.chosen text {
  fill: var(--on-accent);
  stroke: none;
  font-size: 10px;
  font-weight: 700;
  text-anchor: middle;
}
.pointed line {
  stroke-dasharray: 3 4;
  stroke-width: 1;
}
.pointed text {
  fill: var(--text);
  stroke: var(--view-top);
  stroke-width: 4;
  stroke-linejoin: round;
  paint-order: stroke;
}
</style>
