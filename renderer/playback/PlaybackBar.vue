<script setup lang="ts">
import { computed, ref } from 'vue';
import { formatNumber } from '../../solver/model/units';
import CommandButton from '../commands/CommandButton.vue';
import { useProject } from '../project/project-store';
import { resultAxis } from '../results/axis';
import { useResults } from '../results/results-store';
import { speedChoices } from './pace';
import { usePlayback } from './playback-store';
import PlayButton from './PlayButton.vue';

const SCALES = [0, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1e3, 2e3, 5e3, 1e4, 1e5, 1e6];

const [playback, results, store] = [usePlayback(), useResults(), useProject()];
const axis = computed(() => resultAxis(results.current?.stored?.project ?? store.project));
const speeds = computed(() => {
  const choices = new Set([...speedChoices(playback.span[1] - playback.span[0]), playback.speed]);
  return [...choices].sort((a, b) => a - b);
});
const instant = computed(() => (playback.time === undefined ? '' : formatNumber(playback.time, 6)));
/** Or else any redrawing of the bar would take it back. */
const typed = ref<string>();

function numberIn({ target }: Event): number {
  return Number.parseFloat((target as HTMLInputElement).value.replace(',', '.'));
}

function goToTyped(event: Event): void {
  playback.seek(numberIn(event));
  typed.value = undefined;
}

function scrub(event: Event): void {
  playback.playing = false;
  playback.seek(results.current?.times[numberIn(event)]);
}
</script>

<template>
  <div class="toolbar playback" role="toolbar" aria-label="Playback">
    <CommandButton command="playback.start" />
    <CommandButton command="playback.back" class="spare" />
    <PlayButton />
    <CommandButton command="playback.forward" class="spare" />
    <fieldset class="row grow" :disabled="!playback.hasRows">
      <input
        class="grow"
        type="range"
        aria-label="Playback position"
        :aria-valuetext="`${instant} ${axis.unit}`"
        :max="Math.max(1, (results.current?.times.length ?? 0) - 1)"
        :value="Math.max(0, playback.index)"
        @input="scrub"
      />
      <input
        class="instant"
        :aria-label="`${axis.label} shown`"
        :value="typed ?? instant"
        @focus="playback.playing = false"
        @input="typed = ($event.target as HTMLInputElement).value"
        @change="goToTyped"
        @blur="typed = undefined"
      />
      <span class="muted">{{ axis.unit }}</span>
      <span class="separator" />
      <select
        aria-label="Speed"
        title="Speed"
        :value="playback.speed"
        @change="playback.chosenSpeed = numberIn($event)"
      >
        <option v-for="speed in speeds" :key="speed" :value="speed">
          {{ axis.unit === 's' ? `${speed}×` : `${speed} ${axis.unit}/s` }}
        </option>
      </select>
      <CommandButton command="playback.loop" />
      <span class="separator" />
      <select v-model="playback.scalesWholeMotion" class="spare" aria-label="What is scaled" title="What is scaled">
        <option :value="false">Deformation</option>
        <option :value="true">All motion</option>
      </select>
      <select
        v-model="playback.deformationScale"
        class="scale"
        aria-label="Deformation scale"
        title="Deformation scale"
      >
        <option v-for="scale in SCALES" :key="scale" :value="scale">×{{ formatNumber(scale) }}</option>
      </select>
    </fieldset>
  </div>
</template>

<style scoped>
.playback {
  gap: 0;
  border-top: 1px solid var(--border);
  border-bottom: 0;
  container-type: inline-size;
}
select {
  flex: none;
}
fieldset {
  margin: 0 0 0 6px;
  padding: 0;
  border: 0;
}
.instant {
  width: 76px;
  text-align: right;
}
@container (max-width: 560px) {
  .spare {
    display: none;
  }
  .instant {
    width: 56px;
  }
}
</style>
