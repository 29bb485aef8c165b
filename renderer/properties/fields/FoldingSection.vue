<script setup lang="ts">
import { ChevronDown, ChevronRight } from '@lucide/vue';
import { ref } from 'vue';

const props = defineProps<{ title: string; help?: string; closed?: boolean; empty?: boolean }>();
const open = ref(!props.closed);
defineExpose({ unfold: () => (open.value = true) });
</script>

<template>
  <div class="section" role="group" :aria-label="title">
    <div class="row head">
      <span v-if="empty" class="grow clip muted title" :title="help">{{ title }}</span>
      <button v-else class="quiet grow title" :aria-expanded="open" :title="help" @click="open = !open">
        <component :is="open ? ChevronDown : ChevronRight" :size="13" class="muted" aria-hidden="true" />
        <span class="clip">{{ title }}</span>
      </button>
      <slot name="actions" />
    </div>
    <div v-if="open && !empty" class="body"><slot /></div>
  </div>
</template>

<style scoped>
.section {
  margin-top: 4px;
  border-top: 1px solid var(--border);
}
.section + .section {
  margin-top: 0;
}
.head {
  gap: 0;
  height: 28px;
}
.head > .title {
  padding-left: 16px;
}
.head > button.title {
  justify-content: flex-start;
  gap: 2px;
  padding-left: 0;
  font-weight: 600;
}
.body {
  padding-bottom: 6px;
}
.section .section > .body {
  margin-left: 6px;
  padding: 0 0 4px 9px;
  border-left: 1px solid var(--border);
}
</style>
