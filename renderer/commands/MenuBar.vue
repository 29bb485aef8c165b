<script setup lang="ts">
import { MenubarContent, MenubarMenu, MenubarPortal, MenubarRoot, MenubarTrigger } from 'reka-ui';
import { computed } from 'vue';
import MenuItems from './MenuItems.vue';
import { entriesOfMenu } from './menus';
import { MENUS } from './registry';

const menus = computed(() =>
  MENUS.map((title) => ({ title, entries: entriesOfMenu(title) })).filter(({ entries }) => entries.length > 0),
);
</script>

<template>
  <MenubarRoot class="bar" aria-label="Main menu">
    <MenubarMenu v-for="{ title, entries } in menus" :key="title">
      <MenubarTrigger class="quiet">{{ title }}</MenubarTrigger>
      <MenubarPortal>
        <MenubarContent class="popup menu" align="start" :side-offset="2" :collision-padding="8">
          <MenuItems :entries="entries" />
        </MenubarContent>
      </MenubarPortal>
    </MenubarMenu>
  </MenubarRoot>
</template>

<style scoped>
.bar {
  display: flex;
  gap: 2px;
}
.bar :deep([data-state='open']) {
  background-color: var(--hover);
}
</style>
