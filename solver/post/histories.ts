import { groupSize, strainingMotion, type NodeGroup } from '../fe/nonlinear/node-group';
import { Tall } from '../linalg/tall';
import { Workspace } from '../linalg/workspace';
import { termCount, type Terms } from '../reduction/recovery';

/** A part's deformation over time: one array for each of its coordinates. */
export type CoordinateHistory = Float64Array[];

/** Sized so that a block of results stays in a core's cache. */
const [BLOCK_ROWS, BLOCK_STEPS] = [384, 256];

/** Neighbouring places share their groups, so the latest histories are kept, up to this many values. */
const MOST_KEPT = 1e7;

/** The terms of a full nonlinear part over time. */
class GroupHistories {
  private readonly kept = new Map<NodeGroup, Float64Array[]>();
  private readonly instant: Float64Array;
  private keptCount = 0;

  constructor(private readonly coordinates: CoordinateHistory) {
    this.instant = new Float64Array(coordinates.length);
  }

  /** One array for each of the group's terms. */
  of(group: NodeGroup): Float64Array[] {
    const { kept, coordinates, instant } = this;
    const known = kept.get(group);
    if (known) return known;
    const steps = coordinates[0].length;
    const histories = Array.from({ length: groupSize(group) }, () => new Float64Array(steps));
    for (let step = 0; step < steps; step++) {
      for (const node of group.nodes)
        for (let at = 6 * node; at < 6 * node + 6; at++) instant[at] = coordinates[at][step];
      const motion = strainingMotion(group, instant);
      for (let k = 0; k < motion.length; k++) histories[k][step] = motion[k];
    }
    this.keptCount += histories.length * steps;
    for (const [oldest, { length }] of kept) {
      if (this.keptCount <= MOST_KEPT) break;
      kept.delete(oldest);
      this.keptCount -= length * steps;
    }
    kept.set(group, histories);
    return histories;
  }
}

/** The values of the terms, a row for each, in pieces of consecutive steps. `linear` has all but the products. */
function termBlocks(terms: Terms, linear: Float64Array[], total: number): { steps: number; values: Float64Array }[] {
  const { coordinateCount, products } = terms;
  return Array.from({ length: Math.ceil(total / BLOCK_STEPS) }, (_, block) => {
    const first = block * BLOCK_STEPS;
    const steps = Math.min(BLOCK_STEPS, total - first);
    const values = new Float64Array(termCount(terms) * steps);
    linear.forEach((history, k) => values.set(history.subarray(first, first + steps), k * steps));
    for (let k = 0, at = coordinateCount * steps; k < products.length; k += 2) {
      const [a, b] = [products[k] * steps, products[k + 1] * steps];
      for (let step = 0; step < steps; step++) values[at++] = values[a + step] * values[b + step];
    }
    return { steps, values };
  });
}

/** Follows one place. Row r of a piece is `values[start + r * stride + step]`, for each of its steps. */
export interface Follower {
  next(values: Float64Array, start: number, stride: number, steps: number): void;
  finish(): void;
}

export interface Places {
  count: number;
  rowsEach: number;
  /** They are the same at all places of a reduced part. */
  termsOf(place: number): Terms;
  /** Its rows, each of one value for each term. */
  rowsOf(place: number): ArrayLike<number>;
  follow(place: number): Follower;
}

/** Shows each place its whole history, in order. It holds one block of results at a time, whatever their number. */
export function scanHistories(
  coordinates: CoordinateHistory,
  places: Places,
  progress?: (fraction: number) => void,
): void {
  const { count, rowsEach } = places;
  const [total, groups] = [coordinates[0].length, new GroupHistories(coordinates)];
  let shared: ReturnType<typeof termBlocks> | undefined;
  for (let first = 0, together; first < count; first += together) {
    progress?.(first / count);
    const terms = places.termsOf(first);
    const own = terms.groups?.flatMap((group) => groups.of(group));
    const blocks = own ? termBlocks(terms, own, total) : (shared ??= termBlocks(terms, coordinates, total));
    const size = termCount(terms);
    together = terms.groups ? 1 : Math.floor(BLOCK_ROWS / rowsEach);
    const followers = Array.from({ length: Math.min(together, count - first) }, (_, k) => places.follow(first + k));
    const rows = new Float64Array(followers.length * rowsEach * size);
    followers.forEach((_, k) => rows.set(places.rowsOf(first + k), k * rowsEach * size));
    Workspace.borrow((workspace) => {
      const modes = Tall.from(workspace, rows, size);
      const results = Tall.zeros(workspace, modes.rows, BLOCK_STEPS);
      const { values, stride } = results;
      for (const block of blocks) {
        results.columns(0, block.steps).setProduct(modes, block.values);
        followers.forEach((follower, k) => follower.next(values, k * rowsEach * stride, stride, block.steps));
      }
    });
    for (const follower of followers) follower.finish();
  }
}

/** The history of each of a few rows. */
export function rowHistories(terms: Terms, coordinates: CoordinateHistory, rows: ArrayLike<number>): Float64Array[] {
  const rowsEach = rows.length / termCount(terms);
  const histories = Array.from({ length: rowsEach }, () => new Float64Array(coordinates[0].length));
  let done = 0;
  const next: Follower['next'] = (values, start, stride, steps) => {
    histories.forEach((history, row) => history.set(values.subarray(start + row * stride).subarray(0, steps), done));
    done += steps;
  };
  scanHistories(coordinates, {
    count: 1,
    rowsEach,
    termsOf: () => terms,
    rowsOf: () => rows,
    follow: () => ({ next, finish() {} }),
  });
  return histories;
}
