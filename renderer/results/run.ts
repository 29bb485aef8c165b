import { computed, markRaw, shallowRef, type ShallowRef } from 'vue';
import type { Api } from '../../main/api/client';
import type { Result } from '../../main/api/methods';
import type { Rows, RunSummary, StoredRun } from '../../main/api/types';
import type { ModeSet } from '../../solver/analysis/observer';
import type { Quantity } from '../../solver/model/fields';
import type { Project } from '../../solver/model/project';
import { Columns } from '../../solver/model/result-layout';
import { Arrivals, type Arrival } from './arrivals';
import { Histories, type History } from './histories';

const VALUES_PER_BLOCK = 131_072;
const BLOCKS_KEPT = 128;
const SAMPLE_COUNT = 32;

function rowOf({ width, values }: Rows, index: number): Float64Array {
  return values.subarray(index * width, (index + 1) * width);
}

/** One run as the window sees it. Its data is read when first needed. Every getter is reactive. */
export class Run {
  readonly id: string;
  readonly histories: Histories;
  private readonly latest: ShallowRef<RunSummary>;
  private readonly details = shallowRef<StoredRun>();
  private readonly lookup = computed(() => this.stored?.layout && new Columns(this.stored.layout));
  private readonly parts = new Arrivals<Result<'readRunPart'>>();
  private readonly gauges = new Arrivals<Float64Array>();
  private readonly sampled = new Arrivals<Rows>();
  private blocks: (Rows & { from: number })[] = [];

  constructor(
    private readonly api: Api,
    summary: RunSummary,
  ) {
    this.id = summary.run;
    this.latest = shallowRef(summary);
    this.histories = new Histories((quantities, from, to) =>
      api.call('readQuantities', { run: this.id, quantities, from, to }),
    );
    this.histories.growTo(summary.rowCount);
    markRaw(this);
  }

  get name(): string {
    return `Run ${this.summary.number}`;
  }

  get summary(): RunSummary {
    return this.latest.value;
  }

  /** Absent until `refresh` has finished. */
  get stored(): StoredRun | undefined {
    return this.details.value;
  }

  get columns(): Columns | undefined {
    return this.lookup.value;
  }

  /** The time, load factor or frequency of each row. */
  get times(): Float64Array {
    return this.histories.get({ quantity: 'time' }).values;
  }

  /** A gauge that `project` has added or changed since the run is recovered, once the run has ended. */
  history(quantity: Quantity, project: Project): History {
    const [now, then] = [project, this.stored?.project].map((one) =>
      JSON.stringify(one?.gauges.find(({ id }) => id === quantity.object)),
    );
    if (now === undefined || now === then) return this.histories.get(quantity);
    const read = (): Promise<Float64Array> => this.api.call('readGauge', { run: this.id, project, quantity });
    const { value, failure } =
      this.summary.state === 'running' ? ({} as Arrival<Float64Array>) : this.gauges.get(now + quantity.quantity, read);
    return { values: value ?? new Float64Array(0), failure };
  }

  async update(summary: RunSummary): Promise<void> {
    const hasFirstRows = this.summary.rowCount === 0 && summary.rowCount > 0;
    this.latest.value = summary;
    this.histories.growTo(summary.rowCount);
    if (hasFirstRows) await this.refresh();
  }

  /** Reads the model that made it, and whether its files have changed since. */
  async refresh(): Promise<void> {
    const read = await this.api.call('readRun', { run: this.id });
    const known = this.details.value;
    this.details.value = { ...read, project: known?.project ?? read.project, layout: known?.layout ?? read.layout };
  }

  async row(index: number): Promise<Float64Array> {
    const block =
      this.blocks.find(({ from, count }) => index >= from && index < from + count) ?? (await this.readBlock(index));
    return rowOf(block, index - block.from);
  }

  part(part: string): Arrival<Result<'readRunPart'>> {
    return this.parts.get(part, () => this.api.call('readRunPart', { run: this.id, part }));
  }

  /** Rows spread over a run that has ended, to judge how far things move and how large forces get. */
  get samples(): Float64Array[] {
    const { state, rowCount } = this.summary;
    if (state === 'running' || rowCount === 0) return [];
    const request = { run: this.id, from: 0, count: SAMPLE_COUNT, stride: Math.ceil(rowCount / SAMPLE_COUNT) };
    const rows = this.sampled.get('', () => this.api.call('readRows', request)).value;
    return rows ? Array.from({ length: rows.count }, (_, index) => rowOf(rows, index)) : [];
  }

  /** The last set of eigenmodes found at or before `time`, or else the first. Sets are large, so it bisects. */
  async modesBefore(time: number): Promise<ModeSet> {
    const read = async (from: number): Promise<ModeSet> =>
      (await this.api.call('readModes', { run: this.id, from, to: from + 1 }))[0];
    let [low, high] = [0, this.summary.modeSetCount - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((await read(middle)).time <= time) low = middle;
      else high = middle - 1;
    }
    return read(low);
  }

  private async readBlock(index: number): Promise<Rows & { from: number }> {
    const count = Math.ceil(VALUES_PER_BLOCK / (this.columns?.width ?? VALUES_PER_BLOCK));
    // The rows just behind the end of a live run will not be shown.
    const from = this.summary.state === 'running' ? index : index - (index % count);
    const block = { from, ...(await this.api.call('readRows', { run: this.id, from, count })) };
    this.blocks = [block, ...this.blocks.slice(0, BLOCKS_KEPT - 1)];
    return block;
  }
}
