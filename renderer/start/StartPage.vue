<script setup lang="ts">
import { Box, FilePlus, FolderOpen, History } from '@lucide/vue';
import { useApi } from '../../main/api/client';
import type { Recovery, Startup } from '../../main/api/types';
import { useDocuments } from '../files/documents-store';
import logo from '../theme/logo.svg';
import { ask } from '../workbench/questions';
import { refreshStartup } from '../workbench/startup';

defineProps<{ startup: Startup }>();
const documents = useDocuments();

function when(time: number): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
}

async function discard({ id, title }: Recovery): Promise<void> {
  const message = 'They cannot be recovered afterwards.';
  if (!(await ask({ title: `Discard the changes to ${title}?`, message, answers: ['Discard'] }))) return;
  await useApi().call('discardRecovery', { id });
  await refreshStartup();
}
</script>

<template>
  <main class="scroll">
    <div class="page">
      <header class="row">
        <img :src="logo" alt="" width="44" height="44" />
        <div>
          <h1>Limber</h1>
          <span class="muted">Flexible multibody simulation</span>
        </div>
      </header>
      <div v-for="recovery in startup.recoveries" :key="recovery.id" class="recovery row" role="alert">
        <History :size="16" class="warning" aria-hidden="true" />
        <span class="grow">
          <b>{{ recovery.title }}</b> has changes from {{ when(recovery.savedAt) }} that were never saved.
        </span>
        <button class="primary" @click="documents.recover(recovery.id)">Recover</button>
        <button @click="discard(recovery)">Discard</button>
      </div>
      <nav aria-label="Start">
        <h2>Start</h2>
        <button class="primary action" @click="documents.create()"><FilePlus :size="16" /> New project</button>
        <button class="action" @click="documents.open()"><FolderOpen :size="16" /> Open…</button>
        <p class="muted">Or drop a project, a Fedem model or a mesh on this window.</p>
        <h2>Recent</h2>
        <button
          v-for="file in startup.recent"
          :key="file.path"
          class="quiet recent"
          :title="`${file.path}\n${when(file.openedAt)}`"
          @click="documents.open(file.path)"
        >
          <span class="clip">{{ file.title }}</span> <span class="clip muted">{{ file.path }}</span>
        </button>
        <p v-if="startup.recent.length === 0" class="muted">Projects that you open or save appear here.</p>
      </nav>
      <section aria-label="Examples">
        <h2>Examples</h2>
        <div class="gallery">
          <button v-for="example in startup.examples" :key="example.id" @click="documents.openExample(example.id)">
            <img v-if="example.thumbnail" class="picture" :src="example.thumbnail" alt="" />
            <span v-else class="picture"><Box :size="36" :stroke-width="1" /></span>
            <b>{{ example.title }}</b>
            <span class="muted description" :title="example.description">{{ example.description }}</span>
          </button>
        </div>
      </section>
    </div>
  </main>
</template>

<style scoped>
main {
  border-top: 1px solid var(--border);
  background: var(--panel);
}
.page {
  display: grid;
  grid-template-columns: 240px minmax(0, 1fr);
  gap: 16px 44px;
  max-width: 1240px;
  margin: auto;
  padding: 5vh 40px 40px;
}
header,
.recovery {
  grid-column: 1 / -1;
  gap: 12px;
}
h1 {
  margin: 0;
  font-size: 22px;
  font-weight: 600;
  line-height: 1.15;
}
h2 {
  margin: 10px 0;
  font-size: 13px;
}
p {
  margin: 4px 0 26px;
}
.recovery {
  padding: 8px 12px;
  border: 1px solid var(--warning);
  border-radius: 6px;
}
.action {
  justify-content: flex-start;
  gap: 8px;
  width: 100%;
  height: 32px;
  margin-bottom: 6px;
}
.recent,
.gallery button {
  flex-direction: column;
  align-items: stretch;
  justify-content: flex-start;
  gap: 0;
  width: 100%;
  height: auto;
  text-align: left;
}
button.recent {
  padding: 4px 6px;
}
.gallery {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(190px, 1fr));
  gap: 14px;
}
.gallery button {
  padding: 0 0 10px;
  overflow: hidden;
  border-color: var(--border);
  border-radius: 6px;
  white-space: normal;
}
.gallery button:hover {
  border-color: var(--accent);
}
.gallery :is(b, .description) {
  margin: 2px 10px 0;
}
.picture {
  display: grid;
  place-items: center;
  width: 100%;
  margin-bottom: 6px;
  aspect-ratio: 6 / 5;
  background: linear-gradient(var(--view-top), var(--view-bottom));
  color: var(--faint);
  object-fit: cover;
}
.description {
  display: -webkit-box;
  overflow: hidden;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 3;
}
</style>
