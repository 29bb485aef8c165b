<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { freeBodyReader } from '../../solver/analysis/floating/free-body';
import { wrenchCells } from '../../solver/analysis/floating/wrench-text';
import { applyParameters } from '../../solver/model/apply-parameters';
import { formatNumber } from '../../solver/model/units';
import { usePlayback } from '../playback/playback-store';
import { useSelection } from '../project/selection-store';
import { messageOf } from '../workbench/notices';
import { bestAxis, layOut } from './figure';
import WrenchTable from './WrenchTable.vue';

const KINDS = { applied: 'Applied', joint: 'Joint', inertia: 'Inertia' };
const AXES = ['x', 'y', 'z'];

const [playback, selection] = [usePlayback(), useSelection()];
const [id, axis] = [ref(''), ref(2)];
const run = computed(() => playback.shown?.run);
const stored = computed(() => run.value?.stored?.project);
const project = computed(() => stored.value && applyParameters(stored.value));
const bodies = computed(() => [...(project.value?.parts ?? []), ...(project.value?.beams ?? [])]);

const reader = computed(() => {
  if (!project.value || !run.value?.columns || bodies.value.length === 0)
    return 'Run a model with parts or beams to see what acts on each.';
  if (run.value.stored?.layout?.axis === 'frequency') return 'A frequency sweep has no free-body diagram.';
  try {
    return freeBodyReader(project.value, run.value.columns, id.value);
  } catch (error) {
    return messageOf(error);
  }
});
const body = computed(() =>
  typeof reader.value === 'string' || !playback.shown ? undefined : reader.value(playback.shown.row),
);
const figure = computed(() => body.value && layOut(body.value, axis.value));
const rows = computed(() => {
  if (!body.value) return [];
  const { actions, leftOver } = body.value;
  const labels = [
    ...actions.map(({ kind, label }, index) => [`${index + 1}`, label, KINDS[kind]]),
    ['', 'Left over', ''],
  ];
  return wrenchCells([...actions, leftOver].map(({ force, moment }) => [...force, ...moment])).map((cells, row) => [
    ...labels[row],
    ...cells,
  ]);
});

watch(
  [bodies, () => bodies.value.find((each) => selection.selected.has(each.id))],
  ([all, selected]) => (id.value = (selected ?? all.find((each) => each.id === id.value) ?? all.at(0))?.id ?? ''),
  { immediate: true },
);
watch(reader, () => (axis.value = body.value ? bestAxis(body.value) : axis.value), { immediate: true });
</script>

<template>
  <div v-if="bodies.length > 0" class="toolbar">
    <select v-model="id" aria-label="Body">
      <option v-for="each in bodies" :key="each.id" :value="each.id">{{ each.name ?? each.id }}</option>
    </select>
    <select v-model="axis" aria-label="Plane">
      <option v-for="k in [2, 0, 1]" :key="k" :value="k">
        {{ AXES[(k + 1) % 3] }} right, {{ AXES[(k + 2) % 3] }} up
      </option>
    </select>
    <input
      class="grow"
      type="range"
      aria-label="Instant"
      :min="playback.span[0]"
      :max="playback.span[1]"
      step="any"
      :value="playback.time"
      @input="playback.seek(($event.target as HTMLInputElement).valueAsNumber)"
    />
    <span class="muted">At {{ formatNumber(playback.shown?.row[0] ?? 0, 5) }}</span>
  </div>
  <div v-if="body && figure && project" class="scroll sheet">
    <svg viewBox="-105 -105 210 210" role="img" aria-label="Free-body diagram">
      <marker
        v-for="(_, kind) in KINDS"
        :id="`head-${kind}`"
        :key="kind"
        :class="kind"
        viewBox="0 0 6 6"
        refX="5"
        refY="3"
        markerWidth="4"
        markerHeight="4"
        orient="auto"
      >
        <path d="M0,0L6,3L0,6z" fill="currentColor" />
      </marker>
      <path v-for="([x, y], index) in figure.points" :key="index" class="limb" :d="`M0,0L${x},${y}`" />
      <circle
        v-for="([x, y], index) in [[0, 0], ...figure.points]"
        :key="index"
        :cx="x"
        :cy="y"
        r="2"
        :class="{ centre: index === 0 }"
      />
      <g v-for="({ kind, path, number, label }, index) in figure.arrows" :key="index" :class="kind">
        <path class="arrow" :d="path" :marker-end="`url(#head-${kind})`" />
        <text :x="label[0]" :y="label[1]">{{ number }}</text>
      </g>
    </svg>
    <div class="grow numbers">
      <WrenchTable label="Balance" :heads="['', 'Global axes', 'Kind']" :rows="rows" :units="project.units" />
      <p class="row">
        <b v-for="(title, kind) in KINDS" :key="kind" :class="kind">{{ title }}</b>
        <span role="status" class="muted"
          >Left over about the centre of mass: {{ formatNumber(100 * body.leftOver.share, 2) }}% of the largest.</span
        >
      </p>
    </div>
  </div>
  <p v-else class="empty">{{ typeof reader === 'string' ? reader : '' }}</p>
</template>

<style scoped>
.sheet {
  display: flex;
  flex: 1;
  flex-wrap: wrap;
  align-content: flex-start;
  justify-content: center;
  gap: 8px;
  padding: 0 8px;
}
svg {
  flex: none;
  width: 300px;
  height: 300px;
}
.numbers {
  flex-basis: 570px;
}
.limb {
  stroke: var(--border);
  stroke-width: 8;
  stroke-linecap: round;
}
circle {
  fill: var(--panel);
  stroke: var(--muted);
}
circle.centre {
  fill: var(--muted);
}
.arrow {
  fill: none;
  stroke: currentColor;
  stroke-width: 1.4;
}
text {
  fill: currentColor;
  font-size: 9px;
  text-anchor: middle;
  dominant-baseline: central;
}
.applied {
  color: var(--series-1);
}
.joint {
  color: var(--series-2);
}
.inertia {
  color: var(--series-3);
}
</style>
