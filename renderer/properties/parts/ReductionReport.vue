<script setup lang="ts">
import { Play } from '@lucide/vue';
import { computed } from 'vue';
import { describeProblem } from '../../../solver/base/errors';
import type { FePart } from '../../../solver/model/bodies';
import { formatNumber, unitLabel } from '../../../solver/model/units';
import { usePlayback } from '../../playback/playback-store';
import { useProject } from '../../project/project-store';
import { counted } from '../../widgets/counted';
import FactsTable from '../../widgets/FactsTable.vue';
import IconButton from '../../widgets/IconButton.vue';
import { showPanel } from '../../workbench/layout';
import FoldingSection from '../fields/FoldingSection.vue';
import { useReductions } from './reductions-store';

const { part } = defineProps<{ part: FePart }>();
const store = useProject();
const reductions = useReductions();
const state = computed(() => reductions.states.get(part.id));
const result = computed(() => state.value?.result);
const isStale = computed(() => state.value?.inputs !== reductions.inputsOf(part));

const facts = computed(() => {
  if (!result.value) return {};
  const { report, size, modeCount } = result.value;
  const { units } = store.project;
  const { substructures } = report;
  const list = (values: number[]): string => {
    const negligible = 1e-9 * Math.hypot(...values);
    return values.map((value) => formatNumber(Math.abs(value) < negligible ? 0 : value, 4)).join(', ');
  };
  return {
    Size: `${counted(size, 'DOF')}, ${counted(modeCount, 'internal mode')}`,
    ...(substructures && {
      Substructures: `${substructures.count}, with ${substructures.primalSize} DOFs`,
      'Interfaces reduced': `to ${counted(substructures.size, 'DOF')} in all`,
    }),
    Mass: `${formatNumber(report.mass, 5)} ${units.mass}`,
    Centre: `${list(report.centreOfMass)} ${units.length}`,
    'Ixx, Iyy, Izz': `${list([0, 4, 8].map((at) => report.inertia[at]))} ${unitLabel('inertia', units)}`,
  };
});

/** The elastic modes. The report's lists start with the rigid-body ones. */
const modes = computed(() => {
  if (!result.value) return [];
  const { frequencies, report } = result.value;
  return frequencies.map((frequency, index) => {
    const first = report.freeFrequencies.findIndex((each) => Math.abs(each - frequencies[0]) <= 1e-6 * each);
    const error = first < 0 ? undefined : report.freeFrequencyErrors.at(first + index);
    return {
      frequency,
      error: error === undefined ? '–' : error < 1e-4 ? '< 0.01%' : `${formatNumber(100 * error, 2)}%`,
    };
  });
});

const errorHelp = computed(() =>
  result.value?.report.substructures
    ? 'Excess over the frequency of the joined substructures, whose own error it leaves out'
    : 'Estimated excess over the frequency of the full mesh',
);

function animate(index: number): void {
  if (!result.value) return;
  showPanel('view');
  usePlayback().showPartModes(part.id, result.value, index);
}
</script>

<template>
  <FoldingSection
    title="Reduced part"
    help="A run reduces the part by itself. This shows what it gets."
    :empty="!state"
    class="report"
  >
    <template #actions>
      <button v-if="state?.progress" @click="reductions.cancel(part.id)">Cancel</button>
      <button v-else-if="!result || isStale" @click="reductions.reduce(part)">Reduce now</button>
    </template>
    <div v-if="state?.progress" class="row" role="status">
      <span class="grow clip">{{ state.progress.stage }}</span>
      <progress :value="state.progress.fraction" aria-label="Progress of the reduction" />
    </div>
    <p v-else-if="state?.failure && !isStale" class="error" role="alert">{{ state.failure }}</p>
    <template v-else-if="result">
      <p v-if="isStale" class="warning">The part has changed since this was computed.</p>
      <FactsTable label="Mass properties" :facts="facts" />
      <div class="modes">
        <table class="data" aria-label="Free modes">
          <thead>
            <tr>
              <th>Free mode</th>
              <th class="number">Hz</th>
              <th class="number" :title="errorHelp">Error</th>
              <td />
            </tr>
          </thead>
          <tbody>
            <tr v-for="({ frequency, error }, index) in modes" :key="index">
              <td>{{ index + 1 }}</td>
              <td class="number">{{ formatNumber(frequency, 5) }}</td>
              <td class="number">{{ error }}</td>
              <td class="number">
                <IconButton :icon="Play" :label="`Show mode ${index + 1}`" @click="animate(index)" />
              </td>
            </tr>
          </tbody>
        </table>
      </div>
      <p v-for="(note, index) in result.report.notes" :key="index" :class="note.severity">
        {{ describeProblem(note) }}
      </p>
    </template>
  </FoldingSection>
</template>

<style scoped>
.section.report {
  margin: -5px 0 4px;
  border-top: 0;
  border-bottom: 1px solid var(--border);
  padding-top: 4px;
}
.modes {
  max-height: 180px;
  margin-top: 6px;
  overflow: auto;
}
td button {
  height: 20px;
  vertical-align: middle;
}
</style>
