import { InputError } from '../base/errors';
import { compileFormula, type CurveTool } from '../model/curve-tools';
import type { Quantity } from '../model/fields';
import type { Curve } from '../model/graphs';
import { derivative, filtered, integral, spectrum, withoutGaps, type Series } from './signal-tools';

export function isSpectrum({ tools }: Pick<Curve, 'tools'>): boolean {
  return tools?.at(-1)?.kind === 'spectrum';
}

/** The quantities that a curve's tools read. */
export function toolInputs({ tools = [] }: Curve): Quantity[] {
  return tools.flatMap((tool) =>
    tool.kind === 'expression' ? (tool.inputs ?? []).map((input) => input.quantity) : [],
  );
}

/** The unit of a curve after its tools, from that of its quantity. An expression's is unknown. */
export function unitAfterTools(unit: string, { tools = [] }: Curve): string {
  let [base, seconds] = [unit, 0];
  const label = (): string => {
    const power = `s${['', '', '²', '³'][Math.abs(seconds)] ?? `^${Math.abs(seconds)}`}`;
    if (seconds === 0) return base;
    return seconds > 0 ? `${base}${base && '·'}${power}` : `${base.includes('/') ? `(${base})` : base || '1'}/${power}`;
  };
  for (const tool of tools) {
    if (tool.kind === 'expression') return '';
    if (tool.kind === 'derivative') seconds--;
    if (tool.kind === 'integral') seconds++;
    if (tool.kind === 'spectrum' && tool.output === 'powerDensity') [base, seconds] = [`(${label() || '1'})²/Hz`, 0];
  }
  return label();
}

/** Rows without a value, as between two solutions of the eigenmodes, are passed over and stay empty. */
function applyTool(tool: Exclude<CurveTool, { kind: 'expression' }>, series: Series): Series {
  const known = withoutGaps(series);
  if (tool.kind === 'spectrum')
    return known.x.length < 3 ? { x: new Float64Array(0), y: new Float64Array(0) } : spectrum(known, tool);
  if (known.x.length < 2) return { x: series.x, y: series.y.map(() => NaN) };
  const { y } =
    tool.kind === 'filter' ? filtered(known, tool) : (tool.kind === 'integral' ? integral : derivative)(known);
  let at = 0;
  return { x: series.x, y: series.y.map((value) => (Number.isFinite(value) ? y[at++] : NaN)) };
}

/** `series` is the curve against time, scaled and offset. `read` gives a quantity at the same times. */
export function applyTools(curve: Curve, series: Series, read: (quantity: Quantity) => Float64Array): Series {
  try {
    return (curve.tools ?? []).reduce(({ x, y }, tool) => {
      if (tool.kind !== 'expression') return applyTool(tool, { x, y });
      const columns = [x, y, ...(tool.inputs ?? []).map(({ quantity }) => read(quantity))];
      const formula = compileFormula(tool, curve.name);
      return { x, y: y.map((_, row) => formula(columns.map((column) => column[row]))) };
    }, series);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`Curve '${curve.name}': ${error.message}`) : error;
  }
}

/**
 * A curve of a run in time or load factor, against that, or against frequency if it is a spectrum. `first` is the first
 * value of its quantity, if that came before the rows of `read`.
 */
export function curveSeries(curve: Curve, read: (quantity: Quantity) => Float64Array, first?: number): Series {
  const { fromZero, scale = 1, offset = 0 } = curve;
  const values = read(curve.y);
  const zero = fromZero ? (first ?? values.find(Number.isFinite) ?? 0) : 0;
  const y = values.map((value) => offset + scale * (value - zero));
  return applyTools(curve, { x: read({ quantity: 'time' }), y }, read);
}

/** The phase of a vibration that is multiplied by `scale`, from −π to π. */
export function scaledPhase(phase: number, scale: number): number {
  return scale >= 0 ? phase : phase + (phase > 0 ? -Math.PI : Math.PI);
}
