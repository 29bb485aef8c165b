import { shallowRef, triggerRef } from 'vue';
import type { QuantityValues } from '../../main/api/types';
import type { Quantity } from '../../solver/model/fields';
import { messageOf } from '../workbench/notices';

/** A quantity over the rows read so far. */
export interface History {
  values: Float64Array;
  /** In a frequency sweep, in radians. */
  phases?: Float64Array;
  /** Why the run cannot give it. */
  failure?: string;
}

export type QuantityReader = (quantities: Quantity[], from: number, to: number) => Promise<QuantityValues>;

/** Keeps each reply to about 32 MB. */
const VALUES_PER_READ = 4_000_000;

export function quantityKey({ object, quantity, relativeTo, axes }: Quantity): string {
  return JSON.stringify([object, quantity, relativeTo, axes]);
}

/** A longer view of the same buffer while it has room, so that a growing run is not copied at each step. */
function appended(values: Float64Array | undefined, more: Float64Array): Float64Array {
  const held = values?.length ?? 0;
  const length = held + more.length;
  const hasRoom = values !== undefined && values.buffer.byteLength >= 8 * length;
  const result = new Float64Array(hasRoom ? values.buffer : new ArrayBuffer(8 * (length + held)), 0, length);
  if (values && !hasRoom) result.set(values);
  result.set(more, held);
  return result;
}

interface Entry {
  quantity: Quantity;
  history: History;
}

/** The quantities of one run that anyone has asked for, read in batches and kept up with its rows. */
export class Histories {
  private readonly entries = shallowRef(new Map<string, Entry>());
  private rowCount = 0;
  private isReading = false;

  constructor(private readonly read: QuantityReader) {}

  /** Reactive. It is empty at first, and is replaced as values arrive. */
  get(quantity: Quantity): History {
    const key = quantityKey(quantity);
    const known = this.entries.value.get(key);
    if (known) return known.history;
    const history = { values: new Float64Array(0) };
    this.entries.value.set(key, { quantity, history });
    void this.catchUp();
    return history;
  }

  growTo(rowCount: number): void {
    this.rowCount = rowCount;
    void this.catchUp();
  }

  private async catchUp(): Promise<void> {
    if (this.isReading) return;
    this.isReading = true;
    // Lets the caller ask for more, to be read together.
    await Promise.resolve();
    for (let batch = this.furthestBehind(); batch.length > 0; batch = this.furthestBehind()) {
      await this.extend(batch);
      triggerRef(this.entries);
    }
    this.isReading = false;
  }

  private furthestBehind(): Entry[] {
    const live = [...this.entries.value.values()].filter(({ history }) => history.failure === undefined);
    const least = live.reduce((length, { history }) => Math.min(length, history.values.length), this.rowCount);
    return least < this.rowCount ? live.filter(({ history }) => history.values.length === least) : [];
  }

  private async extend(batch: Entry[]): Promise<void> {
    const from = batch[0].history.values.length;
    const to = Math.min(this.rowCount, from + Math.ceil(VALUES_PER_READ / batch.length));
    try {
      const quantities = batch.map(({ quantity }) => quantity);
      const { values, phases } = await this.read(quantities, from, to);
      if (values[0].length === 0) throw new Error('The stored results are shorter than the run.');
      batch.forEach((entry, index) => {
        entry.history = {
          values: appended(entry.history.values, values[index]),
          phases: phases && appended(entry.history.phases, phases[index]),
        };
      });
    } catch (error) {
      if (batch.length === 1) batch[0].history = { ...batch[0].history, failure: messageOf(error) };
      else for (const entry of batch) await this.extend([entry]);
    }
  }
}
