<script setup lang="ts">
import { BaseEdge, getSmoothStepPath, Position } from '@vue-flow/core';
import { computed } from 'vue';
import { NODE_SIZE } from './placement';

const props = defineProps<{ sourceX: number; sourceY: number; targetX: number; targetY: number }>();

/** A wire that runs backwards passes between two rows of nodes, or else under them. */
const path = computed(() => {
  const { sourceX, sourceY, targetX, targetY } = props;
  const passesUnder = targetX < sourceX && Math.abs(targetY - sourceY) < NODE_SIZE[1] + 20;
  const centerY = passesUnder ? Math.max(sourceY, targetY) + NODE_SIZE[1] - 20 : undefined;
  const sides = { sourcePosition: Position.Right, targetPosition: Position.Left };
  return getSmoothStepPath({ ...props, ...sides, centerY, offset: 12 })[0];
});
</script>

<template>
  <BaseEdge :path="path" :interaction-width="12" />
  <path class="arrow" :d="`M${targetX} ${targetY}l-8 -4v8z`" />
</template>
