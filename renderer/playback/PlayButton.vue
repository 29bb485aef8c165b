<script setup lang="ts">
import { Pause, Play } from '@lucide/vue';
import IconButton from '../widgets/IconButton.vue';
import { usePlayback } from './playback-store';

const playback = usePlayback();
</script>

<template>
  <IconButton
    :icon="playback.playing ? Pause : Play"
    :label="playback.playing ? 'Pause' : 'Play'"
    :disabled="!playback.hasRows && !playback.modeShow"
    @click="playback.togglePlay"
  />
</template>

<style scoped>
button.icon:enabled {
  color: var(--accent);
}
button :deep(svg) {
  fill: currentColor;
}
</style>
