<script setup lang="ts">
import { computed } from 'vue';
import type { HotSpot } from '../../main/api/post-types';
import { formatNumber } from '../../solver/model/units';
import { BAND_COLOURS, scaleLabels } from '../../solver/post/colour-scale';
import { useFatigue } from '../fatigue/fatigue-store';
import { useProject } from '../project/project-store';
import type { Picture } from '../view/scene/painter';
import { showPanel } from '../workbench/layout';
import { notifyError } from '../workbench/notices';
import { useContours } from './contour-store';
import { readLimit } from './limit';
import { pixelOf, useProbe, type Probe } from './probe';

const MARKED_SPOTS = 5;

const { picture } = defineProps<{ picture: Picture }>();
const [contours, probe, fatigue] = [useContours(), useProbe(), useFatigue()];
const labels = computed(() => scaleLabels(contours.scale));

function placed(place: Omit<Probe, 'node'>): { left: string; top: string }[] {
  const pixel = pixelOf(picture, place);
  return pixel ? [{ left: `${pixel.x}px`, top: `${pixel.y}px` }] : [];
}

const readings = computed(() =>
  [probe.pinned, probe.hovered].flatMap((at) => {
    const value = at && contours.values.get(at.part)?.values[at.vertex];
    if (!at || value === undefined) return [];
    return placed(at).map((style) => ({ style, text: `Node ${at.node}: ${formatNumber(value, 4)} ${contours.unit}` }));
  }),
);
const spots = computed(() => {
  const all = contours.contour ? [] : (fatigue.result?.hotSpots ?? []);
  const marked = all.filter((spot, index) => index < MARKED_SPOTS || spot === fatigue.opened?.spot);
  return marked
    .reverse()
    .flatMap((spot) => placed(spot).map((style) => ({ style, spot, number: all.indexOf(spot) + 1 })));
});

/** An end that is cleared, or is a number that the scale cannot have, follows the values again. */
function setLimit(end: 'from' | 'to', { target }: Event): void {
  const value = readLimit((target as HTMLInputElement).value, useProject().project.units);
  const limits = Object.entries({ ...contours.limits, [end]: value });
  contours.limits = Object.fromEntries(
    limits.filter(([, limit]) => Number.isFinite(limit) && (!contours.scale.isLogarithmic || Number(limit) > 0)),
  );
}

function open(spot: HotSpot): void {
  showPanel('fatigue');
  fatigue.open(spot).catch(notifyError);
}
</script>

<template>
  <template v-if="contours.values.size > 0">
    <button
      v-for="{ style, spot, number } in spots"
      :key="number"
      class="spot"
      :style="style"
      :aria-label="`Hot spot ${number}`"
      :aria-pressed="spot === fatigue.opened?.spot"
      @click="open(spot)"
    >
      {{ number }}
    </button>
    <output v-for="({ style, text }, index) in readings" :key="index" :style="style" aria-label="Probe">{{
      text
    }}</output>
    <div class="legend" role="group" aria-label="Legend">
      <b>{{ contours.title }}</b>
      <span v-if="contours.subtitle" class="muted">{{ contours.subtitle }}</span>
      <div class="scale">
        <div class="bands">
          <i v-for="rgb in BAND_COLOURS" :key="String(rgb)" :style="{ background: `rgb(${rgb})` }" />
        </div>
        <div class="labels">
          <input :value="labels[0]" aria-label="Red end of the scale" @change="setLimit('to', $event)" />
          <span v-for="(label, index) in labels.slice(1, -1)" :key="index">{{ label }}</span>
          <input :value="labels.at(-1)" aria-label="Blue end of the scale" @change="setLimit('from', $event)" />
        </div>
      </div>
      <span class="muted">Max {{ formatNumber(contours.span.to, 4) }}</span>
      <span class="muted">Min {{ formatNumber(contours.span.from, 4) }}</span>
    </div>
  </template>
</template>

<style scoped>
.legend {
  position: absolute;
  top: 8px;
  left: 8px;
  display: flex;
  flex-direction: column;
  width: 110px;
  max-height: calc(100% - 16px);
  overflow: hidden auto;
  padding: 6px 8px;
  border: 1px solid var(--border);
  border-radius: var(--radius);
  background: var(--raised);
  font-size: 11px;
  font-variant-numeric: tabular-nums;
}
.scale {
  display: flex;
  gap: 4px;
  flex: 0 1 174px;
  min-height: 126px;
  margin: 4px 0;
}
.bands {
  display: flex;
  flex-direction: column-reverse;
  width: 16px;
  padding: 9px 0;
}
.bands i {
  flex: 1;
}
.labels {
  display: flex;
  flex-direction: column;
  justify-content: space-between;
}
.labels > * {
  width: 72px;
  height: 18px;
  padding: 0 4px;
  font-size: inherit;
  line-height: 18px;
}
.spot {
  position: absolute;
  justify-content: center;
  width: 19px;
  min-width: 0;
  height: 19px;
  padding: 0;
  border-color: var(--text);
  border-radius: 10px 10px 10px 0;
  background: var(--raised);
  font-size: 11px;
  transform: translateY(-100%);
}
.spot[aria-pressed='true'] {
  z-index: 1;
  background: var(--accent);
  color: var(--panel);
}
output {
  position: absolute;
  padding: 1px 6px;
  border: 1px solid var(--text);
  border-radius: 8px 8px 8px 0;
  background: var(--raised);
  white-space: nowrap;
  transform: translateY(-100%);
  pointer-events: none;
}
</style>
