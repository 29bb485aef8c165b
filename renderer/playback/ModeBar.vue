<script setup lang="ts">
import { ChevronLeft, ChevronRight, X } from '@lucide/vue';
import { formatNumber } from '../../solver/model/units';
import IconButton from '../widgets/IconButton.vue';
import { usePlayback, type ModeShow } from './playback-store';
import PlayButton from './PlayButton.vue';

const { show } = defineProps<{ show: ModeShow }>();
const playback = usePlayback();

function label(index: number): string {
  const [frequency, ratio] = [show.frequencies?.[index], show.dampingRatios?.[index]];
  if (show.vonMises) return 'Deformation, magnified';
  if (frequency === undefined) return `Motion ${index + 1} of ${show.count}`;
  const damping = ratio ? `, ${formatNumber(100 * ratio, 3)}% damping` : '';
  return `Mode ${index + 1}: ${formatNumber(frequency, 5)} Hz${frequency < 0 ? ', unstable' : damping}`;
}
</script>

<template>
  <div class="toolbar modes" role="toolbar" aria-label="Mode shapes">
    <PlayButton />
    <strong class="clip">{{ show.title }}</strong>
    <span class="separator" />
    <IconButton
      :icon="ChevronLeft"
      label="Previous mode"
      :disabled="playback.modeIndex === 0"
      @click="playback.modeIndex--"
    />
    <select v-model="playback.modeIndex" aria-label="Mode">
      <option v-for="number in show.count" :key="number" :value="number - 1">{{ label(number - 1) }}</option>
    </select>
    <IconButton
      :icon="ChevronRight"
      label="Next mode"
      :disabled="playback.modeIndex === show.count - 1"
      @click="playback.modeIndex++"
    />
    <span class="grow" />
    <label class="row muted">
      Amplitude <input v-model.number="playback.modeScale" type="range" min="0.1" max="3" step="0.1" />
    </label>
    <IconButton :icon="X" label="Close the modes" @click="playback.closeModes" />
  </div>
</template>

<style scoped>
.modes {
  border-top: 1px solid var(--border);
  border-bottom: 0;
}
strong {
  font-weight: 600;
}
input {
  width: 90px;
}
</style>
