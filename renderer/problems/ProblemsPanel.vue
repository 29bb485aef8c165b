<script setup lang="ts">
import { CircleCheck, Play, RefreshCw } from '@lucide/vue';
import { computed, reactive } from 'vue';
import { baseName } from '../../solver/formats/files';
import { usePlayback } from '../playback/playback-store';
import { useSelection } from '../project/selection-store';
import { counted } from '../widgets/counted';
import IconButton from '../widgets/IconButton.vue';
import SeverityIcon from '../widgets/SeverityIcon.vue';
import { showPanel } from '../workbench/layout';
import { useProblems } from './problems-store';
import SwitchDeformation from './SwitchDeformation.vue';

const MOST_SHOWN = 500;

const problems = useProblems();
const selection = useSelection();
const wanted = reactive({ error: true, warning: true, note: true });
const shown = computed(() => problems.all.filter(({ severity }) => wanted[severity]));

function animate(): void {
  const { motions, layout } = problems.result ?? {};
  if (!motions || !layout) return;
  showPanel('view');
  usePlayback().showModes({ title: 'Unconstrained motions', layout, modes: motions });
}
</script>

<template>
  <div class="toolbar">
    <button
      v-for="(isWanted, severity) in wanted"
      :key="severity"
      class="quiet"
      :class="{ off: !isWanted }"
      role="switch"
      :aria-checked="isWanted"
      @click="wanted[severity] = !isWanted"
    >
      <SeverityIcon :severity="severity" aria-hidden="true" /> {{ counted(problems.count(severity), severity) }}
    </button>
    <span class="grow" />
    <span v-if="problems.freeDofs !== undefined" class="muted">{{ counted(problems.freeDofs, 'free DOF') }}</span>
    <button
      v-if="problems.result?.motions?.shapes.length"
      class="quiet"
      :disabled="!problems.isCurrent"
      @click="animate"
    >
      <Play :size="13" aria-hidden="true" /> Show the unconstrained motions
    </button>
    <IconButton :icon="RefreshCw" label="Check again" :disabled="problems.checking" @click="problems.check()" />
  </div>
  <ul v-if="shown.length" class="scroll" aria-label="Problems">
    <li v-for="(problem, index) in shown.slice(0, MOST_SHOWN)" :key="index">
      <component
        :is="problem.object ? 'button' : 'div'"
        class="quiet problem"
        @click="problem.object && selection.select([problem.object])"
      >
        <SeverityIcon :severity="problem.severity" />
        <span class="grow">{{ problem.message }}</span>
        <span v-if="problem.file" class="muted" :title="problem.file"
          >{{ baseName(problem.file) }}{{ problem.line ? `:${problem.line}` : '' }}</span
        >
        <span class="badge muted">{{ problem.origin }}</span>
      </component>
      <SwitchDeformation v-if="problem.switchTo" :problem="problem" />
    </li>
    <li v-if="shown.length > MOST_SHOWN" class="empty">and {{ shown.length - MOST_SHOWN }} more</li>
  </ul>
  <p v-else-if="!problems.result" class="empty">Checking the model…</p>
  <p v-else-if="problems.all.length === 0" class="empty row"><CircleCheck :size="15" /> No problems found.</p>
</template>

<style scoped>
.toolbar {
  flex-wrap: wrap;
}
.off {
  opacity: 0.5;
}
ul {
  margin: 0;
  padding: 2px;
  list-style: none;
}
li > .problem {
  display: flex;
  align-items: flex-start;
  gap: 8px;
  width: 100%;
  height: auto;
  padding: 4px 10px;
  border: 0;
  text-align: left;
  white-space: normal;
  overflow-wrap: anywhere;
  user-select: text;
}
.problem svg {
  margin-top: 1px;
}
</style>
