<script setup lang="ts">
import { ChevronDown, Clock, FileSpreadsheet, Plus, Search, Sigma, SlidersHorizontal } from '@lucide/vue';
import { nextTick, shallowRef, useTemplateRef, watch } from 'vue';
import { useApi } from '../../main/api/client';
import type { Table } from '../../solver/formats/table';
import type { Quantity } from '../../solver/model/fields';
import { displayName } from '../../solver/model/project';
import type { Command } from '../commands/registry';
import { chooseFile, TABLE_FILES } from '../files/choose-file';
import { useProject } from '../project/project-store';
import { editObject } from '../properties/edit-object';
import { useResults } from '../results/results-store';
import DropMenu from '../widgets/DropMenu.vue';
import IconButton from '../widgets/IconButton.vue';
import { showPanel } from '../workbench/layout';
import { notifyError } from '../workbench/notices';
import { toolCommands } from './curve-tools';
import GraphView from './GraphView.vue';
import MeasuredDialog from './MeasuredDialog.vue';
import { addGraph, plotAgainst, plotQuantity } from './plot-quantity';
import { usePlots } from './plots-store';
import StatisticsDialog from './StatisticsDialog.vue';

const DROPS: Record<string, (quantity: Quantity) => void> = {
  'Add as a curve': plotQuantity,
  'Use as the x axis': plotAgainst,
  'Plot in a new graph': (quantity) => plotQuantity(quantity, { inNewGraph: true }),
};

const [store, plots, results] = [useProject(), usePlots(), useResults()];
const tabs = useTemplateRef('tabs');
const measuredFile = shallowRef<{ path: string; table: Table }>();
const showsStatistics = shallowRef(false);
const dropTarget = shallowRef<string>();

async function chooseMeasured(): Promise<void> {
  const path = await chooseFile({ mode: 'open', title: 'Overlay measured data', filters: [TABLE_FILES] });
  if (path === undefined) return;
  measuredFile.value = {
    path,
    table: await useApi().call('readTable', { document: store.document, path }),
  };
}

function graphChoices(): Command[] {
  return store.project.graphs.map((graph) => ({
    id: graph.id,
    title: displayName(graph),
    checked: () => graph.id === plots.graph?.id,
    run: () => (plots.chosen = graph.id),
  }));
}

function curveTools(): Command[] {
  const statistics = {
    id: 'statistics',
    title: 'Statistics',
    section: 'all',
    run: () => (showsStatistics.value = true),
  };
  return [...(plots.graph ? toolCommands(plots.graph) : []), statistics];
}

function drop(label: string): void {
  if (plots.dragged) DROPS[label](plots.dragged);
  plots.dragged = dropTarget.value = undefined;
}

watch(
  () => plots.graph?.id,
  () =>
    nextTick(() =>
      tabs.value?.querySelector('[aria-pressed="true"]')?.scrollIntoView({ block: 'nearest', inline: 'nearest' }),
    ),
);
</script>

<template>
  <div class="panel">
    <div class="toolbar" role="toolbar" aria-label="Plots">
      <div
        ref="tabs"
        class="row tabs"
        role="group"
        aria-label="Graphs"
        @wheel.prevent="tabs?.scrollBy($event.deltaX + $event.deltaY, 0)"
      >
        <button
          v-for="graph in store.project.graphs"
          :key="graph.id"
          class="quiet"
          :aria-pressed="graph.id === plots.graph?.id"
          @click="plots.chosen = graph.id"
        >
          {{ displayName(graph) }}
        </button>
      </div>
      <DropMenu v-if="store.project.graphs.length > 3" :commands="graphChoices">
        <IconButton :icon="ChevronDown" label="All graphs" />
      </DropMenu>
      <IconButton :icon="Plus" label="New graph" @click="addGraph" />
      <span class="grow" />
      <span
        v-if="results.isOutOfDate(results.current)"
        class="badge warning"
        title="The model has changed since this run."
      >
        Out of date
      </span>
      <span v-if="results.compared" class="badge">{{ results.current?.name }} against {{ results.compared.name }}</span>
      <IconButton :icon="Search" label="Browse the results" @click="showPanel('results')" />
      <template v-if="plots.graph">
        <IconButton
          v-if="plots.graph.curves.some(({ x }) => x)"
          :icon="Clock"
          label="Plot against time"
          @click="plotAgainst(undefined)"
        />
        <button
          class="quiet icon"
          title="Logarithmic y axis"
          aria-label="Logarithmic y axis"
          :aria-pressed="plots.logY"
          @click="plots.logY = !plots.logY"
        >
          log
        </button>
        <DropMenu :commands="curveTools">
          <IconButton :icon="Sigma" label="Curve tools" />
        </DropMenu>
        <IconButton
          :icon="FileSpreadsheet"
          label="Overlay measured data"
          @click="chooseMeasured().catch(notifyError)"
        />
        <IconButton :icon="SlidersHorizontal" label="Edit the graph" @click="editObject(plots.graph.id)" />
      </template>
    </div>
    <div class="body">
      <GraphView v-if="plots.graph" :key="plots.graph.id" :graph="plots.graph" />
      <div v-else class="empty">
        <p>No graphs yet. Drag a quantity here from the Results panel.</p>
        <button @click="showPanel('results')">Browse the results</button>
      </div>
      <div v-if="plots.dragged" class="drops">
        <div
          v-for="label in Object.keys(DROPS).slice(0, plots.graph?.curves.length ? 3 : 1)"
          :key="label"
          :class="{ over: dropTarget === label }"
          @dragover.prevent.stop="dropTarget = label"
          @dragleave="dropTarget = undefined"
          @drop.prevent.stop="drop(label)"
        >
          {{ label }}
        </div>
      </div>
    </div>
    <StatisticsDialog v-if="showsStatistics && plots.graph" :graph="plots.graph" @close="showsStatistics = false" />
    <MeasuredDialog
      v-if="measuredFile && plots.graph"
      v-bind="measuredFile"
      :graph="plots.graph"
      @close="measuredFile = undefined"
    />
  </div>
</template>

<style scoped>
.toolbar {
  gap: 2px;
}
.tabs {
  gap: 2px;
  overflow: hidden;
}
.body {
  position: relative;
  display: grid;
  flex: 1;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr);
  min-height: 0;
}
.drops {
  position: absolute;
  inset: 0;
  padding: 4px;
  background: color-mix(in srgb, var(--panel) 88%, transparent);
  display: grid;
  grid-template: 1fr auto / 1fr auto;
  gap: 4px;
}
.drops > div {
  display: grid;
  place-items: center;
  padding: 10px 30px;
  border: 1px dashed var(--accent);
  border-radius: var(--radius);
  color: var(--accent);
}
.drops > :nth-child(2) {
  grid-row: 2;
}
.drops > :nth-child(3) {
  grid-area: 1 / 2 / 3;
}
.drops > .over {
  border-style: solid;
  background: color-mix(in srgb, var(--accent) 16%, var(--panel));
}
</style>
