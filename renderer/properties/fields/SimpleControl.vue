<script setup lang="ts">
import { FolderOpen, X } from '@lucide/vue';
import { computed } from 'vue';
import { InputError } from '../../../solver/base/errors';
import { capitalised } from '../../../solver/base/words';
import { chooseFile, MESH_FILES, TABLE_FILES } from '../../files/choose-file';
import { faultOf } from '../../project/validation';
import IconButton from '../../widgets/IconButton.vue';
import { useField, type FieldProps } from '../editing';
import { absentText, optionLabel } from '../schema';
import ReferenceSelect from './ReferenceSelect.vue';
import TextInput from './TextInput.vue';

const props = defineProps<FieldProps>();
const { editing, value, mixed, set } = useField<string | number | boolean | null>(props);
const text = computed(() => String(value.value ?? ''));
const absent = computed(() => {
  const { field } = props;
  if (field.refersTo?.includes('materials')) return 'From the file';
  return capitalised(absentText(field) || (field.type === 'choice' ? 'default' : 'none'));
});
const valueOf = (event: Event): string => (event.target as HTMLInputElement).value;

function read(typed: string): string | number | undefined {
  const trimmed = typed.trim();
  if (trimmed === '' && props.field.optional) return undefined;
  const result = props.field.type === 'numberOrText' && /^\d+$/.test(trimmed) ? Number(trimmed) : trimmed;
  const fault = trimmed === '' ? 'This cannot be empty.' : faultOf(props.field.schema, result);
  if (fault) throw new InputError(fault);
  return result;
}

function setFlag(event: Event): void {
  const { checked } = event.target as HTMLInputElement;
  set(checked || (props.field.optional ? undefined : false));
}

async function browse(): Promise<void> {
  const filters = [['functions', 'studies'].includes(editing.collection?.() ?? '') ? TABLE_FILES : MESH_FILES];
  const path = await chooseFile({ mode: 'open', title: 'Choose a file', filters });
  if (path) set(path);
}
</script>

<template>
  <input
    v-if="field.type === 'flag'"
    type="checkbox"
    :aria-label="label"
    :checked="value === true"
    :indeterminate="mixed"
    @change="setFlag"
  />
  <select
    v-else-if="field.type === 'choice'"
    class="grow"
    :aria-label="label"
    :value="mixed ? '\0' : text"
    @change="set(valueOf($event) || undefined)"
  >
    <option v-if="mixed" :value="'\0'" disabled>Mixed</option>
    <option v-if="field.optional" value="">{{ absentText(field) ? `Default: ${absentText(field)}` : absent }}</option>
    <option v-for="option in field.options" :key="option" :value="option">
      {{ optionLabel(option, field.options) }}
    </option>
  </select>
  <ReferenceSelect
    v-else-if="field.type === 'reference'"
    :value="text || undefined"
    :label="label"
    :refers-to="field.refersTo ?? []"
    :mixed="mixed"
    :none="field.optional ? absent : undefined"
    @choose="set($event ?? (typeof path.at(-1) === 'number' ? null : undefined))"
  />
  <template v-else-if="field.type === 'colour'">
    <input type="color" :aria-label="label" :value="text || '#9aa7b8'" @change="set(valueOf($event))" />
    <IconButton v-if="text || mixed" :icon="X" :label="`Clear ${label}`" @click="set(undefined)" />
    <span v-else class="muted">Automatic</span>
  </template>
  <template v-else>
    <TextInput
      :text="text"
      :label="label"
      :multiline="path.at(-1) === 'description'"
      :placeholder="mixed ? 'Mixed' : absentText(field)"
      :check="(typed) => void read(typed)"
      @commit="set(read($event))"
    />
    <IconButton v-if="field.type === 'file'" :icon="FolderOpen" label="Browse" @click="browse" />
  </template>
</template>

<style scoped>
input[type='color'][aria-label] {
  width: 40px;
  padding: 0 2px;
}
</style>
