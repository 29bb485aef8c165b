<script setup lang="ts">
import 'uplot/dist/uPlot.min.css';
import { computed, onBeforeUnmount, onMounted, shallowRef, useTemplateRef, watch } from 'vue';
import { formatNumber } from '../../solver/model/units';
import { useTheme } from '../theme/theme-store';
import { Chart, type ChartStyle } from './chart/chart';
import { pointAt, type ChartSeries, type Range } from './chart/series';
import { useZoom } from './chart/use-zoom';
import { seriesColour } from './colours';

const props = defineProps<{
  series: readonly ChartSeries[];
  xLabel?: string;
  yLabel?: string;
  logX?: boolean;
  logY?: boolean;
  /** Shown while not zoomed. Absent: the range of the data. */
  xRange?: Range;
  /** The instant to mark: an x, or one of `times` for series that have them. */
  cursor?: number;
  noLegend?: boolean;
}>();
/** Each gives the instant under the pointer. */
const emit = defineEmits<{ seek: [instant: number]; point: [instant: number | undefined] }>();

const theme = useTheme();
const host = useTemplateRef('host');
const chart = shallowRef<Chart>();
const drawings = shallowRef(0);
const pointed = shallowRef<number>();
const { zoom, box, press, wheel, key } = useZoom(chart, (x, y) => emit('seek', instantAt(x, y)));

const style = computed<ChartStyle>((previous) => {
  const labels = props.series.map(({ axis }) => axis ?? props.yLabel ?? '');
  const axes = labels.length > 0 ? [...new Set(labels)] : [props.yLabel ?? ''];
  const lines = props.series.map(({ colour, dashed = false }, index) => ({
    colour: colour ?? seriesColour(index, theme),
    dashed,
    axis: axes.indexOf(labels[index]),
  }));
  const [text, grid, font] = ['--muted', '--border', '--font'].map(theme.colour);
  const next = { xLabel: props.xLabel ?? '', axes, lines, logX: props.logX, logY: props.logY, text, grid, font };
  return previous && JSON.stringify(previous) === JSON.stringify(next) ? previous : next;
});
const isParametric = computed(() => props.series.some(({ times }) => times));

/** Where each series is at the instant under the pointer, or else at the cursor. */
const marks = computed(() => {
  void drawings.value;
  const instant = pointed.value ?? props.cursor;
  return props.series.map((series, index) => {
    const { colour, axis } = style.value.lines[index];
    const point = instant === undefined ? undefined : pointAt(series, instant);
    const place = point &&
      chart.value && [chart.value.pixelOf('x', point[0]), chart.value.pixelOf(`y${axis}`, point[1])];
    return { label: series.label, colour, point, place };
  });
});
const rules = computed(() => {
  void drawings.value;
  const pixel = (instant?: number): number | undefined =>
    instant === undefined || isParametric.value ? undefined : chart.value?.pixelOf('x', instant);
  return { cursor: pixel(props.cursor), pointer: pixel(pointed.value) };
});

function instantAt(x: number, y: number): number {
  const shown = chart.value;
  if (!shown || !isParametric.value) return shown?.valueAt('x', x) ?? NaN;
  let nearest = { distance: Infinity, instant: NaN };
  props.series.forEach((series, line) => {
    const scale = `y${style.value.lines[line].axis}`;
    const stride = Math.ceil(series.y.length / 20_000);
    for (let index = 0; index < series.y.length; index += stride) {
      const distance = Math.hypot(shown.pixelOf('x', series.x[index]) - x, shown.pixelOf(scale, series.y[index]) - y);
      if (distance < nearest.distance) nearest = { distance, instant: (series.times ?? series.x)[index] };
    }
  });
  return nearest.instant;
}

function point(event?: PointerEvent): void {
  pointed.value = event && instantAt(event.offsetX, event.offsetY);
  emit('point', pointed.value);
}

function draw(): void {
  chart.value?.show(props.series, zoom.value, props.xRange);
}

function rebuild(): void {
  chart.value?.dispose();
  if (host.value) chart.value = new Chart(host.value, style.value, () => drawings.value++);
  draw();
}

const resizing = new ResizeObserver(([{ contentRect }]) => chart.value?.resize(contentRect.width, contentRect.height));
onMounted(() => {
  rebuild();
  if (host.value) resizing.observe(host.value);
});
onBeforeUnmount(() => {
  resizing.disconnect();
  chart.value?.dispose();
});
watch(
  () => JSON.stringify([style.value.xLabel, style.value.axes, props.logX, props.logY]),
  () => (zoom.value = {}),
);
watch([style, zoom, () => props.series, () => props.xRange], ([now], [before]) =>
  now === before ? draw() : rebuild(),
);
</script>

<template>
  <div class="line-chart">
    <div v-if="!noLegend && series.length > 1" class="legend">
      <span v-for="(mark, index) in marks" :key="index" class="row">
        <i :style="{ background: mark.colour }" />{{ mark.label }}
      </span>
    </div>
    <div
      ref="host"
      class="host"
      role="img"
      tabindex="0"
      :aria-label="`Chart of ${series.map(({ label }) => label).join(', ')}. Plus and minus zoom, 0 shows all.`"
      @keydown="key"
    />
    <button v-if="Object.keys(zoom).length > 0" class="reset" @click="zoom = {}">Show all</button>
    <Teleport v-if="chart" :to="chart.area">
      <div
        class="overlay"
        @pointerdown="press"
        @pointermove="point"
        @pointerleave="point()"
        @wheel.prevent="wheel"
        @dblclick="zoom = {}"
      >
        <template v-for="(left, name) in rules" :key="name">
          <div v-if="left !== undefined" class="rule" :class="name" :style="{ transform: `translateX(${left}px)` }" />
        </template>
        <template v-for="({ place, colour }, index) in marks" :key="index">
          <div
            v-if="place"
            class="dot"
            :style="{ background: colour, transform: `translate(${place[0]}px, ${place[1]}px)` }"
          />
        </template>
        <div v-if="box" class="box" :style="Object.entries(box).map(([side, size]) => ({ [side]: `${size}px` }))" />
        <div v-if="!noLegend && pointed !== undefined" class="readout">
          <template v-for="({ point: at, colour }, index) in marks" :key="index">
            <div v-if="at" :style="{ color: colour }">{{ formatNumber(at[0], 5) }}, {{ formatNumber(at[1], 5) }}</div>
          </template>
        </div>
      </div>
    </Teleport>
  </div>
</template>

<style scoped>
.line-chart {
  position: relative;
  display: flex;
  flex-direction: column;
  width: 100%;
  height: 100%;
  min-height: 0;
}
.host {
  position: relative;
  flex: 1;
  min-height: 0;
  overflow: hidden;
}
.host :deep(.uplot) {
  position: absolute;
}
.legend {
  display: flex;
  flex-wrap: wrap;
  gap: 0 12px;
  padding: 2px 8px 0;
  color: var(--muted);
}
.legend i {
  width: 12px;
  height: 2px;
}
.reset {
  position: absolute;
  right: 4px;
  bottom: 0;
  height: 18px;
  font-size: 11px;
}
.overlay {
  position: absolute;
  inset: 0;
  overflow: hidden;
  cursor: crosshair;
  touch-action: none;
}
.overlay > * {
  position: absolute;
  pointer-events: none;
}
.rule {
  left: -0.5px;
  height: 100%;
  border-left: 1px solid var(--text);
  opacity: 0.55;
}
.rule.pointer {
  border-left-style: dashed;
  opacity: 0.35;
}
.dot {
  top: -4px;
  left: -4px;
  width: 8px;
  height: 8px;
  border: 1px solid var(--panel);
  border-radius: 50%;
}
.box {
  border: 1px solid var(--accent);
  background: var(--selected);
}
.readout {
  top: 2px;
  left: 4px;
  padding: 0 4px;
  border-radius: var(--radius);
  background: var(--panel);
  font-variant-numeric: tabular-nums;
}
</style>
