<script setup lang="ts">
import { ChevronDown } from '@lucide/vue';
import CommandButton from '../commands/CommandButton.vue';
import { commands, type Command } from '../commands/registry';
import ModeBar from '../playback/ModeBar.vue';
import { usePlayback } from '../playback/playback-store';
import PlaybackBar from '../playback/PlaybackBar.vue';
import DropMenu from '../widgets/DropMenu.vue';
import ViewCanvas from './ViewCanvas.vue';

const playback = usePlayback();

function submenu(title: string): Command[] {
  const list = [...commands.values()].filter((command) => command.submenu === title);
  return list.map((command) => ({ ...command, submenu: undefined }));
}
</script>

<template>
  <div class="panel">
    <div class="toolbar" role="toolbar" aria-label="3D view">
      <CommandButton command="view.fit" />
      <CommandButton command="view.fitSelection" />
      <DropMenu v-for="title in ['Look from', 'Display', 'Contours']" :key="title" :commands="() => submenu(title)">
        <button class="quiet">{{ title }} <ChevronDown :size="12" aria-hidden="true" /></button>
      </DropMenu>
      <span class="separator" />
      <CommandButton v-for="name in ['orthographic', 'transparent', 'gizmo']" :key="name" :command="`view.${name}`" />
      <span class="separator" />
      <CommandButton v-for="name in ['follow', 'trace', 'forces', 'modes']" :key="name" :command="`playback.${name}`" />
      <CommandButton command="gauges.place" />
      <span class="grow" />
      <div v-if="playback.hasRows" class="row" role="group" aria-label="What is shown">
        <CommandButton command="playback.model" label="Model" />
        <CommandButton command="playback.results" label="Results" />
      </div>
    </div>
    <ViewCanvas />
    <ModeBar v-if="playback.modeShow" :show="playback.modeShow" />
    <PlaybackBar v-else />
  </div>
</template>

<style scoped>
.toolbar {
  flex-wrap: wrap;
  gap: 2px;
  padding-block: 3px;
}
</style>
