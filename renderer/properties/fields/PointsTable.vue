<script setup lang="ts">
import { Plus, X } from '@lucide/vue';
import { computed, useTemplateRef } from 'vue';
import { useProject } from '../../project/project-store';
import IconButton from '../../widgets/IconButton.vue';
import { useVirtualRows } from '../../widgets/virtual-rows';
import { notify } from '../../workbench/notices';
import { useField, type FieldProps } from '../editing';
import { pastedPoints, type Point } from '../pasted-points';
import type { FieldOf } from '../schema';
import FoldingSection from './FoldingSection.vue';
import NumberControl from './NumberControl.vue';

const ROW_HEIGHT = 26;

const props = defineProps<FieldProps<FieldOf<'list'>>>();
const { value, mixed, set, setShifted } = useField<Point[]>(props);
const store = useProject();
const points = computed(() => value.value ?? []);
const cells = computed(() => (props.field.item.type === 'tuple' ? props.field.item.items : []));
const { range } = useVirtualRows(useTemplateRef('scroller'), ROW_HEIGHT);

/** Halfway to the next point, or a step beyond the last. */
function insertAfter(index: number): void {
  const [x, y] = points.value[index];
  const next = points.value.at(index + 1);
  const step = x - (points.value[index - 1]?.[0] ?? x) || 1;
  const point: Point = next ? [(x + next[0]) / 2, (y + next[1]) / 2] : [x + step, y];
  setShifted(points.value.toSpliced(index + 1, 0, point), { at: index + 1, by: 1 });
}

function remove(index: number): void {
  setShifted(points.value.toSpliced(index, 1), { at: index, by: -1 });
}

/** Several lines from a spreadsheet replace all the points. */
function paste(event: ClipboardEvent): void {
  const text = event.clipboardData?.getData('text') ?? '';
  if (!text.trim().includes('\n')) return;
  event.preventDefault();
  const pasted = pastedPoints(text, store.project.units);
  set(pasted.points);
  if (pasted.messages.length > 0) notify(pasted.messages.join(' '), 'warning');
}
</script>

<template>
  <FoldingSection :title="mixed ? `${label} (mixed)` : label" :help="field.description" :empty="mixed">
    <div ref="scroller" class="points" @paste="paste">
      <div :style="{ height: `${points.length * ROW_HEIGHT}px`, paddingTop: `${range.first * ROW_HEIGHT}px` }">
        <div v-for="(_, offset) in points.slice(range.first, range.last)" :key="range.first + offset" class="row">
          <NumberControl
            v-for="(cell, column) in cells"
            :key="column"
            :field="cell"
            :path="[...path, range.first + offset, column]"
            :label="`Point ${range.first + offset + 1} ${'xy'[column]}`"
            :prefix="'xy'[column]"
          />
          <IconButton
            :icon="Plus"
            :label="`Add a point after ${range.first + offset + 1}`"
            @click="insertAfter(range.first + offset)"
          />
          <IconButton
            :icon="X"
            :label="`Remove point ${range.first + offset + 1}`"
            :disabled="points.length <= field.least"
            @click="remove(range.first + offset)"
          />
        </div>
      </div>
    </div>
    <span class="muted">Paste two columns to replace them all.</span>
  </FoldingSection>
</template>

<style scoped>
.points {
  position: relative;
  max-height: 208px;
  overflow: hidden auto;
  overflow-anchor: none;
}
.row {
  gap: 3px;
  height: 26px;
}
</style>
