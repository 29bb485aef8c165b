<script setup lang="ts">
import { computed } from 'vue';

const props = defineProps<{ label: string; help?: string; wide?: boolean }>();
const tooltip = computed(() => [props.label, props.help].filter(Boolean).join('\n'));
</script>

<template>
  <div class="field" :class="{ wide }">
    <span v-if="label" class="label" :title="tooltip">{{ label }}</span>
    <div class="controls"><slot /></div>
  </div>
</template>

<style scoped>
.field {
  display: grid;
  grid-template-columns: minmax(84px, 36%) minmax(0, 1fr);
  gap: 0 8px;
  padding: 2px 0;
}
.wide {
  grid-template-columns: minmax(0, 1fr);
}
.label {
  align-self: center;
  color: var(--muted);
  line-height: 1.2;
  overflow-wrap: anywhere;
}
.wide .label {
  line-height: 20px;
}
.controls {
  position: relative;
  display: flex;
  align-items: center;
  gap: 3px;
  min-height: var(--row);
}
</style>
