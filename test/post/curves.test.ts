import { describe, expect, it } from 'vitest';
import { toolFaults } from '../../solver/model/curve-tools';
import { curveSeries, unitAfterTools } from '../../solver/post/curves';
import { derivative, filtered, integral, spectrum, statistics } from '../../solver/post/signal-tools';

/** Over one second, evenly or not. */
function sampled(law, steps, warp = 0) {
  const x = Float64Array.from({ length: steps + 1 }, (_, k) => k / steps + warp * Math.sin((2 * Math.PI * k) / steps));
  return { x, y: x.map(law) };
}
const sine = (frequency) => (t) => Math.sin(2 * Math.PI * frequency * t);
const errorOf = ({ x, y }, law) => Math.max(...y.map((value, k) => Math.abs(value - law(x[k]))));

describe('curve tools', () => {
  it.each([
    [derivative, Math.exp],
    [integral, Math.expm1],
  ])('differentiates and integrates at second order on uneven steps', (tool, exact) => {
    const [coarse, fine] = [50, 100].map((steps) => errorOf(tool(sampled(Math.exp, steps, 0.08)), exact));
    expect(Math.log2(coarse / fine)).toBeCloseTo(2, 1);
  });

  it.each([1, 2, 5])("has Butterworth's gain, twice over and with no delay, at order %i", (order) => {
    for (const frequency of [50, 100, 170]) {
      const ratio = (Math.tan((Math.PI * frequency) / 2000) / Math.tan(Math.PI / 20)) ** (2 * order);
      for (const [pass, gain] of [
        ['low', 1 / (1 + ratio)],
        ['high', ratio / (1 + ratio)],
      ]) {
        const { x, y } = filtered(sampled(sine(frequency), 2000), { pass, frequency: 100, order });
        expect(
          errorOf({ x: x.subarray(500, 1500), y: y.subarray(500, 1500) }, (t) => gain * sine(frequency)(t)),
        ).toBeLessThan(1e-8);
      }
    }
  });

  it('keeps a ramp to its ends through a low-pass, and refuses a cut-off beyond the sampling', () => {
    const ramp = sampled((t) => 3 + t, 500, 0.05);
    expect(errorOf(filtered(ramp, { pass: 'low', frequency: 20 }), (t) => 3 + t)).toBeLessThan(1e-4);
    expect(() => filtered(sampled(Math.sin, 100), { pass: 'low', frequency: 50 })).toThrow(/below 50 Hz/);
  });

  it.each(['hann', 'rectangular'])('shows amplitudes, and a density that sums to the variance: %s', (window) => {
    const signal = sampled((t) => 5 + 3 * sine(17)(t) + sine(60)(t), 999);
    const { x, y } = spectrum(signal, { window });
    expect([x[17], y[17], y[60], y[0]]).toEqual([17, 3, 1, 0].map((value) => expect.closeTo(value, 8)));
    expect(spectrum(signal, { window, output: 'powerDensity' }).y.reduce((a, b) => a + b)).toBeCloseTo(5, 8);
  });

  it('weights statistics by time', () => {
    const { mean, rms, standardDeviation, max } = statistics(sampled((t) => t, 2000, 0.1));
    expect([mean, rms, standardDeviation, max]).toEqual(
      [0.5, 3 ** -0.5, 12 ** -0.5, 1].map((value) => expect.closeTo(value, 5)),
    );
  });

  it('chains tools after the scale, and leaves gaps empty', () => {
    const columns = { time: [0, 1, 2, 3], force: [1, NaN, 1, 1], speed: [4, 4, 4, 4] };
    const power = {
      kind: 'expression',
      formula: 'y * v + t',
      inputs: [{ name: 'v', quantity: { quantity: 'speed' } }],
    };
    const curve = { name: 'Work', y: { quantity: 'force' }, scale: 2, tools: [power, { kind: 'integral' }] };
    expect([...curveSeries(curve, ({ quantity }) => Float64Array.from(columns[quantity])).y]).toEqual([
      0,
      NaN,
      18,
      28.5,
    ]);
    expect(unitAfterTools('m', { tools: [{ kind: 'derivative' }, { kind: 'derivative' }] })).toBe('m/s²');
  });

  it('names what is wrong with a tool', () => {
    expect(toolFaults({ name: 'A', tools: [{ kind: 'spectrum' }, { kind: 'expression', formula: 'y + q' }] })).toEqual([
      expect.stringContaining('must be the last'),
      expect.stringContaining('"y + q"'),
    ]);
  });
});
