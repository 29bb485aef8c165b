import { chain, jet, setJet, type Jet } from '../model/expression-operators';
import { Element, type Wiring } from './element';
import type { Formula } from './formula';
import type { Curve } from './piecewise';

export class SensorSource extends Element {
  constructor(
    slot: number,
    private readonly read: () => number,
  ) {
    super({ slot, inputs: [] });
  }

  output(): number {
    return this.read();
  }
}

/** A function wired to its arguments. */
export abstract class FunctionSource extends Element {
  /** The output's limit from later times, and its rates, given those of the inputs. */
  abstract expand(inputs: Jet[]): Jet;
  /** The next jump or corner in time, as far as it is known beforehand. */
  abstract nextKink(after: number): number;
}

export class CurveSource extends FunctionSource {
  constructor(
    wiring: Wiring,
    private readonly curve: Curve,
    isLinear: boolean,
  ) {
    super(wiring);
    this.isLinear = isLinear;
  }

  output(values: Float64Array): number {
    return this.curve.value(values[this.inputs[0]]);
  }

  expand([argument]: Jet[]): Jet {
    const out = jet(this.curve.value(argument.value));
    const side = Math.sign(argument.first || argument.second);
    if (side !== 0) this.curve.expand(argument.value, side, out);
    chain(out, argument, out.value, out.first, out.second);
    return out;
  }

  nextKink(after: number): number {
    return this.inputs[0] === 0 ? this.curve.nextBreak(after) : Infinity;
  }
}

export class FormulaSource extends FunctionSource {
  readonly nextKink: (after: number) => number;

  /** There is an input for each of the formula's variables. */
  constructor(
    wiring: Wiring,
    private readonly formula: Formula,
  ) {
    super(wiring);
    this.isLinear = formula.root.isAffine;
    this.nextKink = formula.breaks(wiring.inputs.map((slot) => slot === 0));
  }

  output(values: Float64Array): number {
    const { variables, root } = this.formula;
    for (let i = 0; i < variables.length; i++) setJet(variables[i], values[this.inputs[i]], 0, 0);
    root.evaluate(false);
    return root.value;
  }

  expand(inputs: Jet[]): Jet {
    const { variables, root } = this.formula;
    inputs.forEach(({ value, first, second }, i) => setJet(variables[i], value, first, second));
    root.evaluate(true);
    return jet(root.value, root.first, root.second);
  }
}
