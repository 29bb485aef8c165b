<script setup lang="ts">
import { useWork } from '../results/work-store';
import type { PartAnalysis } from './part-analysis';

defineProps<{ analysis: PartAnalysis<unknown>; action: string }>();
const id = defineModel<string>({ required: true });
const work = useWork();
</script>

<template>
  <p v-if="!analysis.part" class="empty">The model has no FE part.</p>
  <form v-else class="analysis" @submit.prevent="analysis.start">
    <div class="toolbar">
      <select v-model="id" aria-label="Part">
        <option v-for="part in analysis.parts" :key="part.id" :value="part.id">{{ part.name ?? part.id }}</option>
      </select>
      <slot name="choices" />
      <button v-if="analysis.busy" type="button" @click="work.cancel">Cancel</button>
      <button v-else class="primary">{{ action }}</button>
    </div>
    <div class="scroll body">
      <slot name="inputs" />
      <p v-if="analysis.busy" class="row" role="status">
        <progress :value="work.progress.fraction" aria-label="Progress" /> {{ work.progress.stage }}
      </p>
      <p v-else-if="analysis.failure" class="error" role="alert">{{ analysis.failure }}</p>
      <template v-else>
        <p v-if="analysis.result && analysis.isStale" class="warning">
          The part or the choices have changed since this was computed.
        </p>
        <slot />
      </template>
    </div>
  </form>
</template>

<style scoped>
.analysis {
  display: flex;
  flex: 1;
  flex-direction: column;
  min-height: 0;
}
.toolbar {
  flex-wrap: wrap;
  gap: 4px 10px;
  padding-block: 4px;
}
.toolbar :deep(input[type='number']) {
  width: 72px;
}
.body {
  flex: 1;
  padding: 0 8px 8px;
}
.body :deep(p) {
  margin: 8px 0;
}
</style>
