<script setup lang="ts">
import { MOST_PARTITIONED_STEPS } from '../../main/api/floating-types';
import { WRENCH_NAMES } from '../../solver/analysis/floating/wrench-text';
import PartAnalysisForm from '../methods/PartAnalysisForm.vue';
import { useProject } from '../project/project-store';
import NumberInput from '../properties/fields/NumberInput.vue';
import { useMeshFacts } from '../properties/parts/mesh-facts';
import { useFloating } from './floating-store';
import FloatingResult from './FloatingResult.vue';

const [store, floating] = [useProject(), useFloating()];
const { choices, analysis, entries } = floating;
const facts = useMeshFacts(() => ({ project: store.project, mesh: analysis.part?.mesh }));
</script>

<template>
  <PartAnalysisForm v-model="analysis.id" :analysis="analysis" action="Solve">
    <template #choices>
      <select v-model="choices.kind" aria-label="Analysis">
        <option value="relief">Inertia relief</option>
        <option value="staged">Staged static solution</option>
        <option value="motion">Partitioned motion</option>
      </select>
      <template v-if="choices.kind !== 'relief'">
        <select v-model="choices.divideBy" aria-label="Substructures">
          <option value="count">In pieces:</option>
          <option value="sets" :disabled="!facts.geometry?.elementSets.length">By element sets</option>
          <option value="files">By mesh files</option>
        </select>
        <input
          v-if="choices.divideBy === 'count'"
          v-model.number="choices.count"
          type="number"
          min="1"
          max="200"
          required
          aria-label="Number of substructures"
        />
      </template>
      <span v-if="choices.kind === 'motion'" class="row">
        <input
          v-model.number="choices.steps"
          type="number"
          min="1"
          :max="MOST_PARTITIONED_STEPS"
          required
          aria-label="Steps"
        />
        steps of
        <input v-model.number="choices.timeStep" type="number" min="1e-12" step="any" required aria-label="Time step" />
        s
      </span>
      <select v-if="facts.geometry?.loadCases.length" v-model="choices.loadCase" aria-label="Load case">
        <option value="">No load case</option>
        <option v-for="id in facts.geometry.loadCases" :key="id" :value="id">Load case {{ id }}</option>
      </select>
      <label v-if="analysis.part?.mesh.kind === 'file'" class="row"
        ><input v-model="choices.supports" type="checkbox" /> The file's supports</label
      >
    </template>
    <template #inputs>
      <p v-if="choices.kind !== 'relief' && choices.divideBy === 'sets'" class="row sets">
        <label v-for="name in facts.geometry?.elementSets" :key="name" class="row">
          <input v-model="choices.sets" type="checkbox" :value="name" /> {{ name }}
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
          <tr v-for="{ id, name, entry } in floating.triads" :key="id">
            <th>{{ name }}</th>
            <td>
              <input
                type="checkbox"
                :checked="entry.held"
                :aria-label="`Hold ${name}`"
                @change="entries.set(id, { ...entry, held: !entry.held })"
              />
            </td>
            <td v-for="(component, k) in WRENCH_NAMES" :key="component">
              <NumberInput
                :value="entry.values[k]"
                :label="`${component} on ${name}`"
                :dimension="k < 3 ? 'force' : 'moment'"
                @commit="entries.set(id, { ...entry, values: entry.values.with(k, $event ?? 0) })"
              />
            </td>
          </tr>
        </tbody>
      </table>
    </template>
    <p v-if="analysis.part?.massScale !== undefined || analysis.part?.stiffnessScale !== undefined" class="warning">
      This is the mesh as it is given, without the part's mass and stiffness scales.
    </p>
    <FloatingResult v-if="analysis.result" :result="analysis.result" :part="analysis.id" :is-stale="analysis.isStale" />
    <p v-else class="muted">Load the part on its own. Inertia balances the load in each motion that nothing holds.</p>
  </PartAnalysisForm>
</template>

<style scoped>
.sets {
  flex-wrap: wrap;
}
table.loads {
  max-width: 820px;
}
</style>
