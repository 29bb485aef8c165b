<script setup lang="ts">
import { DockviewVue, type DockviewApi, type DockviewReadyEvent, type VueComponent } from 'dockview-vue';
import { onBeforeUnmount } from 'vue';
import { useDebounce } from '../widgets/debounce';
import { attachDock, detachDock } from './layout';
import PanelHost from './PanelHost.vue';
import { PANELS } from './panels';
import { remember, setting } from './startup';

const THEME = { name: 'limber', className: 'limber-dock' };
const COMPONENTS = { host: PanelHost as unknown as VueComponent };

let dock: DockviewApi | undefined;
const saveLayout = useDebounce(150, () => dock && remember('layout', JSON.stringify(dock.toJSON())));

function ready({ api }: DockviewReadyEvent): void {
  dock = api;
  attachDock(api, PANELS, setting('layout'));
  api.onDidLayoutChange(saveLayout);
}

onBeforeUnmount(detachDock);
</script>

<template>
  <main>
    <DockviewVue style="height: 100%" :theme="THEME" :components="COMPONENTS" disable-floating-groups @ready="ready" />
  </main>
</template>

<style scoped>
main {
  flex: 1;
  min-height: 0;
}
</style>
