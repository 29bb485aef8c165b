<script setup lang="ts">
import { computed } from 'vue';
import { displayName, type Located } from '../../solver/model/project';
import { referencesOf } from '../../solver/model/references';
import { COLLECTION_ICONS } from '../project/icons';
import { useProject } from '../project/project-store';
import { namePattern, usesOf } from '../project/relations';
import { useSelection } from '../project/selection-store';
import FoldingSection from './fields/FoldingSection.vue';

const MOST_SHOWN = 50;

const { located } = defineProps<{ located: Located }>();
const store = useProject();
const selection = useSelection();
const usersOf = (id: string): string[] => usesOf(store.project, id).flatMap(({ owner }) => owner?.object.id ?? []);
const isIn = (id: string, ...collections: string[]): boolean =>
  collections.includes(store.objects.get(id)?.collection ?? '');

/** Through its triads: the joints and loads on a body, or the bodies under a joint or a load. */
function attachedTo(): string[] {
  if (isIn(located.object.id, 'graphs', 'studies')) return [];
  const triads = referencesOf(located).flatMap(({ id }) => (isIn(id, 'triads') ? id : []));
  const neighbours = triads.flatMap(usersOf).filter((id) => id !== located.object.id && !isIn(id, 'graphs', 'sensors'));
  return isIn(located.object.id, 'parts', 'beams') ? neighbours : neighbours.filter((id) => isIn(id, 'parts', 'beams'));
}

function usedBy(): string[] {
  if (located.collection !== 'parameters') return usersOf(located.object.id);
  const { bindings, parameters, functions } = store.project;
  const mentions = (text: unknown): boolean => String(text).search(namePattern(located.object.name)) >= 0;
  return [
    ...bindings.flatMap(({ object, expression }) => (mentions(expression) ? (object ?? []) : [])),
    ...parameters.flatMap(({ id, value }) => (mentions(value) ? id : [])),
    ...functions.flatMap((law) => (law.kind === 'expression' && mentions(law.expression) ? law.id : [])),
  ];
}

const lists = computed(() =>
  Object.entries({ 'Attached to': attachedTo(), 'Used by': usedBy() })
    .map(([title, ids]) => ({ title, objects: [...new Set(ids)].flatMap((id) => store.objects.get(id) ?? []) }))
    .filter(({ objects }) => objects.length > 0),
);
</script>

<template>
  <FoldingSection v-for="{ title, objects } in lists" :key="title" :title="title">
    <button
      v-for="{ collection, object } in objects.slice(0, MOST_SHOWN)"
      :key="object.id"
      class="quiet link"
      @pointerenter="selection.hovered = object.id"
      @pointerleave="selection.hovered = undefined"
      @click="selection.select([object.id])"
    >
      <component :is="COLLECTION_ICONS[collection]" :size="14" class="muted" aria-hidden="true" />
      <span class="clip">{{ displayName(object) }}</span>
    </button>
    <button
      v-if="objects.length > MOST_SHOWN"
      class="quiet"
      @click="selection.select(objects.map(({ object }) => object.id))"
    >
      Select all {{ objects.length }}
    </button>
  </FoldingSection>
</template>

<style scoped>
.link {
  display: flex;
  justify-content: flex-start;
  width: 100%;
  height: 22px;
}
</style>
