<script setup lang="ts">
import { SlidersHorizontal, TriangleAlert } from '@lucide/vue';
import { computed } from 'vue';
import type { HotSpot } from '../../main/api/post-types';
import { displayName } from '../../solver/model/project';
import { formatNumber, unitLabel } from '../../solver/model/units';
import { describeLife, lifeText } from '../../solver/post/damage';
import CommandButton from '../commands/CommandButton.vue';
import { runCommand } from '../commands/registry';
import { useProject } from '../project/project-store';
import { editObject } from '../properties/edit-object';
import { useResults } from '../results/results-store';
import IconButton from '../widgets/IconButton.vue';
import { notifyError } from '../workbench/notices';
import { hasEndedRun } from './commands';
import { useFatigue } from './fatigue-store';
import HotSpotView from './HotSpotView.vue';

const CONSTRAINED = 'At a spider or a triad, where the stress of a mesh depends on its fineness.';

const [store, fatigue, results] = [useProject(), useFatigue(), useResults()];
const unit = computed(() => unitLabel('stress', store.project.units));
const nameOf = (id: string): string => displayName(store.objects.get(id)?.object ?? { id });
const placeOf = ({ part, node, layer }: HotSpot): string =>
  `${nameOf(part)}, node ${node}${layer === 'surface' ? '' : `, ${layer}`}`;
</script>

<template>
  <div class="panel">
    <div class="toolbar" role="toolbar" aria-label="Fatigue">
      <CommandButton command="fatigue.assess" label="Assess" />
      <select v-model="fatigue.dutyCycle" aria-label="What is assessed">
        <option :value="undefined">{{ results.current?.name ?? 'One run' }}</option>
        <option v-for="cycle in store.project.dutyCycles" :key="cycle.id" :value="cycle.id">
          {{ displayName(cycle) }}
        </option>
      </select>
      <CommandButton command="fatigue.addEvent" />
      <IconButton
        v-if="store.project.fatigueChecks.length > 0"
        :icon="SlidersHorizontal"
        label="Edit the fatigue check"
        @click="editObject(fatigue.opened?.spot.check ?? store.project.fatigueChecks[0].id)"
      />
      <span v-if="fatigue.result?.duration" class="muted clip"
        >Damage in {{ describeLife(fatigue.result.duration) }}</span
      >
      <span class="grow" />
      <span v-if="results.isOutOfDate(results.current)" class="badge warning">Out of date</span>
      <CommandButton command="report.html" label="Report…" />
    </div>
    <div v-if="store.project.fatigueChecks.length === 0" class="empty">
      <p>A fatigue check gives an FE part its S-N curve. Stored runs need not be repeated.</p>
      <button @click="runCommand('fatigue.addCheck')">Add a fatigue check</button>
    </div>
    <div v-else-if="!fatigue.result" class="empty">
      <p>{{ hasEndedRun() ? 'Press Assess to find the hot spots.' : 'Run the model, then press Assess.' }}</p>
    </div>
    <div v-else class="body">
      <div class="scroll list">
        <p v-for="{ message } in fatigue.result.problems" :key="message" class="warning">{{ message }}</p>
        <table class="data" aria-label="Hot spots">
          <thead>
            <tr>
              <th>Hot spot</th>
              <th class="number" title="The largest stress range: maximum less minimum">Range ({{ unit }})</th>
              <th class="number">Damage</th>
              <th class="number">Life</th>
            </tr>
          </thead>
          <tbody>
            <tr
              v-for="(spot, index) in fatigue.result.hotSpots"
              :key="index"
              class="spot"
              :class="{ open: spot === fatigue.opened?.spot }"
              @click="fatigue.open(spot).catch(notifyError)"
            >
              <td :title="nameOf(spot.check)">
                <button class="quiet">
                  {{ index + 1 }}. {{ placeOf(spot) }}
                  <span v-if="spot.isConstrained" :title="CONSTRAINED">
                    <TriangleAlert class="warning" :size="12" :aria-label="CONSTRAINED" />
                  </span>
                </button>
              </td>
              <td class="number">{{ formatNumber(spot.largestRange, 4) }}</td>
              <td class="number">{{ formatNumber(spot.damage, 3) }}</td>
              <td class="number">{{ lifeText(spot) }}</td>
            </tr>
            <tr v-for="found in fatigue.result.gauges" :key="`${found.gauge} ${found.check}`" class="muted">
              <td :title="nameOf(found.check)">{{ nameOf(found.gauge) }}</td>
              <td class="number">{{ formatNumber(found.largestRange, 4) }}</td>
              <td class="number">{{ formatNumber(found.damage, 3) }}</td>
              <td class="number">{{ lifeText(found) }}</td>
            </tr>
          </tbody>
        </table>
      </div>
      <HotSpotView
        v-if="fatigue.opened?.detail"
        :spot="fatigue.opened.spot"
        :detail="fatigue.opened.detail"
        :unit="unit"
      />
      <div v-else class="empty">
        <p v-if="fatigue.result.hotSpots.length === 0">No stress range does any damage.</p>
        <p v-else-if="!fatigue.opened">Click a hot spot for its history and its rainflow matrix.</p>
      </div>
    </div>
  </div>
</template>

<style scoped>
select {
  width: auto;
}
.body {
  display: flex;
  flex: 1;
  min-height: 0;
  overflow: auto hidden;
}
.list {
  flex: 0 0 340px;
  border-right: 1px solid var(--border);
}
table {
  white-space: nowrap;
}
.list p {
  margin: 4px 6px;
}
.spot {
  cursor: pointer;
}
.spot button {
  height: 20px;
  padding: 0;
}
.open {
  background: var(--selected);
}
</style>
