<script setup lang="ts">
import type { Component } from 'vue';

const { pressed = undefined } = defineProps<{ icon: Component; label: string; pressed?: boolean }>();
</script>

<template>
  <button type="button" class="quiet icon" :title="label" :aria-label="label" :aria-pressed="pressed">
    <component :is="icon" :size="15" aria-hidden="true" />
  </button>
</template>
