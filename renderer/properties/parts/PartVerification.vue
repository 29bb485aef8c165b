<script setup lang="ts">
import { computed, ref } from 'vue';
import type { FePart } from '../../../solver/model/bodies';
import { differences } from '../../../solver/model/differences';
import { useProject } from '../../project/project-store';
import FoldingSection from '../fields/FoldingSection.vue';
import { useVerification } from './verification-store';

const { part } = defineProps<{ part: FePart }>();
const store = useProject();
const verification = useVerification();
const until = ref<number | ''>('');
const state = computed(() => (verification.state?.part === part.id ? verification.state : undefined));
const isStale = computed(() => state.value && differences(state.value.project, store.project).length > 0);
</script>

<template>
  <FoldingSection
    title="Against the full mesh"
    help="Runs a stretch of the model with the whole nonlinear mesh, and tells the error of the reduced part."
    :empty="!state"
    class="verification"
  >
    <template #actions>
      <button v-if="state?.progress" @click="verification.cancel()">Cancel</button>
      <button
        v-else
        :disabled="!!verification.state?.progress"
        @click="verification.verify(part.id, until === '' ? undefined : until)"
      >
        Verify
      </button>
    </template>
    <div v-if="state?.progress" class="row" role="status">
      <span class="grow clip">{{ state.progress.stage }}</span>
      <progress :value="state.progress.fraction" aria-label="Progress of the verification" />
    </div>
    <template v-else-if="state">
      <p v-if="isStale" class="warning">The model has changed since this was computed.</p>
      <p v-if="state.failure" class="error" role="alert">{{ state.failure }}</p>
      <p v-for="line in state.lines" :key="line">{{ line }}</p>
      <label class="row">
        <span class="grow">Verify again, until</span>
        <input v-model.number="until" type="number" step="any" placeholder="Automatic" />
      </label>
    </template>
  </FoldingSection>
</template>

<style scoped>
.section.verification {
  margin: -4px 0 4px;
  border-top: 0;
  border-bottom: 1px solid var(--border);
  padding-top: 4px;
}
input {
  width: 100px;
}
</style>
