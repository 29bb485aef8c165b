<script setup lang="ts">
import { useProject } from '../project/project-store';
import SeverityIcon from '../widgets/SeverityIcon.vue';
import { useDocuments } from './documents-store';

const documents = useDocuments();

function keep(): void {
  documents.diskChange = undefined;
  useProject().markSaved(undefined);
}
</script>

<template>
  <div v-if="documents.diskChange" class="toolbar" role="alert">
    <SeverityIcon severity="warning" />
    <template v-if="documents.diskChange === 'changed'">
      <span>The project's file has changed on disk.</span>
      <button @click="documents.reload()">Reload</button>
      <button @click="keep">Keep this version</button>
    </template>
    <template v-else>
      <span>The project's file was removed from the disk.</span>
      <button @click="documents.save()">Save it again</button>
    </template>
  </div>
</template>

<style scoped>
.toolbar {
  gap: 8px;
  padding: 0 10px;
  background: color-mix(in srgb, var(--warning) 14%, var(--panel));
}
</style>
