<script setup lang="ts">
import { DropdownMenuContent, DropdownMenuPortal, DropdownMenuRoot, DropdownMenuTrigger } from 'reka-ui';
import MenuItems from '../commands/MenuItems.vue';
import { menuEntries } from '../commands/menus';
import type { Command } from '../commands/registry';

/** The slot holds the button that opens the menu. The commands need not be registered. */
defineProps<{ commands: () => Command[] }>();
</script>

<template>
  <DropdownMenuRoot v-slot="{ open }" :modal="false">
    <DropdownMenuTrigger as-child><slot /></DropdownMenuTrigger>
    <DropdownMenuPortal>
      <DropdownMenuContent class="popup menu" align="start" :side-offset="2" :collision-padding="8">
        <MenuItems v-if="open" :entries="menuEntries(commands())" />
      </DropdownMenuContent>
    </DropdownMenuPortal>
  </DropdownMenuRoot>
</template>
