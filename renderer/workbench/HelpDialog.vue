<script setup lang="ts">
import { commands } from '../commands/registry';
import { shortcutLabel } from '../commands/shortcuts';
import ModalDialog from '../widgets/ModalDialog.vue';
import { startup } from './startup';

defineEmits<{ close: [] }>();
const keys = [...commands.values()].flatMap(({ title, shortcut }) => (shortcut ? [{ title, shortcut }] : []));
</script>

<template>
  <ModalDialog title="Keys and input" @close="$emit('close')">
    <p>
      A number field takes a plain number in the unit shown, a number with a unit (<code>25 mm</code>,
      <code>30 deg</code>, <code>600 rpm</code>, <code>2 kN/mm</code>), or an expression. An expression that names
      parameters (<code>stroke / 2</code>) stays bound to them. Enter confirms, and Escape takes back.
    </p>
    <p>
      The manual is in <code class="path">{{ startup?.manualFolder }}</code>. Begin with <code>tutorial.md</code>.
    </p>
    <div class="keys">
      <div v-for="{ title, shortcut } in keys" :key="title" class="row">
        <span class="grow clip">{{ title }}</span> <kbd>{{ shortcutLabel(shortcut) }}</kbd>
      </div>
    </div>
    <template #actions>
      <span class="grow muted">Limber {{ startup?.version }}</span>
      <button class="primary" autofocus @click="$emit('close')">Close</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
p {
  margin-top: 0;
}
code {
  white-space: nowrap;
}
.keys {
  columns: 2;
  column-gap: 28px;
}
.row {
  height: 22px;
  break-inside: avoid;
  border-bottom: 1px solid var(--border);
}
.path {
  overflow-wrap: anywhere;
  white-space: normal;
  user-select: text;
}
</style>
