<script setup lang="ts">
import { ChevronDown, ChevronRight, Globe, MoveHorizontal, Plus } from '@lucide/vue';
import { computed, reactive, ref, watch, type Component } from 'vue';
import type { Quantity } from '../../solver/model/fields';
import { displayName } from '../../solver/model/project';
import { listQuantities, type QuantityKind } from '../../solver/model/quantities-list';
import { objectFields } from '../../solver/model/result-fields';
import { SYSTEM } from '../../solver/model/result-layout';
import { unitLabel } from '../../solver/model/units';
import { COLLECTION_ICONS } from '../project/icons';
import { useProject } from '../project/project-store';
import { useSelection } from '../project/selection-store';
import { LIST_ORDER } from '../tree/rows';
import IconButton from '../widgets/IconButton.vue';
import { matcher } from '../widgets/search';
import { plotAgainst, plotQuantity } from './plot-quantity';
import { usePlots } from './plots-store';

interface Owner {
  id: string;
  name: string;
  /** What a search finds it by. */
  words: string;
  icon: Component;
}

const PAGE = 200;

const [store, selection, plots] = [useProject(), useSelection(), usePlots()];
const query = ref('');
const limit = ref(PAGE);
const opened = reactive(new Set<string>());

/** The selected objects come first, then the others as in the model tree. */
const owners = computed<Owner[]>(() => {
  const others = [...store.objects.values()]
    .filter(({ object }) => !selection.selected.has(object.id))
    .sort((a, b) => LIST_ORDER.indexOf(a.collection) - LIST_ORDER.indexOf(b.collection));
  const [chosen, rest] = [selection.objects, others].map((list) =>
    list
      .filter((located) => objectFields(located).length > 0)
      .map(({ collection, object }) => {
        const name = displayName(object);
        return { id: object.id, name, words: `${name} ${collection}`, icon: COLLECTION_ICONS[collection] };
      }),
  );
  return [...chosen, { id: SYSTEM, name: 'Whole system', words: 'whole system', icon: Globe }, ...rest];
});

const listing = computed(() => {
  const [matches, isSearch] = [matcher(query.value), query.value.trim() !== ''];
  const groups: (Owner & { isOpen: boolean; kinds: QuantityKind[] })[] = [];
  let rows = 0;
  for (const owner of owners.value) {
    if (rows >= limit.value) return { groups, hasMore: true };
    const isOpen = isSearch || opened.has(owner.id);
    const kinds = (isOpen ? listQuantities(store.project, owner.id) : []).filter(
      ({ name, label, relativeTo }) =>
        relativeTo !== 'required' &&
        matches(`${owner.words} ${label} ${isSearch && query.value.includes('.') ? name : ''}`),
    );
    if (isSearch && kinds.length === 0) continue;
    groups.push({ ...owner, isOpen, kinds });
    rows += 1 + kinds.length;
  }
  return { groups, hasMore: false };
});

function quantityOf(object: string, { name }: QuantityKind): Quantity {
  return object === SYSTEM ? { quantity: name } : { object, quantity: name };
}

function startDrag({ dataTransfer }: DragEvent, quantity: Quantity): void {
  dataTransfer?.setData('application/x-limber-quantity', JSON.stringify(quantity));
  plots.dragged = quantity;
}

watch(query, () => (limit.value = PAGE));
watch(
  () => selection.selected,
  (now, before) => {
    for (const id of before ?? []) opened.delete(id);
    if (now.size === 1) now.forEach((id) => opened.add(id));
  },
  { immediate: true },
);
</script>

<template>
  <div class="toolbar">
    <input v-model="query" class="grow" type="search" placeholder="Search results" aria-label="Search results" />
  </div>
  <div class="scroll">
    <div v-for="{ id, name, icon, isOpen, kinds } in listing.groups" :key="id" role="group" :aria-label="name">
      <button
        class="quiet owner"
        :aria-expanded="isOpen"
        @click="opened.delete(id) || opened.add(id)"
        @pointerenter="selection.hovered = id"
        @pointerleave="selection.hovered = undefined"
      >
        <component :is="isOpen ? ChevronDown : ChevronRight" class="muted" :size="12" aria-hidden="true" />
        <component :is="icon" class="muted" :size="14" aria-hidden="true" />
        <span class="clip">{{ name }}</span>
      </button>
      <div
        v-for="kind in kinds"
        :key="kind.name"
        class="row quantity"
        draggable="true"
        @dragstart="startDrag($event, quantityOf(id, kind))"
        @dragend="plots.dragged = undefined"
        @dblclick="plotQuantity(quantityOf(id, kind))"
      >
        <span class="clip grow" :title="`${kind.label} (${kind.name})`">{{ kind.label }}</span>
        <span class="unit">{{ unitLabel(kind.dimension, store.project.units) }}</span>
        <span class="row actions" @dblclick.stop>
          <IconButton
            v-if="plots.graph?.curves.length"
            :icon="MoveHorizontal"
            :label="`Use ${kind.label} as the x axis`"
            @click="plotAgainst(quantityOf(id, kind))"
          />
          <IconButton :icon="Plus" :label="`Plot ${kind.label}`" @click="plotQuantity(quantityOf(id, kind))" />
        </span>
      </div>
    </div>
    <p v-if="listing.groups.length === 0" class="empty">No result matches.</p>
    <button v-if="listing.hasMore" class="quiet owner muted" @click="limit += 2 * PAGE">Show more…</button>
  </div>
</template>

<style scoped>
.owner {
  display: flex;
  justify-content: flex-start;
  width: 100%;
  height: 22px;
  border-radius: 0;
}
.quantity {
  position: relative;
  height: 22px;
  padding: 0 8px 0 42px;
  cursor: grab;
}
.quantity:hover {
  background: var(--hover);
}
.unit {
  color: var(--faint);
  font-size: 11px;
}
.actions {
  position: absolute;
  right: 2px;
  gap: 0;
  border-radius: var(--radius);
  background: var(--raised);
  opacity: 0;
}
.actions button {
  height: 20px;
}
.quantity:is(:hover, :focus-within) .actions {
  opacity: 1;
}
</style>
