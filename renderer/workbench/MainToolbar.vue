<script setup lang="ts">
import { ChevronDown } from '@lucide/vue';
import CommandButton from '../commands/CommandButton.vue';
import { commands, type Command } from '../commands/registry';
import { useRun } from '../run/run-store';
import DropMenu from '../widgets/DropMenu.vue';

const TOOLS = [
  { part: 'Part', import: 'Import mesh', beam: 'Beam' },
  { joint: 'Joint', support: 'Support', spring: 'Spring' },
  { motor: 'Motor', load: 'Load' },
];
const run = useRun();

function otherObjects(): Command[] {
  return [...commands.values()].filter(({ menu, id }) => menu === 'Insert' && !id.startsWith('task.'));
}
</script>

<template>
  <div class="toolbar" role="toolbar" aria-label="Main toolbar">
    <CommandButton v-for="id in ['file.open', 'file.save', 'edit.undo', 'edit.redo']" :key="id" :command="id" />
    <template v-for="(group, index) in TOOLS" :key="index">
      <span class="separator" />
      <CommandButton v-for="(label, id) in group" :key="id" :command="`task.${id}`" :label="label" />
    </template>
    <DropMenu :commands="otherObjects">
      <button class="quiet">More <ChevronDown :size="13" aria-hidden="true" /></button>
    </DropMenu>
    <span class="separator" />
    <CommandButton command="task.move" label="Move" />
    <span class="grow" />
    <CommandButton command="run.settings" label="Solver settings" />
    <CommandButton v-if="run.active" command="run.cancel" label="Stop" class="run" primary />
    <CommandButton v-else command="run.start" label="Run" class="run" primary />
  </div>
</template>

<style scoped>
.toolbar {
  gap: 2px;
  min-height: 34px;
  border-bottom-color: var(--border-strong);
}
.toolbar :deep(button) {
  height: 26px;
}
.run {
  width: 76px;
  margin-left: 6px;
}
/* Run must stay in sight. */
@media (max-width: 1120px) {
  .toolbar :deep(button:not(.run) .label) {
    display: none;
  }
}
</style>
