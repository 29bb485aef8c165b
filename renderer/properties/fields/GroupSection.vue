<script setup lang="ts">
import { Plus, X } from '@lucide/vue';
import { computed, useTemplateRef } from 'vue';
import { useProject } from '../../project/project-store';
import IconButton from '../../widgets/IconButton.vue';
import { defaultValue } from '../defaults';
import { isRotationAt, useField, valuesAt, type FieldProps } from '../editing';
import FoldingSection from './FoldingSection.vue';
import GroupBody from './GroupBody.vue';

const props = defineProps<FieldProps>();
const { editing, set, update } = useField<unknown>(props);
const store = useProject();
const section = useTemplateRef('section');
const present = computed(() => !valuesAt(editing, props.path).includes(undefined));

function add(): void {
  const context = { project: store.project, isRotation: isRotationAt(editing, props.path) };
  update((old) => old ?? defaultValue(props.field, String(props.path.at(-1)), context));
  section.value?.unfold();
}
</script>

<template>
  <FoldingSection ref="section" :title="label" :help="field.description" :empty="!present">
    <template v-if="field.optional" #actions>
      <IconButton
        :icon="present ? X : Plus"
        :label="`${present ? 'Remove' : 'Add'} ${label}`"
        @click="present ? set(undefined) : add()"
      />
    </template>
    <GroupBody :field="field" :path="path" :label="label" />
  </FoldingSection>
</template>
