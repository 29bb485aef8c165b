import { availableParallelism } from 'node:os';
import type { FatigueRules } from '../../../solver/post/damage';
import { damagesOf, type Damages, type FatigueStress, type LoadEvent } from '../../../solver/post/damage-map';
import { termCount, type Terms } from '../../../solver/reduction/recovery';
import { TaskThread } from '../../workers/task-thread';

/** In places times steps: less is done sooner than a thread starts. */
const LEAST_SHARE = 2e7;
/** Each thread holds its own copy of the histories. */
const MOST_THREADS = 4;

/** Some of the places, as plain data for another thread. */
export interface DamageShare {
  events: (Omit<LoadEvent, 'termsOf' | 'rowsOf'> & { terms: Terms; rows: Float64Array })[];
  count: number;
  rules: FatigueRules;
  stress: FatigueStress;
}

export function damagesOfShare({ events, count, rules, stress }: DamageShare): Damages {
  const unpacked = events.map(({ terms, rows, ...event }): LoadEvent => {
    const length = rows.length / count;
    return { ...event, termsOf: () => terms, rowsOf: (place) => rows.subarray(place * length, (place + 1) * length) };
  });
  return damagesOf(unpacked, count, rules, stress);
}

function packed({ termsOf, rowsOf, ...event }: LoadEvent, first: number, count: number): DamageShare['events'][number] {
  const terms = termsOf(first);
  const length = 3 * termCount(terms);
  const rows = new Float64Array(count * length);
  for (let place = 0; place < count; place++) rows.set(rowsOf(first + place), place * length);
  return { ...event, terms, rows };
}

/** `damagesOf`, with a large surface shared among the cores. The results are the same for any number of them. */
export async function sharedDamages(
  ...[events, count, rules, stress, progress]: Parameters<typeof damagesOf>
): Promise<Damages> {
  const work = count * events.reduce((sum, { coordinates }) => sum + coordinates[0].length, 0);
  // The places of a full nonlinear part share no terms, and its run took far longer than this does.
  const most = count > 0 && events.some(({ termsOf }) => termsOf(0).groups) ? 1 : MOST_THREADS;
  const lanes = Math.max(1, Math.min(availableParallelism(), most, count, Math.floor(work / LEAST_SHARE)));
  const startOf = (lane: number): number => Math.floor((lane * count) / lanes);
  const threads = Array.from({ length: lanes - 1 }, () => new TaskThread());
  try {
    const others = threads.map((thread, index) => {
      const [first, own] = [startOf(index + 1), startOf(index + 2) - startOf(index + 1)];
      return thread.run('damages', {
        events: events.map((event) => packed(event, first, own)),
        count: own,
        rules,
        stress,
      });
    });
    const shares = await Promise.all([
      Promise.resolve().then(() => damagesOf(events, startOf(1), rules, stress, progress)),
      ...others,
    ]);
    const joined = (key: keyof Damages): number[] => shares.flatMap((share) => Array.from(share[key]));
    return {
      damage: Float64Array.from(joined('damage')),
      channel: Uint8Array.from(joined('channel')),
      largestRange: Float64Array.from(joined('largestRange')),
      leastEndurance: Float64Array.from(joined('leastEndurance')),
    };
  } finally {
    for (const thread of threads) thread.stop();
  }
}
