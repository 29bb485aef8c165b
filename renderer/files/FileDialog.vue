<script setup lang="ts">
import { ArrowUp, File, Folder } from '@lucide/vue';
import { computed, ref, shallowRef, watch } from 'vue';
import { useApi } from '../../main/api/client';
import type { FolderListing } from '../../main/api/types';
import { baseName, folderOf, isAbsolutePath, joinPath } from '../../solver/formats/files';
import IconButton from '../widgets/IconButton.vue';
import ModalDialog from '../widgets/ModalDialog.vue';
import { messageOf } from '../workbench/notices';
import { remember, setting } from '../workbench/startup';
import { hasExtension, type FileRequest } from './choose-file';

const { request } = defineProps<{ request: FileRequest }>();
const emit = defineEmits<{ done: [path?: string] }>();
const api = useApi();
const listing = shallowRef<FolderListing>();
const name = ref(request.mode === 'save' ? baseName(request.defaultPath ?? '') : '');
const failure = ref('');
const showAll = ref(false);
const replacing = ref(false);
watch([name, listing], () => (replacing.value = false));

const isWanted = (path: string): boolean => request.filters.some((filter) => hasExtension(path, filter));
const entries = computed(() =>
  (listing.value?.entries ?? []).filter((entry) => entry.isFolder || showAll.value || isWanted(entry.name)),
);

async function enter(path?: string): Promise<void> {
  try {
    listing.value = await api.call('listFolder', { path });
    failure.value = '';
  } catch (error) {
    failure.value = messageOf(error);
  }
}

async function accept(): Promise<void> {
  await opened;
  const typed = name.value.trim();
  if (!typed || !listing.value) return;
  let path = isAbsolutePath(typed) ? typed : joinPath(listing.value.path, typed);
  const { entries: siblings } = await api.call('listFolder', { path: folderOf(path) }).catch(() => ({ entries: [] }));
  const find = (): FolderListing['entries'][number] | undefined =>
    siblings.find((entry) => entry.name === baseName(path));
  if (find()?.isFolder) {
    name.value = '';
    return enter(path);
  }
  if (request.mode === 'save' && !isWanted(path)) path += `.${request.filters[0].extensions[0]}`;
  if (request.mode === 'save' && find() && !replacing.value) replacing.value = true;
  else {
    void remember('folder', folderOf(path));
    emit('done', path);
  }
}

const { defaultPath = '' } = request;
const startFolder = isAbsolutePath(defaultPath) ? folderOf(defaultPath) : setting('folder');
const opened = enter(startFolder).then(() => (listing.value ? undefined : enter()));
</script>

<template>
  <ModalDialog :title="request.title" @close="emit('done')">
    <div class="browser">
      <nav aria-label="Places">
        <button v-for="place in listing?.places" :key="place.path" class="quiet" @click="enter(place.path)">
          {{ place.name }}
        </button>
      </nav>
      <div class="row">
        <IconButton
          :icon="ArrowUp"
          label="Parent folder"
          :disabled="!listing?.parent"
          @click="enter(listing?.parent)"
        />
        <span class="grow clip" :title="listing?.path">{{ listing?.path }}</span>
        <label class="row muted"><input v-model="showAll" type="checkbox" /> All files</label>
      </div>
      <div class="entries" role="group" aria-label="Files">
        <button
          v-for="entry in entries"
          :key="entry.path"
          class="quiet"
          :aria-pressed="entry.isFolder ? undefined : entry.name === name"
          @click="entry.isFolder ? enter(entry.path) : (name = entry.name)"
          @dblclick="entry.isFolder || accept()"
        >
          <component :is="entry.isFolder ? Folder : File" :size="14" class="muted" />
          <span class="clip">{{ entry.name }}</span>
        </button>
        <p v-if="listing && entries.length === 0" class="empty">No folders or matching files here.</p>
      </div>
      <label class="row"
        >File name <input v-model="name" class="grow" autofocus @keydown.enter.prevent="accept"
      /></label>
      <div v-if="failure || replacing" role="alert" :class="failure ? 'error' : 'warning'">
        {{ failure || 'That file exists. Replace it?' }}
      </div>
    </div>
    <template #actions>
      <button class="primary" :disabled="!name.trim() || !listing" @click="accept">
        {{ replacing ? 'Replace' : request.mode === 'save' ? 'Save' : 'Open' }}
      </button>
      <button @click="emit('done')">Cancel</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
.browser {
  display: grid;
  grid-template-columns: 120px minmax(0, 1fr);
  gap: 6px 10px;
  width: 620px;
  padding: 1px;
}
.browser > :not(nav) {
  grid-column: 2;
}
nav {
  grid-row: 1 / 4;
}
nav button,
.entries button {
  justify-content: flex-start;
  width: 100%;
}
.entries {
  height: 290px;
  padding: 2px;
  overflow: auto;
  border: 1px solid var(--border);
  border-radius: var(--radius);
  background: var(--field);
}
label {
  gap: 6px;
}
</style>
