import { differs, Element, type Stages, type StartMode, type Wiring } from './element';
import type { Realisation } from './realisation';
import { SmallLu } from './small-lu';

function dot(row: readonly number[], vector: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < row.length; i++) sum += row[i] * vector[i];
  return sum;
}

/**
 * The rate of an input, by the second-order backward difference. The rate of a jump is an impulse: it is given as a
 * triangle over the next step, which the trapezoidal rule integrates exactly.
 */
class Differentiator {
  private static readonly LENGTH = 5;
  /** The input, its rate, its mean rate over the last step, that step's length, and the jump still to be given. */
  readonly memory = new Float64Array(Differentiator.LENGTH);
  private readonly trial = new Float64Array(Differentiator.LENGTH);

  get rate(): number {
    return this.memory[1];
  }

  start(input: number): void {
    this.memory.fill(0)[0] = input;
  }

  step(input: number, length: number): number {
    const { memory, trial } = this;
    const mean = (input - memory[0]) / length;
    trial[0] = input;
    trial[1] = mean + ((mean - memory[2]) * length) / (length + (memory[3] || length));
    trial[2] = mean;
    trial[3] = length;
    return trial[1] + (2 * memory[4]) / length;
  }

  accept(): boolean {
    const gaveImpulse = this.memory[4] !== 0;
    this.memory.set(this.trial);
    return gaveImpulse;
  }

  latch(input: number): void {
    if (differs(this.memory[0], input)) this.memory[4] += input - this.memory[0];
    this.memory[0] = input;
  }
}

/** A linear system, stepped by Lobatto IIIC: Fedem Theory Guide, (8.16) and (8.17). */
export class LinearBlock extends Element {
  private readonly state: Float64Array;
  /** The largest size that the output has had, or that its input could soon give it. */
  private readonly peak = this.remember(1);
  private readonly firstState: Float64Array;
  private readonly endState: Float64Array;
  private readonly firstDrive: Float64Array;
  private readonly endDrive: Float64Array;
  private readonly lobatto: SmallLu;
  private readonly euler: SmallLu;
  private readonly reach: number[];
  private readonly differentiator: Differentiator | undefined;
  private length = 0;
  private eulerLength = 0;
  private trialPeak = 0;
  private hasTrial = false;
  override isLinear = true;

  /** `horizon` is a time short against the run. What the input does within it sets the least scale of the error. */
  constructor(
    wiring: Wiring,
    private readonly system: Realisation,
    horizon: number,
  ) {
    super(wiring);
    const order = system.c.length;
    this.state = this.remember(order);
    [this.firstState, this.endState, this.firstDrive, this.endDrive] = [0, 0, 0, 0].map(() => new Float64Array(order));
    this.lobatto = new SmallLu(order);
    this.euler = new SmallLu(order);
    this.reach = system.d.map((direct, input) => {
      const drive = Float64Array.from(system.b, (row) => horizon * row[input]);
      return Math.abs(direct) + Math.abs(this.eulerOutput(drive, horizon) || 0);
    });
    if (system.derivative !== 0) this.memory.push((this.differentiator = new Differentiator()).memory);
  }

  private ofInputs(row: readonly number[], values: Float64Array): number {
    let sum = 0;
    for (let i = 0; i < row.length; i++) sum += row[i] * values[this.inputs[i]];
    return sum;
  }

  private outputAt(state: Float64Array, values: Float64Array, rate = 0): number {
    const { c, d, derivative } = this.system;
    return dot(c, state) + this.ofInputs(d, values) + derivative * rate;
  }

  output(values: Float64Array): number {
    return this.outputAt(this.state, values, this.differentiator?.rate);
  }

  override start(values: Float64Array, mode: StartMode): void {
    const { initial, steady } = this.system;
    for (let i = 0; i < initial.length; i++)
      this.state[i] = initial[i] + (mode === 'steady' ? this.ofInputs(steady[i], values) : 0);
    this.differentiator?.start(values[this.inputs[0]]);
    this.peak[0] = 0;
    this.hasTrial = false;
  }

  /** Eliminating the first stage leaves I − hA + (hA)²/2. */
  private factor(h: number): void {
    const { a } = this.system;
    const n = a.length;
    for (let i = 0; i < n; i++)
      for (let j = 0; j < n; j++) {
        let square = 0;
        for (let k = 0; k < n; k++) square += a[i][k] * a[k][j];
        this.lobatto.matrix[i * n + j] = Number(i === j) - h * a[i][j] + (h * h * square) / 2;
      }
    if (!this.lobatto.factor()) this.lobatto.matrix.fill(NaN);
    this.length = h;
  }

  override step({ first, end }: Stages, length: number): void {
    if (differs(length, this.length)) this.factor(length);
    const { state, firstState, endState, firstDrive, endDrive, length: h } = this;
    const { a, b } = this.system;
    for (let i = 0; i < a.length; i++) {
      firstDrive[i] = this.ofInputs(b[i], first);
      endDrive[i] = this.ofInputs(b[i], end);
    }
    for (let i = 0; i < a.length; i++)
      endState[i] = state[i] + (h / 2) * (firstDrive[i] + endDrive[i] - h * dot(a[i], endDrive));
    this.lobatto.solve(endState);
    for (let i = 0; i < a.length; i++) firstState[i] = endState[i] - h * (dot(a[i], endState) + endDrive[i]);
    const firstOutput = this.outputAt(firstState, first, this.differentiator?.rate);
    const output = this.outputAt(endState, end, this.differentiator?.step(end[this.inputs[0]], length));
    this.trialPeak = Math.max(this.peak[0], Math.abs(dot(this.system.c, endState)));
    for (let i = 0; i < this.reach.length; i++)
      this.trialPeak = Math.max(this.trialPeak, this.reach[i] * Math.abs(end[this.inputs[i]]));
    first[this.slot] = firstOutput;
    end[this.slot] = output;
    this.hasTrial = true;
  }

  /** c·(I − hA)⁻¹·vector. It overwrites the vector. */
  private eulerOutput(vector: Float64Array, h: number): number {
    const { a, c } = this.system;
    const n = a.length;
    if (h !== this.eulerLength) {
      for (let i = 0; i < n; i++)
        for (let j = 0; j < n; j++) this.euler.matrix[i * n + j] = Number(i === j) - h * a[i][j];
      if (!this.euler.factor()) this.euler.matrix.fill(NaN);
      this.eulerLength = h;
    }
    this.euler.solve(vector);
    return dot(c, vector);
  }

  /** (8.18): the two methods' states differ by (I − hA)⁻¹·(first stage − committed state). */
  override error(): number {
    if (!this.hasTrial || this.trialPeak === 0) return 0;
    const gap = this.firstDrive;
    for (let i = 0; i < gap.length; i++) gap[i] = this.firstState[i] - this.state[i];
    const error = Math.abs(this.eulerOutput(gap, this.length)) / this.trialPeak;
    return Number.isNaN(error) ? 1 : error;
  }

  override accept(_: Float64Array, stepped: boolean): boolean {
    this.hasTrial = false;
    if (!stepped) return false;
    this.state.set(this.endState);
    this.peak[0] = this.trialPeak;
    return this.differentiator?.accept() ?? false;
  }

  override latch(_: Float64Array, right: Float64Array): void {
    this.differentiator?.latch(right[this.inputs[0]]);
  }
}
