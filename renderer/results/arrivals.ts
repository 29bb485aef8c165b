import { shallowRef, type ShallowRef } from 'vue';
import { messageOf } from '../workbench/notices';

/** Neither is set while it is on its way. */
export interface Arrival<T> {
  value?: T;
  failure?: string;
}

/** Lets computed state use slow reads: each key is read once, and whoever asked is run again when it arrives. */
export class Arrivals<T> {
  private readonly entries = shallowRef(new Map<string, ShallowRef<Arrival<T>>>());

  get(key: string, read: () => Promise<T>): Arrival<T> {
    const known = this.entries.value.get(key);
    if (known) return known.value;
    const entry = shallowRef<Arrival<T>>({});
    this.entries.value.set(key, entry);
    read().then(
      (value) => (entry.value = { value }),
      (error) => (entry.value = { failure: messageOf(error) }),
    );
    return entry.value;
  }

  forget(where: (key: string, arrival: Arrival<T>) => boolean): void {
    const kept = [...this.entries.value].filter(([key, entry]) => !where(key, entry.value));
    if (kept.length < this.entries.value.size) this.entries.value = new Map(kept);
  }
}
