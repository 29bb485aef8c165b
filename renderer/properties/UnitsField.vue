<script setup lang="ts">
import { KILOGRAMS_PER, METRES_PER, type Units } from '../../solver/model/dimensions';
import { unitLabel } from '../../solver/model/units';
import { useProject } from '../project/project-store';
import { ask } from '../workbench/questions';
import { canConvertUnits, convertUnits } from './change-units';
import FieldRow from './fields/FieldRow.vue';
import FoldingSection from './fields/FoldingSection.vue';

const CHOICES = [
  { key: 'length', label: 'Length', names: Object.keys(METRES_PER) },
  { key: 'mass', label: 'Mass', names: Object.keys(KILOGRAMS_PER) },
] as const;

const store = useProject();

async function change(key: keyof Units, event: Event): Promise<void> {
  const { project } = store;
  const select = event.target as HTMLSelectElement;
  const units = { ...project.units, [key]: select.value };
  select.value = project.units[key];
  const [from, to] = [project.units[key], units[key]];
  const keeping = `Keeping the numbers makes it another model: 1 ${from} becomes 1 ${to}.`;
  const convertible = canConvertUnits(project);
  const answer = await ask({
    title: `Change ${from} to ${to}?`,
    message: convertible
      ? `Converting changes the numbers, so that the model stays the same. ${keeping}`
      : 'This model cannot be converted: it has functions, sensors, blocks, parameters, scaled or processed curves or convergence ' +
        `criteria, whose units are not known. ${keeping}`,
    answers: convertible ? ['Convert', 'Keep the numbers'] : ['Keep the numbers'],
  });
  if (!answer) return;
  store.edit(`Change ${from} to ${to}`, (draft) =>
    answer === 'Convert' ? convertUnits(draft, project, units) : (draft.units = units),
  );
}
</script>

<template>
  <FoldingSection title="Units">
    <FieldRow v-for="{ key, label, names } in CHOICES" :key="key" :label="label">
      <select
        class="grow"
        :aria-label="`${label} unit`"
        :value="store.project.units[key]"
        @change="change(key, $event)"
      >
        <option v-for="name in names" :key="name">{{ name }}</option>
      </select>
    </FieldRow>
    <p class="muted">
      Forces are then in {{ unitLabel('force', store.project.units) }} and stresses in
      {{ unitLabel('stress', store.project.units) }}. Any field also takes a unit of its own, as in 25 mm.
    </p>
  </FoldingSection>
</template>
