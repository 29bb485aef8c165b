<script setup lang="ts">
import { defineAsyncComponent, onErrorCaptured, ref } from 'vue';
import { messageOf } from './notices';
import { PANELS } from './panels';

const { params } = defineProps<{ params: { api: { id: string } } }>();
const entry = PANELS.find(({ id }) => id === params.api.id);
const content = entry && defineAsyncComponent(entry.load);
const failure = ref<string>();

// A panel that cannot start (the 3D view without WebGL, say) must not take the window with it.
onErrorCaptured((error, _instance, stage) => {
  if (/setup|mounted|async component|-(0|m|13)$/.test(stage)) failure.value = messageOf(error);
});
</script>

<template>
  <section class="panel" :aria-label="entry?.title">
    <div v-if="failure" class="empty">
      <p>This panel could not start: {{ failure }}</p>
      <button @click="failure = undefined">Try again</button>
    </div>
    <component :is="content" v-else />
  </section>
</template>
