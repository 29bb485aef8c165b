<script setup lang="ts">
import { onMounted, useTemplateRef } from 'vue';

defineProps<{ title: string }>();
defineEmits<{ close: [] }>();
const dialog = useTemplateRef('dialog');
onMounted(() => dialog.value?.showModal());
</script>

<template>
  <dialog ref="dialog" class="popup" :aria-label="title" @cancel.prevent="$emit('close')">
    <h2>{{ title }}</h2>
    <div class="scroll"><slot /></div>
    <footer class="row"><slot name="actions" /></footer>
  </dialog>
</template>

<style scoped>
dialog[open] {
  display: flex;
  flex-direction: column;
  gap: 12px;
  min-width: 400px;
  max-width: min(680px, 90vw);
  max-height: 84vh;
  padding: 16px 18px;
  color: inherit;
}
dialog::backdrop {
  background: #0b101959;
}
h2 {
  margin: 0;
  font-size: 14px;
  overflow-wrap: anywhere;
}
.scroll {
  flex-basis: auto;
}
footer {
  justify-content: flex-end;
  gap: 8px;
}
</style>
