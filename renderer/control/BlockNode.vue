<script setup lang="ts">
import { Handle, Position } from '@vue-flow/core';
import { computed } from 'vue';
import { useProblems } from '../problems/problems-store';
import type { DiagramNode } from './diagram';

const { node } = defineProps<{ node: DiagramNode; selected: boolean }>();
const problems = useProblems();
const problem = computed(() => (node.role === 'output' ? undefined : problems.byObject.get(node.id)?.[0]));
const top = (port: number): string => `${((port + 1) * 100) / (node.ports.length + 1)}%`;
</script>

<template>
  <div :class="['block', node.role, problem?.severity, { selected, labelled: node.ports.some(({ label }) => label) }]">
    <strong class="clip" :title="node.title">{{ node.title }}</strong>
    <span class="law" :title="node.law">{{ node.law }}</span>
    <span v-if="node.values" class="values clip" :title="node.values">{{ node.values }}</span>
    <template v-for="(port, index) in node.ports" :key="index">
      <Handle
        :id="String(index)"
        type="target"
        :position="Position.Left"
        :class="{ open: !port.source }"
        :style="{ top: top(index) }"
      />
      <span class="port" :style="{ top: top(index) }">{{ port.label }}</span>
    </template>
    <Handle v-if="node.role !== 'output'" type="source" :position="Position.Right" />
    <span v-if="problem" class="problem" role="note" :title="problem.message">{{ problem.message }}</span>
  </div>
</template>

<style scoped>
.block {
  --tint: var(--series-8);
  display: flex;
  flex-direction: column;
  justify-content: center;
  width: 150px;
  height: 70px;
  padding: 2px 9px;
  border: 1px solid var(--tint);
  border-radius: var(--radius);
  color: var(--text);
  background: var(--raised);
  text-align: center;
  line-height: 1.25;
}
.labelled {
  padding-inline: 16px 7px;
}
.sensors {
  --tint: var(--series-3);
  border-radius: 20px var(--radius) var(--radius) 20px;
}
.functions,
.time {
  --tint: var(--series-5);
}
.output {
  --tint: var(--series-2);
  border-radius: var(--radius) 20px 20px var(--radius);
}
.block.error {
  --tint: var(--error);
}
.block.warning {
  --tint: var(--warning);
}
.selected {
  box-shadow: 0 0 0 2px var(--accent);
}
.clip {
  flex: none;
}
.law {
  display: -webkit-box;
  overflow: hidden;
  font-size: 10.5px;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
}
.values,
.port {
  color: var(--muted);
  font-size: 10px;
}
.port {
  position: absolute;
  left: 8px;
  transform: translateY(-50%);
}
.problem {
  position: absolute;
  top: calc(100% + 3px);
  left: 0;
  width: 100%;
  color: var(--tint);
  font-size: 10px;
  pointer-events: none;
}
.vue-flow__handle {
  width: 11px;
  height: 11px;
  border: 2px solid var(--tint);
  border-radius: 50%;
  background: var(--tint);
}
.vue-flow__handle.open {
  background: var(--raised);
}
</style>
