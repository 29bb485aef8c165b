<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue';
import { valueAt, type FieldPath } from '../../../solver/model/references';
import LineChart from '../../plots/LineChart.vue';
import { useProject } from '../../project/project-store';
import { messageOf } from '../../workbench/notices';
import { isRotationAt, useEditing } from '../editing';
import { previewOf, type Preview, type Subject } from './preview';

const BY_COLLECTION: Record<string, string | undefined> = {
  functions: 'function',
  springs: 'spring',
  dampers: 'damper',
};
const LAWS = ['function', 'spring', 'damper', 'stops', 'friction'];

const { path } = defineProps<{ path: FieldPath }>();
const editing = useEditing();
const store = useProject();
const shown = shallowRef<{ preview?: Preview; failure?: string }>({});

const type = computed(() => (path.length > 0 ? String(path.at(-1)) : BY_COLLECTION[editing.collection?.() ?? '']));
const value = computed(() => {
  const roots = editing.roots();
  const law = roots.length === 1 && LAWS.includes(type.value ?? '') ? valueAt(roots[0], path) : undefined;
  return valueAt(law, ['kind']) === 'global' ? undefined : law;
});
const series = computed(() =>
  shown.value.preview ? [{ ...shown.value.preview, label: shown.value.preview.yLabel }] : [],
);

watch(
  [value, () => value.value && store.project],
  async ([law]) => {
    const { project } = store;
    const subject = { type: type.value, value: law } as Subject;
    const outcome = await (
      law ? previewOf(project, subject, isRotationAt(editing, path)) : Promise.resolve(undefined)
    ).then(
      (preview) => ({ preview }),
      (error: unknown) => ({ failure: messageOf(error) }),
    );
    if (project === store.project) shown.value = outcome;
  },
  { immediate: true },
);
</script>

<template>
  <p v-if="shown.failure" class="muted">No curve can be drawn. {{ shown.failure }}</p>
  <figure v-else-if="shown.preview" :aria-label="`Curve of the ${type}`">
    <LineChart :series="series" :x-label="shown.preview.xLabel" :y-label="shown.preview.yLabel" no-legend />
  </figure>
</template>

<style scoped>
figure {
  height: 160px;
  margin: 6px 0 2px;
}
</style>
