<script setup lang="ts">
import { computed, ref } from 'vue';
import { matcher } from '../widgets/search';
import { DRAG_TYPE, SECTIONS, type Kind } from './kinds';

defineEmits<{ add: [kind: Kind] }>();
const query = ref('');
const sections = computed(() => {
  const matches = matcher(query.value);
  const filtered = SECTIONS.map(({ title, kinds }) => ({
    title,
    kinds: kinds.filter((kind) => matches(`${title} ${kind.title}`)),
  }));
  return filtered.filter(({ kinds }) => kinds.length > 0);
});
</script>

<template>
  <aside class="blocks" aria-label="Palette">
    <input v-model="query" type="search" placeholder="Find a block" aria-label="Find a block" />
    <div class="scroll">
      <template v-for="{ title, kinds } in sections" :key="title">
        <h3>{{ title }}</h3>
        <button
          v-for="kind in kinds"
          :key="kind.kind"
          class="quiet"
          draggable="true"
          :title="kind.law"
          @dragstart="$event.dataTransfer?.setData(DRAG_TYPE, kind.kind)"
          @click="$emit('add', kind)"
        >
          {{ kind.title }}
        </button>
      </template>
    </div>
  </aside>
</template>

<style scoped>
.blocks {
  display: flex;
  flex: none;
  flex-direction: column;
  width: 150px;
  border-right: 1px solid var(--border);
}
input {
  flex: none;
  margin: 4px;
}
h3 {
  margin: 6px 8px 2px;
  color: var(--muted);
  font-size: 11px;
}
button {
  display: block;
  width: 100%;
  text-align: left;
  cursor: grab;
}
</style>
