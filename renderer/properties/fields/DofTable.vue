<script setup lang="ts">
import { computed, ref } from 'vue';
import { dofLabel, isRotation, type DofName, type JointDof } from '../../../solver/model/dofs';
import { jointDofNames, type Joint } from '../../../solver/model/joints';
import { useProject } from '../../project/project-store';
import { defaultValue } from '../defaults';
import { useEditing, valuesAt, type FieldProps } from '../editing';
import type { FieldOf, GroupField } from '../schema';
import FoldingSection from './FoldingSection.vue';
import GroupBody from './GroupBody.vue';

const STATES = {
  free: 'Free',
  fixed: 'Fixed',
  motion: 'Driven',
  equilibrium: 'Fixed at first',
  dynamics: 'Fixed after start',
};
const STATE_HELP = 'Fixed at first: only while the initial equilibrium is found. Fixed after start: only afterwards.';
const LAWS = { spring: 'Spring', damper: 'Damp.', stops: 'Stops', friction: 'Frict.' };

const props = defineProps<FieldProps<FieldOf<'group'>>>();
const editing = useEditing();
const store = useProject();
const chosen = ref<DofName>();

const entry = computed(() => Object.values(props.field.fields).at(0) as GroupField | undefined);
const laws = computed(() => Object.entries(LAWS).filter(([key]) => entry.value?.fields[key]));
const names = computed(() => {
  const joints = editing.collection?.() === 'joints' ? (editing.roots() as Joint[]) : [];
  const has = (joint: Joint, dof: DofName): boolean => jointDofNames(joint).includes(dof) || dof in (joint.dofs ?? {});
  return (Object.keys(props.field.fields) as DofName[]).filter((dof) => joints.every((joint) => has(joint, dof)));
});
const dofsOf = (dof: DofName): JointDof[] =>
  valuesAt(editing, [...props.path, dof]).map((value) => value ?? {}) as JointDof[];
const current = computed(
  () =>
    names.value.find((dof) => dof === chosen.value) ??
    names.value.find((dof) => Object.keys(dofsOf(dof)[0]).some((key) => key !== 'support')) ??
    names.value[0],
);

function stateOf(dof: DofName): string {
  const states = new Set(dofsOf(dof).map(({ motion, support = 'free' }) => (motion ? 'motion' : support)));
  return states.size === 1 ? [...states][0] : '';
}

const share = (dof: DofName, key: string): number =>
  dofsOf(dof).filter((each) => key in each).length / editing.roots().length;
/** The details leave out what the table switches on, until it is on. */
const omitted = computed(() => [
  'support',
  ...['motion', ...Object.keys(LAWS)].filter((key) => share(current.value, key) < 1),
]);

function change(dof: DofName, update: (old: JointDof) => JointDof): void {
  chosen.value = dof;
  const pruned = (value: JointDof): JointDof | undefined =>
    Object.values(value).some((each) => each !== undefined) ? value : undefined;
  editing.apply({ path: [...props.path, dof], label: dofLabel(dof), update: (old) => pruned(update(old ?? {})) });
}

function setState(dof: DofName, event: Event): void {
  const state = (event.target as HTMLSelectElement).value as keyof typeof STATES;
  change(dof, (old) => ({
    ...old,
    support: state === 'motion' || state === 'free' ? undefined : state,
    motion: state === 'motion' ? (old.motion ?? { of: 'velocity', value: 0 }) : undefined,
  }));
}

function toggle(dof: DofName, key: string): void {
  const field = entry.value?.fields[key];
  const context = { project: store.project, isRotation: isRotation(dof) };
  const turnOn = share(dof, key) < 1;
  const law = (old: JointDof): unknown => old[key as keyof JointDof] ?? (field && defaultValue(field, key, context));
  change(dof, (old) => ({ ...old, [key]: turnOn ? law(old) : undefined }));
}
</script>

<template>
  <FoldingSection v-if="entry && names.length" :title="label">
    <table>
      <thead v-if="laws.length">
        <tr>
          <td :colspan="entry.fields.support ? 2 : 1" />
          <th v-for="[key, title] in laws" :key="key" :title="entry.fields[key].title">{{ title }}</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="dof in names" :key="dof">
          <th>
            <button class="quiet" :aria-pressed="dof === current" title="Show its settings" @click="chosen = dof">
              {{ dofLabel(dof) }}
            </button>
          </th>
          <td v-if="entry.fields.support" class="state">
            <select
              :aria-label="`${dofLabel(dof)} state`"
              :title="STATE_HELP"
              :value="stateOf(dof)"
              @change="setState(dof, $event)"
            >
              <option v-if="!stateOf(dof)" value="" disabled>Mixed</option>
              <option v-for="(title, state) in STATES" :key="state" :value="state">{{ title }}</option>
            </select>
          </td>
          <td v-for="[key] in laws" :key="key">
            <input
              type="checkbox"
              :aria-label="`${dofLabel(dof)} ${key}`"
              :checked="share(dof, key) === 1"
              :indeterminate="share(dof, key) % 1 > 0"
              @change="toggle(dof, key)"
            />
          </td>
        </tr>
      </tbody>
    </table>
    <div :key="current" class="details" role="group" :aria-label="`Settings of ${dofLabel(current)}`">
      <b v-if="names.length > 1">{{ isRotation(current) ? 'Rotation about' : 'Translation along' }} {{ current[1] }}</b>
      <GroupBody :field="entry" :path="[...path, current]" :label="dofLabel(current)" :omit="omitted" />
    </div>
  </FoldingSection>
</template>

<style scoped>
table {
  width: 100%;
  border-collapse: collapse;
  text-align: center;
}
thead th {
  min-width: 42px;
  color: var(--muted);
  font-size: 11px;
  font-weight: 400;
}
td,
th {
  padding: 1px;
}
tbody th {
  width: 34px;
}
tbody th button {
  width: 30px;
  font-weight: 600;
}
.state,
select {
  width: 100%;
}
input {
  vertical-align: middle;
}
.details {
  margin-top: 6px;
}
b {
  display: block;
  padding: 2px 0;
}
</style>
