<script setup lang="ts">
import { computed, nextTick, onMounted, ref, useTemplateRef, watch } from 'vue';
import { displayName } from '../../solver/model/project';
import { COLLECTION_ICONS } from '../project/icons';
import { useProject } from '../project/project-store';
import { useSelection } from '../project/selection-store';
import { matcher } from '../widgets/search';
import { commands, execute, isEnabled, type Command } from './registry';
import { shortcutLabel } from './shortcuts';

const MOST_SHOWN = 60;

const emit = defineEmits<{ close: [] }>();
const store = useProject();
const selection = useSelection();
const dialog = useTemplateRef('dialog');
const query = ref('');
const active = ref(0);

const objectCommands = [...store.objects].map(([id, { collection, object }]): Command => ({
  id,
  title: displayName(object),
  submenu: 'Select',
  icon: COLLECTION_ICONS[collection],
  run: () => selection.select([id]),
}));
const candidates = [...[...commands.values()].filter(isEnabled), ...objectCommands];

const found = computed(() => {
  const matches = matcher(query.value);
  const byTitle = candidates.filter(({ title }) => matches(title));
  const exact = byTitle.filter(({ title }) => title.toLowerCase() === query.value.trim().toLowerCase());
  const byPlace = candidates.filter(({ menu = '', submenu = '', title }) => matches(`${menu} ${submenu} ${title}`));
  return [...new Set([...exact, ...byTitle, ...byPlace])].slice(0, MOST_SHOWN);
});
watch(query, () => (active.value = 0));

async function move(step: number): Promise<void> {
  active.value = (active.value + step + found.value.length) % Math.max(1, found.value.length);
  await nextTick();
  document.getElementById(`palette-${active.value}`)?.scrollIntoView({ block: 'nearest' });
}

function choose(command: Command | undefined): void {
  dialog.value?.close();
  if (command) void execute(command);
}

onMounted(() => dialog.value?.showModal());
</script>

<template>
  <dialog ref="dialog" class="popup" aria-label="Command palette" @close="emit('close')" @click.self="dialog?.close()">
    <input
      v-model="query"
      role="combobox"
      aria-label="Search commands and objects"
      aria-expanded="true"
      aria-controls="palette-list"
      :aria-activedescendant="`palette-${active}`"
      placeholder="Search commands and objects"
      @keydown.down.prevent="move(1)"
      @keydown.up.prevent="move(-1)"
      @keydown.enter.prevent="choose(found[active])"
    />
    <div id="palette-list" role="listbox" aria-label="Matches">
      <div
        v-for="(command, index) in found"
        :id="`palette-${index}`"
        :key="index"
        role="option"
        class="menu-item"
        :aria-selected="index === active"
        @mousemove="active = index"
        @click="choose(command)"
      >
        <component :is="command.icon ?? 'span'" class="menu-icon" :size="14" />
        <span class="clip">{{ command.title }}</span>
        <span class="grow muted clip">{{ [command.menu, command.submenu].filter(Boolean).join(' › ') }}</span>
        <kbd v-if="command.shortcut">{{ shortcutLabel(command.shortcut) }}</kbd>
      </div>
      <p v-if="found.length === 0" class="empty">Nothing matches.</p>
    </div>
  </dialog>
</template>

<style scoped>
dialog {
  width: 540px;
  margin-top: 70px;
  padding: 6px;
  color: inherit;
}
dialog::backdrop {
  background: #0b101926;
}
dialog input[role] {
  width: 100%;
  height: 30px;
  font-size: 13px;
}
[role='listbox'] {
  max-height: 360px;
  margin-top: 6px;
  overflow: auto;
}
</style>
