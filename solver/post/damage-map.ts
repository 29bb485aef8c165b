import type { Vector3 } from '../base/geometry';
import { cross, norm, subtract } from '../base/vector';
import { multiply } from '../fe/dense';
import { extentOf, perpendicular, positionOf, unit } from '../fe/vectors';
import type { FatigueCheck } from '../model/fatigue';
import { signedAbsMax, vonMises } from '../model/plane-tensor';
import type { Terms } from '../reduction/recovery';
import { Miner, type FatigueRules } from './damage';
import { rowHistories, scanHistories, type CoordinateHistory, type Follower } from './histories';
import { Rainflow } from './rainflow';
import { modesOfPoint, type StressField } from './stress-field';
import { LAYERS } from './stress-points';
import { planeWeights } from './tensors';

export type FatigueStress = NonNullable<FatigueCheck['stress']>;

/** Turns a piece of the rows xx, yy and xy into the stress that is counted. Each has its own loop, for speed. */
type Channel = (out: Float64Array, values: Float64Array, start: number, stride: number) => void;

const absMaxChannel: Channel = (out, values, start, stride) => {
  for (let k = 0, at = start; k < out.length; k++, at++)
    out[k] = signedAbsMax(values[at], values[at + stride], values[at + 2 * stride]);
};

const vonMisesChannel: Channel = (out, values, start, stride) => {
  for (let k = 0, at = start; k < out.length; k++, at++) {
    const size = vonMises(values[at], values[at + stride], values[at + 2 * stride]);
    out[k] = values[at] + values[at + stride] < 0 ? -size : size;
  }
};

/** From Mohr's circle, every 10°. */
function planeChannels(isShear: boolean): Channel[] {
  return Array.from({ length: 18 }, (_, index): Channel => {
    const [c, s] = [Math.cos((index * Math.PI) / 9), Math.sin((index * Math.PI) / 9)];
    const [xx, yy, xy] = isShear ? [-s / 2, s / 2, c] : [(1 + c) / 2, (1 - c) / 2, s];
    return (out, values, start, stride) => {
      for (let k = 0, at = start; k < out.length; k++, at++)
        out[k] = xx * values[at] + yy * values[at + stride] + xy * values[at + 2 * stride];
    };
  });
}

const CHANNELS: Record<FatigueStress, Channel[]> = {
  signedAbsMax: [absMaxChannel],
  signedVonMises: [vonMisesChannel],
  criticalPlane: planeChannels(false),
  criticalShear: planeChannels(true),
};

/** The rows of xx, yy and xy in the plane of the surface; along a beam element, x is its axis. */
export function surfaceRows(field: StressField, point: number): Float64Array {
  const direction = unit([...field.directions.subarray(3 * point, 3 * point + 3)] as Vector3);
  const across = perpendicular(direction);
  const isFibre = LAYERS[field.layers[point]] === 'fibre';
  const weights = isFibre ? planeWeights(direction, across) : planeWeights(across, cross(direction, across));
  return multiply(weights, modesOfPoint(field, point), 6);
}

/** One run, and how often it happens. */
export interface LoadEvent {
  coordinates: CoordinateHistory;
  repeats: number;
  termsOf(place: number): Terms;
  /** The rows of xx, yy and xy at a place. */
  rowsOf(place: number): ArrayLike<number>;
}

/** Each array has a value for each place. */
export interface Damages {
  damage: Float64Array;
  /** Which direction is the critical one; 0 for the other stresses. */
  channel: Uint8Array;
  largestRange: Float64Array;
  leastEndurance: Float64Array;
}

/** Events are summed direction by direction, before the worst direction is chosen. */
export function damagesOf(
  events: LoadEvent[],
  count: number,
  rules: FatigueRules,
  stress: FatigueStress,
  progress?: (fraction: number) => void,
): Damages {
  const channels = CHANNELS[stress];
  const sums = new Float64Array(count * channels.length);
  const [largestRange, leastEndurance] = [new Float64Array(count), new Float64Array(count).fill(Infinity)];
  let piece = new Float64Array(0);
  events.forEach(({ coordinates, repeats, termsOf, rowsOf }, index) => {
    const follow = (place: number): Follower => {
      const miners = channels.map(() => new Miner(rules));
      const counters = miners.map((miner) => new Rainflow(miner, rules.gate));
      return {
        next(values, start, stride, steps) {
          if (piece.length !== steps) piece = new Float64Array(steps);
          for (let k = 0; k < channels.length; k++) {
            channels[k](piece, values, start, stride);
            counters[k].feed(piece);
          }
        },
        finish() {
          miners.forEach((miner, k) => {
            counters[k].finish(rules.residue);
            sums[place * channels.length + k] += repeats * miner.damage;
            largestRange[place] = Math.max(largestRange[place], miner.largestRange);
            leastEndurance[place] = Math.min(leastEndurance[place], miner.leastEndurance);
          });
        },
      };
    };
    const report = (fraction: number): void => progress?.((index + fraction) / events.length);
    scanHistories(coordinates, { count, rowsEach: 3, termsOf, rowsOf, follow }, report);
  });
  const sumsAt = (place: number): Float64Array => sums.subarray(place * channels.length, (place + 1) * channels.length);
  const damage = largestRange.map((_, place) => Math.max(...sumsAt(place)));
  const channel = Uint8Array.from(damage, (worst, place) => sumsAt(place).indexOf(worst));
  return { damage, channel, largestRange, leastEndurance };
}

/** The stress that `damagesOf` counts at one place, before the concentration factor. */
export function countedHistory(event: LoadEvent, place: number, stress: FatigueStress, channel: number): Float64Array {
  const components = rowHistories(event.termsOf(place), event.coordinates, event.rowsOf(place));
  const history = new Float64Array(components[0].length);
  const values = new Float64Array(3 * history.length);
  components.forEach((component, row) => values.set(component, row * history.length));
  CHANNELS[stress][channel](history, values, 0, history.length);
  return history;
}

/** Of the size of the part. */
const HOT_SPOT_SPACING = 0.03;

/** The vertices at which damage peaks, worst first: none has a worse neighbour, or a worse peak close by. */
export function peakVertices(
  damage: Float64Array,
  surface: { coordinates: Float64Array; meshEdges: Uint32Array; lines: Uint32Array },
  most: number,
): number[] {
  const { coordinates, meshEdges, lines } = surface;
  const isPeak = Array.from(damage, (value) => value > 0);
  for (const pairs of [meshEdges, lines])
    pairs.forEach((vertex, k) => (isPeak[vertex] &&= !(damage[pairs[k ^ 1]] > damage[vertex])));
  const spacing = HOT_SPOT_SPACING * extentOf(coordinates);
  const peaks: number[] = [];
  for (const vertex of [...damage.keys()].filter((k) => isPeak[k]).sort((a, b) => damage[b] - damage[a])) {
    const place = positionOf(coordinates, vertex);
    if (peaks.every((other) => norm(subtract(positionOf(coordinates, other), place)) > spacing)) peaks.push(vertex);
    if (peaks.length === most) break;
  }
  return peaks;
}
