<script setup lang="ts">
import { computed } from 'vue';
import { formatNumber, unitLabel } from '../../../solver/model/units';
import { usePicking } from '../../building/picking-store';
import { useContours } from '../../contours/contour-store';
import { useGaugePlacing } from '../../gauges/placing';
import { usePlayback } from '../../playback/playback-store';
import { useResults } from '../../results/results-store';
import { useContent } from '../content-store';
import { gridFor } from '../geometry/grid';
import { roundLength } from '../geometry/orbit';
import { useView } from '../view-store';

/** The parts that the GPU has no room to deform. */
const { undeformed } = defineProps<{ undeformed: readonly string[] }>();
const [content, playback, results, picking, view] = [
  useContent(),
  usePlayback(),
  useResults(),
  usePicking(),
  useView(),
];

const [contours, placing] = [useContours(), useGaugePlacing()];

const warnings = computed(() => [
  ...(results.isOutOfDate(content.run)
    ? [`${content.run?.name} is out of date: this is the model as it was then.`]
    : []),
  ...content.surfaces.failures,
  ...contours.notes,
  ...undeformed.map((part) => `${part} is drawn undeformed: its modes do not fit in a texture of this graphics card.`),
]);

/** The scales that the picture is drawn to. */
const scales = computed(() => {
  const { units } = content.project;
  const isScaled = content.run && !playback.modeShow && playback.deformationScale !== 1;
  return [
    isScaled && `${playback.scalesWholeMotion ? 'All motion' : 'Deformation'} ×${playback.deformationScale}`,
    view.shows.grid && `Grid ${formatNumber(gridFor(view.orbit).spacing)} ${units.length}`,
  ].filter(Boolean);
});
/** A bar as long as the arrow of a round force. */
const forceBar = computed(() => {
  const perPixel = (content.forces?.forcePerLength(content.poses) ?? 0) * view.orbit.pixelSize;
  if (perPixel === 0) return undefined;
  const force = roundLength(70 * perPixel);
  return {
    width: `${force / perPixel}px`,
    text: `${formatNumber(force)} ${unitLabel('force', content.project.units)}  ·  `,
  };
});
const isEmpty = computed(() => content.project.triads.length + content.project.parts.length === 0);
</script>

<template>
  <div class="top" role="status">
    <p v-if="picking.request" class="prompt">
      {{ picking.request.prompt }} <span class="muted">· Shift snaps to a node · Esc cancels</span>
    </p>
    <p v-else-if="placing.isActive" class="prompt">
      Click the surface of an FE part <span class="muted">· Esc cancels</span>
    </p>
    <p v-else-if="isEmpty" class="muted">The model is empty. Add a part, a beam or a triad from the Insert menu.</p>
    <p v-if="content.surfaces.isLoading" class="muted">Reading meshes…</p>
    <p v-for="warning in warnings.slice(0, 3)" :key="warning" class="warning clip" :title="warning">{{ warning }}</p>
  </div>
  <div class="scales muted row">
    <i v-if="forceBar" :style="{ width: forceBar.width }" />
    <span>{{ forceBar?.text }}{{ scales.join('  ·  ') }}</span>
  </div>
</template>

<style scoped>
.top {
  position: absolute;
  inset: 8px 8px auto;
  display: flex;
  flex-direction: column;
  align-items: center;
  gap: 4px;
  pointer-events: none;
}
p {
  max-width: 100%;
  margin: 0;
  padding: 3px 12px;
  border: 1px solid var(--border);
  border-radius: 12px;
  background: var(--raised);
}
.prompt {
  border-color: var(--accent);
}
.warning {
  pointer-events: auto;
}
.scales {
  position: absolute;
  right: 10px;
  bottom: 6px;
  font-size: 11px;
  text-shadow:
    0 0 3px var(--view-bottom),
    0 0 3px var(--view-bottom),
    0 0 3px var(--view-bottom);
  white-space: pre;
  pointer-events: none;
}
.scales i {
  border-top: 3px solid var(--series-4);
}
</style>
