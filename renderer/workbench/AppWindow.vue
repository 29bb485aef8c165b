<script setup lang="ts">
import { useApi } from '../../main/api/client';
import { useTask } from '../building/task-store';
import CommandButton from '../commands/CommandButton.vue';
import CommandPalette from '../commands/CommandPalette.vue';
import MenuBar from '../commands/MenuBar.vue';
import { registerCommands } from '../commands/registry';
import { handleShortcut } from '../commands/shortcuts';
import { fileRequest, hasExtension, MESH_FILES, MODEL_FILES } from '../files/choose-file';
import DiskNotice from '../files/DiskNotice.vue';
import { useDocuments } from '../files/documents-store';
import FileDialog from '../files/FileDialog.vue';
import { useProject } from '../project/project-store';
import StartPage from '../start/StartPage.vue';
import logo from '../theme/logo.svg';
import { useTheme } from '../theme/theme-store';
import { overlay } from './commands';
import { connectWindow } from './desktop';
import DockArea from './DockArea.vue';
import { FEATURE_COMMANDS } from './features';
import HelpDialog from './HelpDialog.vue';
import MainToolbar from './MainToolbar.vue';
import { notify } from './notices';
import { refreshStartup, setting, startup } from './startup';
import StatusBar from './StatusBar.vue';
import WindowMessages from './WindowMessages.vue';

const api = useApi();
const store = useProject();
const documents = useDocuments();
const theme = useTheme();

for (const feature of FEATURE_COMMANDS) registerCommands(feature());
connectWindow();
addEventListener('keydown', handleShortcut);

void refreshStartup().then(async ({ path }) => {
  if (setting('theme')) theme.dark = setting('theme') === 'dark';
  if (path) await documents.open(path);
});

async function drop(event: DragEvent): Promise<void> {
  const files = [...(event.dataTransfer?.files ?? [])];
  if (files.length === 0) return;
  claimFiles(event);
  const paths = await api.droppedPaths(files);
  const model = paths.find((path) => hasExtension(path, MODEL_FILES));
  const mesh = paths.find((path) => hasExtension(path, MESH_FILES));
  if (model) return documents.open(model);
  if (!mesh) return notify('Drop a project (.limber), a Fedem model (.fmm) or a mesh.', 'warning');
  if (!store.document) await documents.create();
  useTask().start('import', mesh);
}

/** In the capture phase, since the panels swallow drags. */
function claimFiles(event: DragEvent): void {
  if (!event.dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  event.stopPropagation();
}
</script>

<template>
  <div class="window" :aria-busy="documents.loading" @dragover.capture="claimFiles" @drop.capture="drop">
    <header v-if="!api.native" class="row">
      <img :src="logo" alt="" width="16" height="16" />
      <MenuBar />
      <span class="grow clip muted title" :title="store.path">
        {{ store.title }}{{ store.dirty ? ' (unsaved)' : '' }}
      </span>
      <CommandButton command="window.palette" />
      <CommandButton command="window.theme" />
    </header>
    <template v-if="store.document && startup">
      <MainToolbar />
      <DiskNotice />
      <DockArea />
      <StatusBar />
    </template>
    <StartPage v-else-if="startup" :startup="startup" />
    <progress v-if="documents.loading" class="loading" aria-label="Opening" />
    <CommandPalette v-if="overlay === 'palette'" @close="overlay === 'palette' && (overlay = undefined)" />
    <HelpDialog v-if="overlay === 'help'" @close="overlay = undefined" />
    <FileDialog v-if="fileRequest" :request="fileRequest" @done="fileRequest?.reply($event)" />
    <WindowMessages />
  </div>
</template>

<style scoped>
.window {
  display: flex;
  flex-direction: column;
  height: 100%;
}
.window[aria-busy='true'] {
  cursor: progress;
}
header {
  flex: none;
  height: 28px;
  padding: 0 6px 0 10px;
}
.title {
  padding-right: 240px;
  text-align: center;
}
.loading {
  position: fixed;
  top: 0;
  width: 100%;
  height: 2px;
  appearance: auto;
}
</style>
