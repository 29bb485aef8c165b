function label(value: number, useExponent: boolean): string {
  const rounded = Number(value.toPrecision(12));
  const text = useExponent && rounded !== 0 ? rounded.toExponential().replace('e+', 'e') : String(rounded);
  return text.replace(/^-/, '−');
}

function needsExponent(size: number): boolean {
  return size >= 1e6 || size < 1e-3;
}

/** Labels in one notation, with no grouping of digits. A logarithmic axis is labelled as densely as its span allows. */
export function tickLabels(ticks: readonly number[], logarithmic: boolean): string[] {
  if (!logarithmic) {
    const size = Math.max(...ticks.map(Math.abs));
    return ticks.map((tick) => label(Math.abs(tick) < 1e-12 * size ? 0 : tick, needsExponent(size)));
  }
  const decades = Math.log10(ticks[ticks.length - 1] / ticks[0]);
  const leading = decades > 2.5 ? /^1e/ : decades > 1 ? /^[125]e/ : /./;
  return ticks.map((tick) => {
    const exponent = Math.round(Math.log10(tick));
    const isLabelled = leading.test(tick.toExponential(0)) && exponent % Math.ceil(decades / 7 || 1) === 0;
    return isLabelled ? label(tick, needsExponent(tick)) : '';
  });
}
