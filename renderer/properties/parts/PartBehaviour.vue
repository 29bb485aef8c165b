<script setup lang="ts">
import { computed } from 'vue';
import { triadsOfPart, type Part } from '../../../solver/model/bodies';
import { describeObject } from '../../../solver/model/check-names';
import { formatNumber } from '../../../solver/model/units';
import { meshOf, replacePart } from '../../project/part-bindings';
import { copyOf } from '../../project/paths';
import { useProject } from '../../project/project-store';
import { shapedMass } from '../../project/shape-mass';
import { ask } from '../../workbench/questions';
import FieldRow from '../fields/FieldRow.vue';
import { useMeshFacts } from './mesh-facts';
import MeshSummary from './MeshSummary.vue';

const { part } = defineProps<{ part: Part }>();
const store = useProject();
const mesh = computed(() => meshOf(part));
const facts = useMeshFacts(() => ({ project: store.project, mesh: mesh.value }));

const massDiffers = computed(() => {
  const shapeMass = facts.value.geometry?.mass;
  return part.kind === 'generic' && !!shapeMass && Math.abs(shapeMass - part.mass) > 1e-6 * shapeMass;
});

function replace(label: string, next: Part): void {
  const subject = describeObject({ collection: 'parts', object: part });
  store.edit(`${label} ${subject}`, (draft) => replacePart(draft, next));
}

/** What the other kind of part has no place for. */
function losses(): string[] {
  const lost =
    part.kind === 'fe'
      ? {
          'The spiders that join its triads to the mesh': part.attachments.some(({ spider }) => spider),
          'Its load cases': part.loadCases?.length,
          'Its mass scale': part.massScale !== undefined,
        }
      : {
          'Its own mass, which differs from that of the mesh': massDiffers.value,
          'The springs at its triads': part.flexibility,
        };
  return Object.entries({ ...lost, 'Its damping': part.damping }).flatMap(([what, isLost]) => (isLost ? what : []));
}

async function changeKind({ target }: Event): Promise<void> {
  (target as HTMLSelectElement).value = part.kind;
  const [{ geometry }, shape, details] = [facts.value, mesh.value, losses()];
  const action = part.kind === 'fe' ? 'Make rigid' : 'Make flexible';
  const question = { title: `${action}?`, message: 'The part loses:', details, answers: [action] };
  if (!geometry || !shape || (details.length > 0 && !(await ask(question)))) return;
  const { id, name, group, position, orientation, colour } = part;
  const common = copyOf({ id, name, group, position, orientation, colour });
  const triads = triadsOfPart(part);
  if (part.kind === 'fe') replace(action, { ...common, kind: 'generic', triads, ...shapedMass(shape, geometry) });
  else replace(action, { ...common, kind: 'fe', mesh: shape, attachments: triads.map((triad) => ({ triad })) });
}

function takeMass(): void {
  const { geometry } = facts.value;
  if (geometry && mesh.value) replace('Update the mass of', { ...part, ...shapedMass(mesh.value, geometry) });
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
