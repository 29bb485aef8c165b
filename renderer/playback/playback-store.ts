import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { PartReduction, SurfaceShapes } from '../../main/api/types';
import type { ModeSet } from '../../solver/analysis/observer';
import { displayName } from '../../solver/model/project';
import { Columns, type ResultLayout } from '../../solver/model/result-layout';
import { usePicking } from '../building/picking-store';
import { nearestIndex } from '../plots/chart/series';
import { useProject } from '../project/project-store';
import { differences } from '../../solver/model/differences';
import { modesTitle } from '../results/axis';
import { useResults } from '../results/results-store';
import { showPanel } from '../workbench/layout';
import { advanced, defaultSpeed } from './pace';
import { useShownRow } from './use-shown-row';

/** Shapes that are shown swinging to and fro: of the whole mechanism, or of one FE part. */
export type ModeShow = {
  title: string;

  /** In Hz. Absent for motions that nothing resists. */
  frequencies?: number[];
  dampingRatios?: number[];
  /** At each vertex of a part whose one shape is a static deformation. */
  vonMises?: Float64Array;
  count: number;
} & ({ columns: Columns; modes: ModeSet } | { part: string; shapes: SurfaceShapes });

/** In seconds. */
const SWING_PERIOD = 1.8;
const LONGEST_FRAME = 0.25;

/** What the 3D view shows and the plots mark: the model, an instant of the current run, or a mode. */
export const usePlayback = defineStore('playback', () => {
  const [store, results, picking] = [useProject(), useResults(), usePicking()];
  const showsRun = ref(false);
  const playing = ref(false);
  const loop = ref(true);
  /** Absent: at the end, which moves on while the run lasts. */
  const position = ref<number>();
  const chosenSpeed = ref<number>();
  const deformationScale = ref(1);
  const scalesWholeMotion = ref(false);
  const modeShow = shallowRef<ModeShow>();
  const modeIndex = ref(0);
  const modeScale = ref(1);
  const phase = ref(Math.PI / 2);

  const times = computed(() => results.current?.times ?? new Float64Array(0));
  const hasRows = computed(() => times.value.length > 0);
  const span = computed<[number, number]>(() => [times.value[0] ?? 0, times.value.at(-1) ?? 0]);
  const index = computed(() => (hasRows.value ? nearestIndex(times.value, position.value ?? span.value[1]) : -1));
  const time = computed<number | undefined>(() => times.value[index.value]);
  const speed = computed(() => chosenSpeed.value ?? defaultSpeed(span.value[1] - span.value[0]));
  const isLive = computed(() => position.value === undefined && results.current?.summary.state === 'running');
  const shown = useShownRow(
    () => ({ run: results.current, index: index.value, isLive: isLive.value }),
    () => (playing.value = false),
  );

  function seek(instant: number | undefined): void {
    if (!hasRows.value || Number.isNaN(instant)) return;
    modeShow.value = undefined;
    showsRun.value = true;
    position.value = instant === undefined || instant >= span.value[1] ? undefined : Math.max(span.value[0], instant);
  }

  /** Resolves when the row at that instant is the one shown. */
  async function showExactly(instant: number): Promise<void> {
    seek(instant);
    const run = results.current;
    if (run) shown.value = { run, row: await run.row(index.value) };
  }

  function step(rows: number): void {
    playing.value = false;
    seek(times.value[Math.max(0, index.value + rows)]);
  }

  function togglePlay(): void {
    if (!playing.value && !modeShow.value) seek(position.value ?? span.value[0]);
    playing.value = !playing.value;
  }

  function showModel(): void {
    modeShow.value = undefined;
    showsRun.value = playing.value = false;
  }

  function closeModes(): void {
    modeShow.value = undefined;
    playing.value = false;
  }

  function animate(show: ModeShow, mode: number): void {
    if (show.count === 0) return;
    modeShow.value = show;
    modeIndex.value = Math.min(mode, show.count - 1);
    playing.value = true;
    showPanel('view');
  }

  /** Motions of the model as it is now, such as the unconstrained ones. */
  function showModes(
    { title, layout, modes }: { title: string; layout: ResultLayout; modes: ModeSet },
    mode = 0,
  ): void {
    const frequencies = modes.frequencies.some((frequency) => frequency !== 0) ? modes.frequencies : undefined;
    const count = modes.shapes.length;
    animate({ title, frequencies, count, columns: new Columns(layout), modes }, mode);
  }

  function showPartModes(part: string, { frequencies, shapes }: PartReduction, mode = 0): void {
    const title = `Free modes of ${displayName(store.objects.get(part)?.object ?? { id: part })}`;
    animate({ title, frequencies, count: shapes.count, part, shapes }, mode);
  }

  function showDeformation(show: { title: string; part: string; shapes: SurfaceShapes; vonMises: Float64Array }): void {
    animate({ ...show, count: 1 }, 0);
    playing.value = false;
    phase.value = Math.PI / 2;
  }

  /** The eigenmodes of the current run that were found last before the cursor. */
  async function showRunModes(): Promise<void> {
    const run = results.current;
    if (!run?.columns) return;
    const modes = await run.modesBefore(time.value ?? 0);
    const { frequencies, dampingRatios, shapes } = modes;
    const title = modesTitle(run.stored?.project ?? useProject().project, modes.time);
    animate({ title, frequencies, dampingRatios, count: shapes.length, columns: run.columns, modes }, 0);
  }

  function tick(seconds: number): void {
    if (modeShow.value) phase.value += (2 * Math.PI * seconds) / SWING_PERIOD;
    else if (isLive.value || (position.value === undefined && !loop.value)) playing.value = false;
    else seek(advanced(position.value ?? span.value[1], seconds * speed.value, span.value, loop.value));
  }

  watch(playing, (isPlaying, _, onStop) => {
    if (!isPlaying) return;
    let last: number | undefined;
    let request = requestAnimationFrame(function frame(now: number): void {
      request = requestAnimationFrame(frame);
      tick(Math.min(LONGEST_FRAME, (now - (last ?? now)) / 1000));
      last = now;
    });
    onStop(() => cancelAnimationFrame(request));
  });

  watch(
    () => results.current,
    (run, before) => {
      closeModes();
      // A project opens on its model; a run that starts, or one that is chosen, is shown.
      showsRun.value = run !== undefined && (before !== undefined || run.summary.startedAt >= results.openedAt);
      if (!before || run?.summary.state === 'running') position.value = chosenSpeed.value = undefined;
    },
    { immediate: true },
  );
  watch(
    () => store.project,
    (now, before) => differences(before, now).length > 0 && showModel(),
  );
  watch(
    () => picking.request,
    (request) => request && showModel(),
  );
  watch(
    () => store.generation,
    () => (deformationScale.value = modeScale.value = 1),
  );

  return {
    ...{ showsRun, playing, loop, chosenSpeed, deformationScale, scalesWholeMotion },
    ...{ modeShow, modeIndex, modeScale, phase, shown, hasRows, span, index, time, speed },
    ...{
      seek,
      showExactly,
      step,
      togglePlay,
      showModel,
      closeModes,
      showModes,
      showPartModes,
      showDeformation,
      showRunModes,
    },
  };
});
