import type { Element, Stages, StartMode } from './element';
import { SmallLu } from './small-lu';

/** What an evaluation does: start the blocks, hold their states, or take a trial step. */
export type Pass = StartMode | 'instant' | 'step';

export function evaluate(element: Element, stages: Stages, pass: Pass, length: number): void {
  const { first, end } = stages;
  if (pass === 'step' && element.step) element.step(stages, length);
  else {
    if (pass === 'step') first[element.slot] = element.output(first);
    else if (pass !== 'instant') element.start?.(end, pass);
    end[element.slot] = element.output(end);
  }
  if (element.forced !== undefined) first[element.slot] = end[element.slot] = element.forced;
}

const MAX_ITERATIONS = 50;
const MAX_HALVINGS = 30;
const TOLERANCE = 1e-13;
/** A residual this small is accepted when round-off keeps it from falling. */
const ROUND_OFF = 1e-10;

/** Newton's method on the unknowns of a loop, with a Jacobian by differences and a halving line search. */
class Newton {
  readonly unknowns: Float64Array;
  private readonly residual: Float64Array;
  private readonly base: Float64Array;
  private readonly change: Float64Array;
  private readonly lu: SmallLu;

  /** `evaluate` fills the residual and returns the size of the loop's signals. */
  constructor(
    size: number,
    private readonly isLinear: boolean,
    private readonly evaluate: (unknowns: Float64Array, residual: Float64Array) => number,
  ) {
    [this.unknowns, this.residual, this.base, this.change] = [0, 0, 0, 0].map(() => new Float64Array(size));
    this.lu = new SmallLu(size);
  }

  /** The largest residual. */
  private norm(): number {
    let norm = 0;
    for (const value of this.residual) norm = Math.max(norm, Math.abs(value));
    return norm;
  }

  /** False if the Jacobian is singular. The residual at the unknowns is left in `change`. */
  private factor(scale: number): boolean {
    const { unknowns, residual, change, lu } = this;
    change.set(residual);
    for (let j = 0; j < lu.size; j++) {
      const kept = unknowns[j];
      const delta = this.isLinear ? scale || 1 : 1e-7 * (Math.max(Math.abs(kept), 1e-2 * scale) || 1);
      const noise = (1e-14 * Math.max(scale, delta)) / delta;
      unknowns[j] += delta;
      this.evaluate(unknowns, residual);
      unknowns[j] = kept;
      for (let i = 0; i < lu.size; i++) {
        const slope = (residual[i] - change[i]) / delta;
        lu.matrix[i * lu.size + j] = i === j && Math.abs(slope) < noise ? 0 : slope;
      }
    }
    return lu.factor(1e-13);
  }

  isSingular(): boolean {
    return !this.factor(this.evaluate(this.unknowns, this.residual));
  }

  solve(): boolean {
    const { unknowns, residual, base, change } = this;
    let scale = this.evaluate(unknowns, residual);
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      const norm = this.norm();
      if (norm <= TOLERANCE * scale) return Number.isFinite(scale);
      const isClose = norm <= ROUND_OFF * scale;
      if (this.factor(scale)) this.lu.solve(change);
      else if (this.isLinear) return false;
      base.set(unknowns);
      for (let halving = 0; ; halving++) {
        for (let i = 0; i < base.length; i++) unknowns[i] = base[i] - change[i] / 2 ** halving;
        scale = this.evaluate(unknowns, residual);
        if (this.norm() < norm) break;
        if (isClose && this.norm() <= ROUND_OFF * scale) return true;
        if (halving === MAX_HALVINGS) return false;
      }
    }
    return false;
  }
}

/** Elements that feed each other. The signals that close its cycles are found so that every law holds at once. */
export class Loop {
  readonly isLinear: boolean;
  /** The slots read before they are written. */
  private readonly tears: number[];
  private readonly free: Element[];
  private readonly slots: number[];
  private readonly atInstant: Newton;
  private readonly overStep: Newton;
  private readonly withIntegrals: Newton;
  private pass: Pass = 'instant';
  private length = 0;

  constructor(
    readonly elements: Element[],
    private readonly stages: Stages,
  ) {
    const places = new Map(elements.map(({ slot }, place) => [slot, place]));
    const readEarly = elements.flatMap(({ inputs }, place) =>
      inputs.filter((slot) => (places.get(slot) ?? -1) >= place),
    );
    this.tears = [...new Set(readEarly)];
    this.free = elements.filter(({ freeIntegral }) => freeIntegral);
    this.slots = [...new Set(elements.flatMap(({ inputs }) => inputs))].filter((slot) => slot > 0);
    this.isLinear = elements.every(({ isLinear }) => isLinear);
    const newton = (extra: number): Newton =>
      new Newton(this.tears.length + extra, this.isLinear, (unknowns, residual) => this.residual(unknowns, residual));
    [this.atInstant, this.overStep, this.withIntegrals] = [0, this.tears.length, this.free.length].map(newton);
  }

  /** After the tears come their first stages in a step, or the free integrals at a start. */
  private residual(unknowns: Float64Array, residual: Float64Array): number {
    const { tears, free, stages, pass } = this;
    const count = tears.length;
    for (let i = 0; i < count; i++) stages.end[tears[i]] = unknowns[i];
    for (let i = count; i < unknowns.length; i++) {
      if (pass === 'step') stages.first[tears[i - count]] = unknowns[i];
      else setIntegral(free[i - count], unknowns[i]);
    }
    for (const element of this.elements) evaluate(element, stages, pass, this.length);
    for (let i = 0; i < count; i++) residual[i] = unknowns[i] - stages.end[tears[i]];
    for (let i = count; i < unknowns.length; i++)
      residual[i] =
        pass === 'step' ? unknowns[i] - stages.first[tears[i - count]] : stages.end[free[i - count].inputs[0]];
    let scale = 0;
    for (const slot of this.slots)
      scale = Math.max(scale, Math.abs(stages.end[slot]), pass === 'step' ? Math.abs(stages.first[slot]) : 0);
    return scale;
  }

  /** `guess` holds the signals of the committed state. False if there is no solution. */
  solve(pass: Pass, length: number, guess: Float64Array): boolean {
    this.length = length;
    if (pass === 'steady') return this.start();
    this.pass = pass;
    const newton = pass === 'step' ? this.overStep : this.atInstant;
    for (let i = 0; i < newton.unknowns.length; i++) newton.unknowns[i] = guess[this.tears[i % this.tears.length]];
    return newton.solve();
  }

  /** Fedem Theory Guide, (8.6). Failing that, integrals start at zero; and failing that, every memory does. */
  private start(): boolean {
    this.pass = 'steady';
    if (this.free.length > 0 && this.startFrom(this.withIntegrals)) return true;
    for (const element of this.free) setIntegral(element, 0);
    if (this.startFrom(this.atInstant)) return true;
    this.pass = 'rest';
    return this.startFrom(this.atInstant);
  }

  /** A second guess serves laws such as 1/u, which have no value at zero. */
  private startFrom(newton: Newton): boolean {
    newton.unknowns.fill(0);
    if (newton.solve()) return true;
    newton.unknowns.fill(1);
    return !this.isLinear && newton.solve();
  }

  /** Whether the direct paths through the loop have a gain of one, so that they fix no value. */
  isSingular(): boolean {
    this.pass = 'rest';
    this.atInstant.unknowns.fill(0);
    return this.atInstant.isSingular();
  }
}

function setIntegral({ freeIntegral }: Element, value: number): void {
  if (freeIntegral) freeIntegral.value = value;
}
