import { siFactor, type Units } from '../model/dimensions';
import type { FatigueCheck, MeanStress, Residue } from '../model/fatigue';
import { snSegments, standardSnCurve, type SnCurve } from '../model/sn-curves';
import { formatNumber } from '../model/units';
import type { Cycle, CycleSink } from './rainflow';

/** How a stress history becomes damage. Every stress is in the history's unit. */
export interface FatigueRules {
  curve: SnCurve;
  residue: Residue;
  gate?: number;
  stressConcentration?: number;
  meanStress?: MeanStress;
}

/** S-N curves describe elastic cycling, and start at about this many cycles. */
export const LEAST_VALID_CYCLES = 1e4;
export const LOW_CYCLE_WARNING =
  'Some ranges would fail in under 10,000 cycles, where the material yields and an S-N curve does not hold. ' +
  'Check the units, or assess those cycles by strain.';

export function rulesOf(check: FatigueCheck, units: Units): FatigueRules {
  const { snCurve, residue = 'closed', gate, stressConcentration, meanStress } = check;
  const curve =
    snCurve.kind === 'standard'
      ? standardSnCurve(snCurve.name, siFactor('stress', units))
      : { title: 'Own curve', segments: snSegments(snCurve) };
  return { curve, residue, gate, stressConcentration, meanStress };
}

/** Sums damage by the rule of Palmgren and Miner: Fedem Theory Guide, (9.2). */
export class Miner implements CycleSink {
  damage = 0;
  /** With the concentration factor, and before any mean-stress correction. */
  largestRange = 0;
  /** Of one cycle. */
  private worst = 0;
  /** Each segment holds from `least` up, where a cycle does the damage (range / unit)^slope. */
  private readonly segments: { least: number; unit: number; slope: number }[];
  private readonly factor: number;
  private readonly meanStress?: MeanStress;

  constructor({ curve, stressConcentration = 1, meanStress }: Omit<FatigueRules, 'residue'>) {
    this.factor = stressConcentration;
    this.meanStress = meanStress;
    this.segments = curve.segments.map(({ slope, logA, lastCycles }) => {
      const unit = 10 ** (logA / slope);
      // A range that is given at the very cut-off must not miss it by round-off.
      return { least: (1 - 1e-12) * unit * lastCycles ** (-1 / slope), unit, slope };
    });
  }

  /** The fewest cycles to failure of any range so far. */
  get leastEndurance(): number {
    return 1 / this.worst;
  }

  add(range: number, mean: number, count: number): void {
    const local = this.factor * range;
    if (local > this.largestRange) this.largestRange = local;
    const damage = this.damageOf(this.meanStress ? reversedRange(local, this.factor * mean, this.meanStress) : local);
    if (damage > this.worst) this.worst = damage;
    this.damage += count * damage;
  }

  /** Nothing fails in less than one cycle. */
  private damageOf(range: number): number {
    const { segments } = this;
    let at = 0;
    while (range < segments[at].least) if (++at === segments.length) return 0;
    const { unit, slope } = segments[at];
    return range >= unit ? 1 : power(range / unit, slope);
  }
}

/** The slopes of the standards, by multiplication: this runs for every cycle at every node. */
function power(x: number, exponent: number): number {
  if (exponent === 3) return x * x * x;
  return exponent === 5 ? x * x * x * x * x : x ** exponent;
}

/** The range about a mean of zero that does the same damage. */
function reversedRange(range: number, mean: number, { method, ultimateStrength }: MeanStress): number {
  if (mean <= 0) return range;
  const ratio = mean / ultimateStrength;
  return ratio >= 1 ? Infinity : range / (1 - (method === 'goodman' ? ratio : ratio * ratio));
}

export function minerSum(cycles: Cycle[], rules: Omit<FatigueRules, 'residue'>): Miner {
  const miner = new Miner(rules);
  for (const { range, mean, count } of cycles) miner.add(range, mean, count);
  return miner;
}

/** The damage-equivalent load: the range of which `cycleCount` cycles do the same damage, on a curve of one slope. */
export function equivalentRange(cycles: Cycle[], slope: number, cycleCount: number): number {
  const largest = cycles.reduce((most, { range }) => Math.max(most, range), 0);
  const sum = cycles.reduce((total, { range, count }) => total + count * (range / largest) ** slope, 0);
  return largest * (sum / cycleCount) ** (1 / slope);
}

const SPANS = [
  ['years', 365.25 * 86400],
  ['days', 86400],
  ['hours', 3600],
  ['s', 1],
] as const;

/** In time where that is known, and else in repeats of what did the damage. */
export function lifeText({ life, damage }: { life?: number; damage: number }): string {
  return life === undefined ? `${formatNumber(1 / damage, 3)} repeats` : describeLife(life);
}

/** A life in seconds, in the unit that reads best. */
export function describeLife(seconds: number): string {
  if (seconds === Infinity) return 'unlimited';
  const [name, size] = SPANS.find(([, span]) => seconds >= 2 * span) ?? SPANS[3];
  return `${formatNumber(seconds / size, 3)} ${name}`;
}
