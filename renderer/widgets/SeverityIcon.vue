<script setup lang="ts">
import { CircleX, Info, TriangleAlert } from '@lucide/vue';
import type { Problem } from '../../solver/base/errors';

defineProps<{ severity: Problem['severity'] }>();
const ICONS = { error: CircleX, warning: TriangleAlert, note: Info };
</script>

<template>
  <component :is="ICONS[severity]" :class="severity" :size="14" role="img" :aria-label="severity" />
</template>
