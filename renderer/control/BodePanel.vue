<script setup lang="ts">
import { Download } from '@lucide/vue';
import { computed, shallowRef } from 'vue';
import LineChart from '../plots/LineChart.vue';
import DropMenu from '../widgets/DropMenu.vue';
import { useBode } from './bode-store';

const store = useBode();
const { choices } = store;
const pointed = shallowRef<number>();

const charts = computed(() => {
  const { frequencies: x = [], responses = [] } = store.last?.result.bode ?? {};
  return responses.flatMap(({ input, output, gain, phase }) => [
    { yLabel: 'Gain (dB)', series: [{ label: `${input} to ${output}: gain`, x, y: gain }] },
    { yLabel: 'Phase (°)', series: [{ label: `${input} to ${output}: phase`, x, y: phase }] },
  ]);
});
</script>

<template>
  <form class="toolbar" @submit.prevent="store.compute">
    <label class="row">
      Input
      <select v-model="choices.input" required>
        <option v-if="store.inputs.length === 0" value="">No function</option>
        <option v-for="{ id, title } in store.inputs" :key="id" :value="id">{{ title }}</option>
      </select>
    </label>
    <label class="row">
      Output
      <select v-model="choices.output" required>
        <option v-if="store.outputs.length === 0" value="">No sensor</option>
        <option v-for="{ id, title } in store.outputs" :key="id" :value="id">{{ title }}</option>
      </select>
    </label>
    <label class="row"
      >At <input v-model="choices.time" type="number" step="any" placeholder="start" aria-label="Time" /> s</label
    >
    <span class="row">
      From
      <input v-model="choices.from" type="number" step="any" required aria-label="Lowest frequency" />
      to
      <input v-model="choices.to" type="number" step="any" required aria-label="Highest frequency" />
      Hz
    </span>
    <button v-if="store.busy" type="button" @click="store.cancel">Cancel</button>
    <button v-else class="primary" :disabled="!choices.input || !choices.output">Linearise</button>
    <DropMenu :commands="store.exportCommands">
      <button type="button" class="quiet" :disabled="!store.last"><Download :size="15" /> Export</button>
    </DropMenu>
  </form>
  <template v-if="store.last">
    <p v-if="store.isStale" class="note">The model has changed since this diagram was made.</p>
    <p v-for="{ message } in store.last.result.plant.notes" :key="message" class="note">{{ message }}</p>
    <div v-for="{ yLabel, series } in charts" :key="yLabel" class="half">
      <LineChart
        v-bind="{ series, yLabel }"
        x-label="Frequency (Hz)"
        log-x
        :cursor="pointed"
        @point="pointed = $event"
      />
    </div>
  </template>
  <p v-else-if="store.failure" class="empty error" role="alert">{{ store.failure }}</p>
  <p v-else-if="store.busy" class="empty">Linearising…</p>
  <p v-else-if="store.outputs.length === 0" class="empty">
    The output of a Bode diagram is a sensor. Add one with Measure, in the Control system panel.
  </p>
  <p v-else class="empty">
    Choose the function or block that drives the mechanism, and a sensor. The loop is opened at the input.
  </p>
</template>

<style scoped>
.toolbar {
  flex-wrap: wrap;
  gap: 4px 10px;
  padding-block: 4px;
}
input {
  width: 66px;
}
select {
  max-width: 120px;
}
.note {
  margin: 4px 8px 0;
  color: var(--warning);
}
.half {
  display: flex;
  flex: 1;
  flex-direction: column;
  min-height: 0;
}
</style>
