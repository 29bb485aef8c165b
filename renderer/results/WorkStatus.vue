<script setup lang="ts">
import { X } from '@lucide/vue';
import IconButton from '../widgets/IconButton.vue';
import { useWork } from './work-store';

const work = useWork();
</script>

<template>
  <template v-if="work.pending > 0">
    <span class="clip">{{ work.progress.stage }}</span>
    <progress :value="work.progress.fraction" :aria-label="work.progress.stage" />
    <IconButton :icon="X" label="Stop this work" @click="work.cancel" />
  </template>
</template>
