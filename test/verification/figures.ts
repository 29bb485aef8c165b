// Assertions whose figures `npm run verification` also lists in docs/verification.md.

import { appendFileSync } from 'node:fs';
import { expect } from 'vitest';

type Tolerance = { relative: number } | { absolute: number };

/** NaN is worst of all. */
function worstOf(errors: number[]) {
  const largest = errors.reduce((most, error) => Math.max(most, error));
  return errors.findIndex((error) => Object.is(error, largest));
}

/** Asserts that a figure is nearer to what `source` gives than the tolerance. */
export function expectFigure(name: string, source: string, obtained: number, expected: number, tolerance: Tolerance) {
  const isRelative = 'relative' in tolerance;
  const error = Math.abs(isRelative ? obtained / expected - 1 : obtained - expected);
  const allowed = isRelative ? tolerance.relative : tolerance.absolute;
  expect(error, `${name}: ${obtained} for ${expected}`).toBeLessThan(allowed);
  const { LIMBER_FIGURES } = process.env;
  if (!LIMBER_FIGURES) return;
  const file = expect.getState().testPath;
  const figure = { file, name, source, expected, obtained, error, allowed, isRelative };
  appendFileSync(LIMBER_FIGURES, `${JSON.stringify(figure)}\n`);
}

/** Asserts that of each of several figures, to a relative tolerance, and lists the worst. */
export function expectWorst(name: string, source: string, obtained, expected, relative: number) {
  expect(obtained.length).toBe(expected.length);
  const worst = worstOf(Array.from(expected, (value: number, at) => Math.abs(obtained[at] / value - 1)));
  expectFigure(`${name} ‡`, source, obtained[worst], expected[worst], { relative });
}

/** Asserts that of a whole history, and lists its worst row. */
export function expectHistory(name: string, source: string, { time }, values: number[], exact, absolute: number) {
  const worst = worstOf(values.map((value, row) => Math.abs(value - exact(time[row], row))));
  expectFigure(`${name} †`, source, values[worst], exact(time[worst], worst), { absolute });
}
