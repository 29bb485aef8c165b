<script setup lang="ts">
import { computed } from 'vue';
import type { Part } from '../../../solver/model/bodies';
import { describeObject } from '../../../solver/model/check-names';
import { formatNumber } from '../../../solver/model/units';
import { useProject } from '../../project/project-store';
import { triadsOfPart } from '../../project/relations';
import FieldRow from '../fields/FieldRow.vue';
import { rigidMassOf, useMeshFacts } from './mesh-facts';
import MeshSummary from './MeshSummary.vue';

const { part } = defineProps<{ part: Part }>();
const store = useProject();
const mesh = computed(() => (part.kind === 'fe' ? part.mesh : part.shape));
const facts = useMeshFacts(() => ({ project: store.project, mesh: mesh.value }));

const massDiffers = computed(() => {
  const shapeMass = facts.value.geometry?.mass;
  return part.kind === 'generic' && !!shapeMass && Math.abs(shapeMass - part.mass) > 1e-6 * shapeMass;
});

function replace(label: string, next: Part): void {
  const subject = describeObject({ collection: 'parts', object: part });
  store.edit(`${label} ${subject}`, ({ parts }) => (parts[parts.findIndex(({ id }) => id === part.id)] = next));
}

function changeKind(): void {
  const { geometry } = facts.value;
  if (!geometry || !mesh.value) return;
  const { id, name, group, position, orientation, colour } = part;
  const common = { id, name, group, position, orientation, colour };
  const triads = triadsOfPart(part);
  if (part.kind === 'fe')
    replace('Make rigid', { ...common, kind: 'generic', triads, shape: mesh.value, ...rigidMassOf(geometry) });
  else
    replace('Make flexible', {
      ...common,
      kind: 'fe',
      mesh: mesh.value,
      attachments: triads.map((triad) => ({ triad })),
    });
}

function takeMass(): void {
  const { geometry } = facts.value;
  if (geometry) replace('Update the mass of', { ...part, ...rigidMassOf(geometry) });
}
</script>

<template>
  <template v-if="mesh">
    <FieldRow label="Behaviour">
      <select class="grow" aria-label="Behaviour" :value="part.kind" :disabled="!facts.geometry" @change="changeKind">
        <option value="fe">Flexible</option>
        <option value="generic">{{ part.kind === 'generic' && part.flexibility ? 'On springs' : 'Rigid' }}</option>
      </select>
    </FieldRow>
    <MeshSummary v-if="part.kind === 'fe'" :facts="facts" />
    <p v-else-if="massDiffers" class="row">
      <span class="grow warning">
        Its shape has another mass: {{ formatNumber(facts.geometry?.mass ?? 0, 4) }} {{ store.project.units.mass }}.
      </span>
      <button title="Takes the mass, its centre and the inertia from the shape" @click="takeMass">Use that</button>
    </p>
  </template>
</template>
