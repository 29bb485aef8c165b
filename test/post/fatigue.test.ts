import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { STANDARD_SN_CURVES, snFault, snSegments, standardSnCurve } from '../../solver/model/sn-curves';
import { equivalentRange, minerSum } from '../../solver/post/damage';
import { countedHistory, damagesOf } from '../../solver/post/damage-map';
import { Rainflow, countCycles, rainflowMatrix } from '../../solver/post/rainflow';
import { expectFigure } from '../verification/figures';

const ASTM_HISTORY = Float64Array.of(-2, 1, -3, 5, -1, 3, -4, 4, -2);
const SEEDED = { seed: 7, numRuns: 400 };
const histories = fc.array(fc.integer({ min: -6, max: 6 }), { maxLength: 40 }).map((list) => Float64Array.from(list));

function tally(cycles, keyOf = ({ range, mean }) => `${range} ${mean}`) {
  const counts = {};
  for (const cycle of cycles) counts[keyOf(cycle)] = (counts[keyOf(cycle)] ?? 0) + cycle.count;
  return counts;
}
const byRange = (cycles) => tally(cycles, ({ range }) => range);

/** The three-point rule of ASTM E1049, 5.4.4: another algorithm than the one under test. */
function threePoint(history) {
  const distinct = [...history].filter((value, k) => value !== history[k - 1]);
  const turns = distinct.filter((value, k) => !((value - distinct[k - 1]) * (distinct[k + 1] - value) > 0));
  const [cycles, open] = [[], []];
  const count = (a, b, share) => cycles.push({ range: Math.abs(a - b), mean: (a + b) / 2, count: share });
  for (const turn of turns) {
    open.push(turn);
    while (open.length >= 3 && Math.abs(open.at(-1) - open.at(-2)) >= Math.abs(open.at(-2) - open.at(-3))) {
      count(open.at(-3), open.at(-2), open.length === 3 ? 0.5 : 1);
      open.splice(-3, open.length === 3 ? 1 : 2);
    }
  }
  open.slice(1).forEach((turn, k) => count(open[k], turn, 0.5));
  return cycles;
}

const endurance = (curve, range, more = {}, mean = 0) =>
  1 / minerSum([{ range, mean, count: 1 }], { curve, ...more }).damage;

describe('rainflow counting', () => {
  it("gives the exact counts of ASTM E1049's example", () => {
    const cycles = countCycles(ASTM_HISTORY, 'half');
    expect(byRange(cycles)).toEqual({ 3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5 });
    expectFigure('Rainflow example: cycles of range 4', 'ASTM E1049', byRange(cycles)[4], 1.5, { absolute: 1e-12 });
    expect(cycles).toContainEqual({ range: 4, mean: 1, count: 1 });
    expect(byRange(countCycles(ASTM_HISTORY, 'closed'))).toEqual({ 3: 1, 4: 1, 7: 1, 9: 1 });
  });

  it('agrees with the three-point rule, ties and plateaus included', () => {
    fc.assert(
      fc.property(
        histories,
        (history) => void expect(tally(countCycles(history, 'half'))).toEqual(tally(threePoint(history))),
      ),
      SEEDED,
    );
  });

  it('closes the residue to what each further repeat adds', () => {
    const repeated = (history, times) => Array.from({ length: times }, () => [...history]).flat();
    fc.assert(
      fc.property(histories, (history) => {
        const sum = [...threePoint(repeated(history, 2)), ...countCycles(history, 'closed')];
        expect(tally(sum)).toEqual(tally(threePoint(repeated(history, 3))));
      }),
      SEEDED,
    );
  });

  it('drops with a gate just the cycles that are smaller', () => {
    fc.assert(
      fc.property(
        histories,
        fc.integer({ min: 1, max: 8 }),
        fc.constantFrom('half', 'closed'),
        (history, gate, residue) => {
          const large = countCycles(history, residue).filter(({ range }) => range >= gate);
          expect(tally(countCycles(history, residue, gate))).toEqual(tally(large));
        },
      ),
      SEEDED,
    );
  });

  it('counts the same however the history is cut', () => {
    fc.assert(
      fc.property(histories, fc.nat(40), (history, cut) => {
        const cycles = [];
        const counter = new Rainflow({ add: (range, mean, count) => cycles.push({ range, mean, count }) }, 2);
        for (const piece of [history.subarray(0, cut), history.subarray(cut)]) counter.feed(piece);
        counter.finish('closed');
        expect(cycles).toEqual(countCycles(history, 'closed', 2));
      }),
      SEEDED,
    );
  });

  it('puts every cycle in the matrix', () => {
    const { counts, rangeEdges } = rainflowMatrix(countCycles(ASTM_HISTORY, 'half'), 3);
    expect(rangeEdges).toEqual([0, 3, 6, 9]);
    expect(counts.map((row) => row.reduce((a, b) => a + b))).toEqual([0, 2, 2]);
  });
});

describe('S-N curves', () => {
  it('has the limits of Eurocode 3', () => {
    const [direct, shear] = [STANDARD_SN_CURVES['EC3-71'], STANDARD_SN_CURVES['EC3-100-shear']];
    expect(endurance(direct, 71) / 2e6).toBeCloseTo(1, 9);
    expect(endurance(direct, 0.737 * 71) / 5e6).toBeCloseTo(1, 2);
    expect(endurance(direct, 0.5495 * 0.737 * 71) / 1e8).toBeCloseTo(1, 2);
    expect(endurance(direct, 0.548 * 0.737 * 71)).toBe(Infinity);
    expect(endurance(shear, 45.75) / 1e8).toBeCloseTo(1, 2);
    expect(endurance(shear, 45.6)).toBe(Infinity);
  });

  it("has DNV's tabulated fatigue limits, and branches that meet", () => {
    const limits = {
      B1: 106.97,
      B2: 93.59,
      C: 73.1,
      C1: 65.5,
      C2: 58.48,
      D: 52.63,
      E: 46.78,
      F: 41.52,
      F1: 36.84,
      F3: 32.75,
      G: 29.24,
      W1: 26.32,
      W2: 23.39,
      W3: 21.05,
    };
    for (const [name, limit] of Object.entries(limits)) {
      for (const setting of ['air', 'cathodic']) {
        const curve = STANDARD_SN_CURVES[`DNV-${name}-${setting}`];
        expect(endurance(curve, limit) / 1e7).toBeCloseTo(1, 2);
        const [above, below] = curve.segments.map(
          ({ logA, slope }) => (logA - Math.log10(curve.segments[0].lastCycles)) / slope,
        );
        expect(above).toBeCloseTo(below, 3);
      }
    }
    // Free corrosion takes a factor of three off the life in air.
    for (const name of Object.keys(limits).slice(2)) {
      const [air, corroding] = ['air', 'corroding'].map((setting) =>
        endurance(STANDARD_SN_CURVES[`DNV-${name}-${setting}`], 100),
      );
      expect(air / corroding).toBeCloseTo(3, 1);
    }
  });

  it('gives one life in any unit of stress', () => {
    for (const range of [30, 200])
      expect(
        endurance(standardSnCurve('DNV-D-air', 1), range * 1e6) / endurance(standardSnCurve('DNV-D-air', 1e6), range),
      ).toBeCloseTo(1, 9);
  });

  it('follows an own curve over its knees to its cut-off', () => {
    const knees = [
      { cycles: 1e6, slope: 4.5 },
      { cycles: 1e8, slope: 9 },
    ];
    const curve = { segments: snSegments({ stressRange: 200, cycles: 125e3, slope: 3, knees, cutoffCycles: 1e9 }) };
    const second = 100 * 100 ** (-1 / 4.5);
    expect(endurance(curve, 50) / (1e6 * 2 ** 4.5)).toBeCloseTo(1, 9);
    expect(endurance(curve, second / 1.2) / (1e8 * 1.2 ** 9)).toBeCloseTo(1, 9);
    expect(endurance(curve, second / 1.3)).toBe(Infinity);
    expect(snFault({ stressRange: 1, cycles: 1e5, slope: 3, knees: knees.toReversed() })).toMatch(/ever more/);
  });

  it('corrects for mean stress and concentration', () => {
    const curve = STANDARD_SN_CURVES['EC3-100'];
    const corrected = (method, mean) =>
      endurance(curve, 50, { stressConcentration: 2, meanStress: { method, ultimateStrength: 400 } }, mean);
    const close = { absolute: 5e-4 };
    expectFigure(
      'Cycles to failure at a mean of half the strength',
      "Goodman's line",
      corrected('goodman', 100),
      2e6 / 8,
      close,
    );
    expectFigure('The same', "Gerber's parabola", corrected('gerber', 100), 2e6 * 0.75 ** 3, close);
    expect(corrected('gerber', -100)).toBeCloseTo(2e6, 3);
    expect(corrected('goodman', 200)).toBe(1);
  });

  it('finds the damage-equivalent range', () => {
    expect(equivalentRange(countCycles(ASTM_HISTORY, 'closed'), 3, 2)).toBeCloseTo(
      ((27 + 64 + 343 + 729) / 2) ** (1 / 3),
      12,
    );
    expect(equivalentRange([], 3, 2)).toBe(0);
  });
});

describe('the damage map', () => {
  const rules = { curve: { segments: snSegments({ stressRange: 100, cycles: 1e6, slope: 3 }) }, residue: 'closed' };
  const wave = Float64Array.from({ length: 1003 }, (_, k) => Math.sin((Math.PI * Math.min(k, 1000)) / 10));
  const event = (rowsOf, repeats = 1) => ({
    termsOf: () => ({ coordinateCount: 1, products: new Int32Array(0) }),
    coordinates: [wave],
    repeats,
    rowsOf,
  });

  it('gives the hand value at every place, across blocks of places and of steps', () => {
    const { damage } = damagesOf([event((place) => [place, 0, 0], 3)], 300, rules, 'signedAbsMax');
    damage.forEach((value, place) => expect(1e6 * value).toBeCloseTo(3 * 50 * (place / 50) ** 3, 6));
  });

  it('counts each kind of stress of a uniaxial load at 30° to the axes', () => {
    const turned = event(() => [37.5, 12.5, 12.5 * Math.sqrt(3)]);
    for (const stress of ['signedAbsMax', 'signedVonMises', 'criticalPlane'])
      expect(damagesOf([turned], 1, rules, stress).damage[0] / 50e-6).toBeCloseTo(1, 9);
    expect(damagesOf([turned], 1, rules, 'criticalPlane').channel[0]).toBe(3);
    expect(countedHistory(turned, 0, 'criticalPlane', 3)[5]).toBeCloseTo(50, 9);
    expect(damagesOf([event(() => [0, 0, 50])], 1, rules, 'criticalShear').damage[0] / 50e-6).toBeCloseTo(1, 9);
  });

  it('does not add damage done on different planes', () => {
    const events = [event(() => [50, 0, 0]), event(() => [0, 50, 0])];
    expect(damagesOf(events, 1, rules, 'criticalPlane').damage[0] / 50e-6).toBeCloseTo(1, 9);
  });
});
