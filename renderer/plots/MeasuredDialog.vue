<script setup lang="ts">
import { computed, reactive, ref, watch } from 'vue';
import { baseName } from '../../solver/formats/files';
import type { Table, TableColumn } from '../../solver/formats/table';
import type { FixedDimension } from '../../solver/model/dimensions';
import type { Graph, Overlay } from '../../solver/model/graphs';
import { unitLabel } from '../../solver/model/units';
import { findObject } from '../project/objects';
import { useProject } from '../project/project-store';
import { resultAxis } from '../results/axis';
import ModalDialog from '../widgets/ModalDialog.vue';
import { axisLabel, curveDimension } from './graph-series';
import { dimensionOf, withUnit } from '../../solver/model/quantity-labels';
import LineChart from './LineChart.vue';
import { conversionFactor, pairedValues } from './measured';

const { path, table, graph } = defineProps<{ path: string; table: Table; graph: Graph }>();
const emit = defineEmits<{ close: [] }>();
const store = useProject();
const name = baseName(path);

const columns = table.columns.filter(({ isText }) => !isText);
const curveIndex = ref(0);
const [x, y] = [0, Math.min(1, columns.length - 1)].map((column) => reactive({ column, factor: 1, doubt: '' }));

const dimensions = computed<FixedDimension[]>(() => {
  const curve = graph.curves.at(curveIndex.value);
  const along = curve?.x ? dimensionOf(store.project, curve.x) : resultAxis(store.project).dimension;
  return [along, curve ? curveDimension(store.project, curve) : 'none'];
});
const labels = computed(() => dimensions.value.map((dimension) => axisLabel(dimension, store.project.units)));
const isValid = computed(() => columns.length > 1 && Number.isFinite(x.factor) && Number.isFinite(y.factor));
const series = computed(() => {
  if (!isValid.value) return [];
  const label = `${columns[y.column].name} (${name})`;
  return [{ label, ...pairedValues(columns[x.column], columns[y.column], [x.factor, y.factor]) }];
});

[x, y].forEach((choice, index) =>
  watch(
    [() => choice.column, () => dimensions.value[index]],
    ([column, dimension]) => {
      const [unit, { units }] = [columns[column]?.unit, store.project];
      const factor = unit && dimension !== 'none' ? conversionFactor(unit, dimension, units) : 1;
      choice.factor = factor ?? 1;
      choice.doubt = factor ? '' : `"${unit}" was not converted to ${unitLabel(dimension, units)}. Check the factor.`;
    },
    { immediate: true },
  ),
);

/** A heading still finds its column when others are added to the file. */
function keyOf(column: TableColumn): string | number {
  const isUnique = column.name !== '' && table.columns.filter((other) => other.name === column.name).length === 1;
  return isUnique ? column.name : table.columns.indexOf(column) + 1;
}

function overlay(): void {
  const curve = graph.curves.at(curveIndex.value)?.id;
  const added: Overlay = {
    name: series.value[0].label,
    path,
    xColumn: keyOf(columns[x.column]),
    yColumn: keyOf(columns[y.column]),
    xScale: x.factor,
    yScale: y.factor,
    ...(curve !== undefined && { curve }),
  };
  const others = (graph.overlays ?? []).filter((other) => other.path !== path || other.name !== added.name);
  store.edit(`Overlay ${name}`, (draft) => (findObject(draft, 'graphs', graph.id).overlays = [...others, added]));
  emit('close');
}
</script>

<template>
  <ModalDialog :title="`Overlay ${name}`" @close="emit('close')">
    <p v-if="columns.length < 2" class="error">The file needs two columns of numbers, one for x and one for y.</p>
    <div v-else class="choices">
      <template v-if="graph.curves.length > 1">
        <label for="measured-curve">On the axes of</label>
        <select id="measured-curve" v-model="curveIndex" class="wide">
          <option v-for="(curve, index) in graph.curves" :key="curve.id" :value="index">{{ curve.name }}</option>
        </select>
      </template>
      <template v-for="(choice, axis) in { x, y }" :key="axis">
        <label :for="`measured-${axis}`">Column for {{ axis }}</label>
        <select :id="`measured-${axis}`" v-model="choice.column">
          <option v-for="(column, index) in columns" :key="index" :value="index">
            {{ column.unit && !column.name.includes(column.unit) ? withUnit(column.name, column.unit) : column.name }}
          </option>
        </select>
        <span class="muted">×</span>
        <input
          v-model.number="choice.factor"
          :aria-label="`Factor for ${axis}`"
          :aria-invalid="!Number.isFinite(choice.factor)"
        />
        <span v-if="choice.doubt" class="warning wide">{{ choice.doubt }}</span>
      </template>
    </div>
    <p v-for="note in table.notes" :key="note.message" class="muted">{{ note.message }}</p>
    <div class="preview"><LineChart :series="series" :x-label="labels[0]" :y-label="labels[1]" /></div>
    <template #actions>
      <button @click="emit('close')">Cancel</button>
      <button class="primary" :disabled="!isValid" @click="overlay">Overlay</button>
    </template>
  </ModalDialog>
</template>

<style scoped>
.choices {
  display: grid;
  grid-template-columns: auto 1fr auto 110px;
  align-items: center;
  gap: 6px 8px;
}
.wide {
  grid-column: 2 / -1;
}
.preview {
  width: 520px;
  height: 200px;
  margin-top: 10px;
}
</style>
