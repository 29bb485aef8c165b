<script setup lang="ts">
import { computed } from 'vue';
import type { Vector3 } from '@babylonjs/core/Maths/math.vector';
import { turnCamera } from '../framing';
import { AXES } from '../geometry/frame';
import { useView } from '../view-store';

const ARM = 25;
const view = useView();

/** Furthest first. */
const arms = computed(() => {
  const { right, up, back } = view.orbit.axes();
  return AXES.map((axis, index) => ({
    axis,
    name: 'xyz'[index],
    x: ARM * axis.dot(right),
    y: -ARM * axis.dot(up),
    depth: axis.dot(back),
  })).sort((a, b) => a.depth - b.depth);
});

function lookAlong(axis: Vector3, depth: number): void {
  turnCamera((orbit) => orbit.lookFrom(depth > 0.999 ? axis.negate() : axis));
}
</script>

<template>
  <svg class="axes" viewBox="-36 -36 72 72" role="img" aria-label="Global axes">
    <line
      v-for="{ name, x, y } in arms"
      :key="`${name} arm`"
      :x2="x"
      :y2="y"
      :style="{ color: `var(--axis-${name})` }"
    />
    <g
      v-for="{ axis, name, x, y, depth } in arms"
      :key="name"
      :style="{ color: `var(--axis-${name})` }"
      @click="lookAlong(axis, depth)"
    >
      <title>Look along {{ name }}</title>
      <circle :cx="x" :cy="y" r="7.5" />
      <text :x="x" :y="y + 3.2">{{ name.toUpperCase() }}</text>
    </g>
  </svg>
</template>

<style scoped>
.axes {
  position: absolute;
  bottom: 4px;
  left: 4px;
  width: 72px;
  height: 72px;
  pointer-events: none;
}
g {
  cursor: pointer;
  pointer-events: auto;
}
line {
  stroke: currentColor;
  stroke-width: 1.75;
  stroke-linecap: round;
}
circle {
  fill: currentColor;
}
text {
  fill: var(--panel);
  font-size: 9px;
  font-weight: 700;
  text-anchor: middle;
}
</style>
