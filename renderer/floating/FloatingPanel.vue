<script setup lang="ts">
import { computed } from 'vue';
import { WRENCH_NAMES } from '../../solver/analysis/floating/wrench-text';
import { DEFAULT_PARTITIONED_STEPS, floatingSchema } from '../../solver/model/floating';
import PartAnalysisForm from '../methods/PartAnalysisForm.vue';
import { useProject } from '../project/project-store';
import NumberInput from '../properties/fields/NumberInput.vue';
import { useMeshFacts } from '../properties/parts/mesh-facts';
import { DEFAULT_PIECES, useFloating } from './floating-store';
import FloatingResult from './FloatingResult.vue';

const [store, floating] = [useProject(), useFloating()];
const { analysis, change, changeTriad } = floating;
const facts = useMeshFacts(() => ({ project: store.project, mesh: analysis.part?.mesh }));

const kind = computed({ get: () => floating.choices.analysis ?? 'relief', set: floating.chooseAnalysis });
const divideBy = computed({
  get: () => (floating.choices.sets ? 'sets' : floating.choices.count ? 'count' : 'files'),
  set: (how) => change({ count: how === 'count' ? DEFAULT_PIECES : undefined, sets: how === 'sets' ? [] : undefined }),
});
const sets = computed({ get: () => floating.choices.sets ?? [], set: (names) => change({ sets: names }) });
const loadCase = computed({ get: () => floating.choices.loadCase, set: (id) => change({ loadCase: id }) });
const supports = computed({ get: () => floating.choices.supports, set: (kept) => change({ supports: kept }) });

/** With those that the mesh no longer has, so that they can be taken out. */
const setNames = computed(() => new Set([...(facts.value.geometry?.elementSets ?? []), ...sets.value]));
const loadCases = computed(() => new Set([...(facts.value.geometry?.loadCases ?? []), loadCase.value ?? []].flat()));
</script>

<template>
  <PartAnalysisForm v-model="analysis.id" :analysis="analysis" action="Solve">
    <template #choices>
      <select v-model="kind" aria-label="Analysis">
        <option value="relief">Inertia relief</option>
        <option value="staged">Staged static solution</option>
        <option value="motion">Partitioned motion</option>
      </select>
      <template v-if="kind !== 'relief'">
        <select v-model="divideBy" aria-label="Substructures">
          <option value="count">In pieces:</option>
          <option value="sets" :disabled="setNames.size === 0">By element sets</option>
          <option value="files">By mesh files</option>
        </select>
        <NumberInput
          v-if="divideBy === 'count'"
          class="setting"
          :value="floating.choices.count"
          :schema="floatingSchema.shape.count"
          label="Number of substructures"
          @commit="change({ count: $event })"
        />
      </template>
      <span v-if="kind === 'motion'" class="row">
        <NumberInput
          class="setting"
          :value="floating.choices.steps ?? DEFAULT_PARTITIONED_STEPS"
          :schema="floatingSchema.shape.steps"
          label="Steps"
          @commit="change({ steps: $event })"
        />
        steps of
        <NumberInput
          class="setting"
          :value="floating.choices.timeStep"
          :schema="floatingSchema.shape.timeStep"
          label="Time step"
          dimension="time"
          @commit="change({ timeStep: $event })"
        />
      </span>
      <select v-if="loadCases.size > 0" v-model="loadCase" aria-label="Load case">
        <option :value="undefined">No load case</option>
        <option v-for="id in loadCases" :key="id" :value="id">Load case {{ id }}</option>
      </select>
      <label v-if="analysis.part?.mesh.kind === 'file'" class="row"
        ><input v-model="supports" type="checkbox" /> The file's supports</label
      >
    </template>
    <template #inputs>
      <p v-if="kind !== 'relief' && divideBy === 'sets'" class="row sets">
        <label v-for="name in setNames" :key="name" class="row">
          <input v-model="sets" type="checkbox" :value="name" /> {{ name }}
        </label>
      </p>
      <table class="data loads" aria-label="Loads">
        <thead>
          <tr>
            <th>In the part's axes</th>
            <th>Held</th>
            <th v-for="name in WRENCH_NAMES" :key="name">{{ name }}</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="({ name, entry, values }, row) in floating.triads" :key="row">
            <th>{{ name }}</th>
            <td>
              <input
                type="checkbox"
                :checked="entry.held"
                :aria-label="`Hold ${name}`"
                @change="changeTriad(entry, values, !entry.held)"
              />
            </td>
            <td v-for="(component, k) in WRENCH_NAMES" :key="component">
              <NumberInput
                :value="values[k]"
                :label="`${component} on ${name}`"
                :dimension="k < 3 ? 'force' : 'moment'"
                @commit="changeTriad(entry, values.with(k, $event ?? 0), entry.held)"
              />
            </td>
          </tr>
        </tbody>
      </table>
    </template>
    <FloatingResult v-if="analysis.result" :result="analysis.result" :part="analysis.id" :is-stale="analysis.isStale" />
    <p v-else class="muted">Load the part on its own. Inertia balances the load in each motion that nothing holds.</p>
  </PartAnalysisForm>
</template>

<style scoped>
.setting {
  flex: none;
  width: 84px;
}
.sets {
  flex-wrap: wrap;
}
table.loads {
  min-width: 680px;
  max-width: 820px;
}
</style>
