import { shallowRef, watch, type ShallowRef } from 'vue';
import type { Run } from '../results/run';
import { notifyError } from '../workbench/notices';

/** While a run is watched, the view rests this many times as long as it drew, so as not to starve the solver. */
const REST_RATIO = 3;

export interface WantedRow {
  run?: Run;
  index: number;
  /** It is the newest row of a run that is still going. */
  isLive: boolean;
}

/** The row last read. It lags the one wanted while that is on its way; those wanted meanwhile are skipped. */
export function useShownRow(
  wanted: () => WantedRow,
  onFailure: () => void,
): ShallowRef<{ run: Run; row: Float64Array } | undefined> {
  const shown = shallowRef<{ run: Run; row: Float64Array }>();
  let isReading = false;
  let restsUntil = 0;

  /** Without a graphics card, drawing holds up the frame after it. */
  function restAfterDrawing(): void {
    const start = performance.now();
    restsUntil = Infinity;
    requestAnimationFrame(() =>
      requestAnimationFrame(() => (restsUntil = performance.now() + REST_RATIO * (performance.now() - start))),
    );
  }

  async function read(): Promise<void> {
    const { run, index, isLive } = wanted();
    if (isReading || !run || index < 0 || (isLive && performance.now() < restsUntil)) return;
    isReading = true;
    try {
      shown.value = { run, row: await run.row(index) };
      if (isLive) restAfterDrawing();
    } catch (error) {
      onFailure();
      if (run === wanted().run) notifyError(error);
    }
    isReading = false;
    if (run !== wanted().run || index !== wanted().index) await read();
  }

  watch([() => wanted().run, () => wanted().index, () => wanted().isLive], read, { immediate: true });
  return shown;
}
