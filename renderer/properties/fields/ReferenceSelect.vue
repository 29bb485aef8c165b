<script setup lang="ts">
import { ArrowUpRight } from '@lucide/vue';
import { computed, ref } from 'vue';
import { TIME, type Collection } from '../../../solver/model/fields';
import { displayName, type ProjectObject } from '../../../solver/model/project';
import { useProject } from '../../project/project-store';
import { useSelection } from '../../project/selection-store';
import { collectionTitle } from '../../tree/rows';
import IconButton from '../../widgets/IconButton.vue';
import { UNCHOSEN } from '../defaults';
import { useEditing } from '../editing';
import { newOptions, type Option } from '../new-references';

/** Longer lists are filled in only once the box is used. */
const MOST_EAGER = 100;

const props = defineProps<{
  value?: string;
  label: string;
  refersTo: Collection[];
  mixed?: boolean;
  /** What having no value means. Absent: there must be one. */
  none?: string;
}>();
const emit = defineEmits<{ choose: [id: string | undefined] }>();
const store = useProject();
const selection = useSelection();
const editing = useEditing();
const touched = ref(false);

const groups = computed((): { title: string; options: Option[] }[] => {
  const { project } = store;
  const existing = props.refersTo.map((collection) => {
    const all: ProjectObject[] = project[collection];
    const listed = touched.value || all.length <= MOST_EAGER ? all : all.filter(({ id }) => id === props.value);
    return {
      title: collectionTitle(collection),
      options: listed.map((each) => ({ value: each.id, label: displayName(each) })),
    };
  });
  const title = props.refersTo.includes('materials') ? 'Library' : 'Add';
  return [...existing, { title, options: newOptions(project, props.refersTo) }].filter(({ options }) => options.length);
});
const takesTime = computed(() => props.refersTo.includes('sensors') && !props.refersTo.includes('triads'));
const isMissing = computed(() => {
  const { value } = props;
  if (value === undefined || (value === TIME && takesTime.value)) return false;
  return !groups.value.some(({ options }) => options.some((option) => option.value === value));
});
</script>

<template>
  <select
    class="grow"
    :value="mixed ? '\0' : (value ?? '')"
    :aria-label="label"
    :aria-invalid="isMissing"
    @focus="touched = true"
    @pointerenter="touched = true"
    @change="emit('choose', ($event.target as HTMLSelectElement).value || undefined)"
  >
    <option v-if="mixed" :value="'\0'" disabled>Mixed</option>
    <option v-if="isMissing" :value="value" disabled>{{ value === UNCHOSEN ? 'Choose…' : `Missing: ${value}` }}</option>
    <option v-if="none !== undefined" value="">{{ none }}</option>
    <option v-if="takesTime" :value="TIME">Time</option>
    <optgroup v-for="{ title, options } in groups" :key="title" :label="title">
      <option v-for="option in options" :key="option.value" :value="option.value">{{ option.label }}</option>
    </optgroup>
  </select>
  <IconButton
    v-if="value && store.objects.has(value) && editing.expressionAt"
    :icon="ArrowUpRight"
    :label="`Go to ${label}`"
    @pointerenter="selection.hovered = value"
    @pointerleave="selection.hovered = undefined"
    @click="selection.select([value])"
  />
</template>
