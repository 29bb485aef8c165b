<script setup lang="ts">
import { Check, ChevronRight } from '@lucide/vue';
import {
  DropdownMenuItem,
  DropdownMenuPortal,
  DropdownMenuSeparator,
  DropdownMenuSub,
  DropdownMenuSubContent,
  DropdownMenuSubTrigger,
} from 'reka-ui';
import type { MenuEntry } from './menus';
import { execute, isEnabled, type Command } from './registry';
import { shortcutLabel } from './shortcuts';

// These parts need only the context that every kind of menu provides, so they serve the menu bar and context menus too.
defineProps<{ entries: MenuEntry[] }>();

/** After the menu has closed and handed the focus back, so that the command can take it. */
function choose(command: Command): void {
  setTimeout(() => void execute(command), 20);
}
</script>

<template>
  <template v-for="(entry, index) in entries" :key="index">
    <DropdownMenuSeparator v-if="entry.type === 'line'" class="menu-line" />
    <DropdownMenuSub v-else-if="entry.type === 'submenu'">
      <DropdownMenuSubTrigger class="menu-item">
        <span class="menu-icon" />
        <span class="grow clip">{{ entry.title }}</span>
        <ChevronRight :size="13" aria-hidden="true" />
      </DropdownMenuSubTrigger>
      <DropdownMenuPortal>
        <DropdownMenuSubContent class="popup menu" :align-offset="-5" :collision-padding="8">
          <MenuItems :entries="entry.entries" />
        </DropdownMenuSubContent>
      </DropdownMenuPortal>
    </DropdownMenuSub>
    <DropdownMenuItem v-else class="menu-item" :disabled="!isEnabled(entry.command)" @select="choose(entry.command)">
      <Check v-if="entry.command.checked?.()" class="menu-icon" :size="14" aria-label="On" />
      <component :is="entry.command.icon" v-else-if="entry.command.icon" class="menu-icon" :size="14" />
      <span v-else class="menu-icon" />
      <span class="grow clip">{{ entry.command.title }}</span>
      <kbd v-if="entry.command.shortcut" aria-hidden="true">{{ shortcutLabel(entry.command.shortcut) }}</kbd>
    </DropdownMenuItem>
  </template>
</template>
