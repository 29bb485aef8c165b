<script setup lang="ts">
import { ChartLine, Trash2 } from '@lucide/vue';
import { computed } from 'vue';
import type { Collection } from '../../solver/model/fields';
import { displayName } from '../../solver/model/project';
import CommandButton from '../commands/CommandButton.vue';
import { useProblems } from '../problems/problems-store';
import { COLLECTION_ICONS } from '../project/icons';
import { useProject } from '../project/project-store';
import { deleteObjects } from '../project/removal';
import { useSelection } from '../project/selection-store';
import { quantityCommands } from '../tree/context-commands';
import { collectionTitle } from '../tree/rows';
import DropMenu from '../widgets/DropMenu.vue';
import IconButton from '../widgets/IconButton.vue';
import SeverityIcon from '../widgets/SeverityIcon.vue';
import { provideEditing } from './editing';
import GroupBody from './fields/GroupBody.vue';
import TextInput from './fields/TextInput.vue';
import PartBehaviour from './parts/PartBehaviour.vue';
import PartVerification from './parts/PartVerification.vue';
import ReductionReport from './parts/ReductionReport.vue';
import { projectEditing } from './project-editing';
import RelatedObjects from './RelatedObjects.vue';
import { collectionField, groupFor } from './schema';

/** The block diagram sets the position of functions and blocks, and a part changes kind with its mass or mesh. */
const OMITTED: Partial<Record<Collection, string[]>> = {
  functions: ['position'],
  blocks: ['position'],
  parts: ['kind'],
};

const { ids } = defineProps<{ ids: string[] }>();
const store = useProject();
const selection = useSelection();
const problems = useProblems();
const editing = projectEditing(ids);
provideEditing(editing);

const objects = computed(() => ids.flatMap((id) => store.objects.get(id) ?? []));
const only = computed(() => (ids.length === 1 ? objects.value.at(0) : undefined));
const collections = computed(() => [...new Set(objects.value.map(({ collection }) => collection))]);
const idsIn = (collection: Collection): string[] =>
  ids.filter((id) => store.objects.get(id)?.collection === collection);
const group = computed(() => only.value && groupFor(collectionField(only.value.collection), only.value.object));
const hasResults = computed(() => only.value && quantityCommands(ids[0]).length > 0);

const omitted = computed(() => {
  const isGrounded = objects.value.every(({ object }) => 'grounded' in object && object.grounded && !object.dofs);
  return ['name', ...(OMITTED[collections.value[0]] ?? []), ...(isGrounded ? ['dofs'] : [])];
});

function rename(name: string): void {
  editing.apply({ path: ['name'], label: 'the name', update: () => name.trim() });
}
</script>

<template>
  <div class="toolbar">
    <template v-if="only">
      <component :is="COLLECTION_ICONS[only.collection]" :size="16" class="muted" aria-hidden="true" />
      <TextInput :text="displayName(only.object)" label="Name" class="name" @commit="rename" />
      <CommandButton v-if="only.collection === 'joints'" command="task.motor" />
      <DropMenu v-if="hasResults" :commands="() => quantityCommands(ids[0])">
        <button class="quiet" title="Plot a result of this object">
          <ChartLine :size="15" aria-hidden="true" /> Plot
        </button>
      </DropMenu>
    </template>
    <b v-else class="grow">
      {{ ids.length }} {{ collections.length === 1 ? collectionTitle(collections[0]).toLowerCase() : 'objects' }}
    </b>
    <IconButton :icon="Trash2" label="Delete" @click="deleteObjects(ids)" />
  </div>
  <div v-if="collections.length === 1" class="scroll form">
    <template v-if="only">
      <p v-if="group?.description" class="muted">{{ group.description }}</p>
      <p v-for="(problem, index) in problems.byObject.get(ids[0])" :key="index" class="problem">
        <SeverityIcon :severity="problem.severity" /> {{ problem.message }}
      </p>
      <PartBehaviour v-if="only.collection === 'parts'" :part="only.object" />
      <template
        v-if="only.collection === 'parts' && only.object.kind === 'fe' && only.object.deformation !== 'fullNonlinear'"
      >
        <ReductionReport :part="only.object" />
        <PartVerification :part="only.object" />
      </template>
    </template>
    <GroupBody
      :field="collectionField(collections[0])"
      :path="[]"
      :label="collectionField(collections[0]).title ?? ''"
      :omit="omitted"
    />
    <RelatedObjects v-if="only" :located="only" />
  </div>
  <div v-else class="scroll form">
    <p class="muted">Objects from one list can be edited together. Keep only:</p>
    <p v-for="collection in collections" :key="collection">
      <button @click="selection.select(idsIn(collection))">
        <component :is="COLLECTION_ICONS[collection]" :size="14" aria-hidden="true" />
        {{ collectionTitle(collection) }} ({{ idsIn(collection).length }})
      </button>
    </p>
  </div>
</template>

<style scoped>
.toolbar {
  padding-left: 10px;
}
.toolbar .name {
  font-weight: 600;
}
.toolbar .name:not(:hover, :focus-within) {
  border-color: transparent;
  background: none;
}
.problem {
  display: flex;
  gap: 6px;
  padding: 5px 8px;
  border-radius: var(--radius);
  background: var(--hover);
  user-select: text;
}
.problem svg {
  margin-top: 1px;
}
</style>
