import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DIMENSION_NAMES, KILOGRAMS_PER, METRES_PER, siFactor } from '../../solver/model/dimensions';
import { formatNumber, unitLabel } from '../../solver/model/units';
import { parseEntry } from '../../solver/model/units-entry';

const SI = { length: 'm', mass: 'kg' } as const;
const MM = { length: 'mm', mass: 't' } as const;
const parameters = new Map([
  ['stroke', 0.2],
  ['h', 3],
]);
const read = (text, dimension, units = SI) => parseEntry(text, { units, dimension, parameters: new Map() });

describe('typed numbers', () => {
  test.each([
    ['25 mm', 'length', SI, 0.025],
    ['25mm', 'length', MM, 25],
    ['-1.5e3', 'length', SI, -1500],
    ['−0,25', 'length', SI, -0.25],
    ['1 m - 2 in', 'length', SI, 0.9492],
    ['30 deg', 'angle', SI, Math.PI / 6],
    ['30°', 'angle', SI, Math.PI / 6],
    ['2 kN/mm', 'stiffness', SI, 2e6],
    ['2 kN/mm', 'stiffness', MM, 2000],
    ['2 kN / 4 mm', 'stiffness', SI, 5e5],
    ['600 rpm', 'angularVelocity', SI, 20 * Math.PI],
    ['1 Nm/deg', 'rotationalStiffness', SI, 180 / Math.PI],
    ['7.85 g/cm3', 'density', MM, 7.85e-9],
    ['210 GPa', 'stress', MM, 210000],
    ['1 ksi', 'stress', SI, 6894757.293168],
    ['1 lbf', 'force', SI, 4.4482216152605],
    ['36 km/h', 'velocity', SI, 10],
    ['5 N s/mm', 'damping', SI, 5000],
    ['100 mm * cos(60 deg)', 'length', SI, 0.05],
    ['2 %', 'none', SI, 0.02],
    ['3 kN', undefined, MM, 3000],
  ])('%s as %s', (text, dimension, units, expected) => {
    expect(read(text, dimension, units).value / expected).toBeCloseTo(1, 11);
  });

  test.each([
    ['25 kg', 'length', /convert to m/],
    ['10 Hz', 'angularVelocity', /convert to rad\/s/],
    ['600 rpm', 'frequency', /convert to Hz/],
    ['(3000 rpm)/2', 'frequency', /convert to Hz/],
    ['600 rpm + 60 rpm', 'frequency', /convert to Hz/],
    ['25 mm + 3', 'length', /convert/],
    ['1/2 in', 'length', /convert/],
    ['3 mm', 'none', /no unit/],
    ['1,000', 'length', /comma/],
    ['1/0', 'length', /finite/],
    ['25 furlongs', 'length', /furlongs/],
    ['alert(1)', 'length', /alert/],
  ])('%s is refused as %s', (text, dimension, message) => {
    expect(() => read(text, dimension)).toThrow(message);
  });

  test('an expression of parameters is kept, with its units converted', () => {
    const context = { units: SI, dimension: 'length', parameters } as const;
    expect(parseEntry('stroke/2 + 5 mm', context)).toEqual({ value: 0.1 + 0.005, expression: 'stroke/2 + 0.005' });
    expect(parseEntry('2*h', context)).toEqual({ value: 6, expression: '2*h' });
    expect(() => parseEntry('2 h', context)).toThrow(/a unit and a parameter/);
    expect(parseEntry('2 [h]', { ...context, dimension: 'time' })).toEqual({ value: 7200 });
  });

  test.each([
    ['stroke + 5 kg', /convert to m/],
    ['-5 kg - stroke', /convert to m/],
    ['(stroke + 5 kg)/2', /convert to m/],
    ['0.5 * abs(stroke - 5 kg)', /convert to m/],
    ['(stroke + 5 mm)^2', /convert to m/],
    ['sqrt(stroke^2 + 5 mm)', /convert to m/],
    ['max(stroke, 5 kg)', /convert to m/],
    ['h > 1 ? stroke : 5 kg', /convert to m/],
    ['stroke*2 - 2*3 s + 1 mm', /different dimensions/],
    ['max(stroke, 1 mm) + 30 deg', /different dimensions/],
    ['h * (1 mm + 5 kg)', /different dimensions/],
    ['stroke + 1 mm > 1 s ? 1 : 2', /different dimensions/],
  ])('%s is refused as a length', (text, message) => {
    expect(() => parseEntry(text, { units: SI, dimension: 'length', parameters })).toThrow(message);
  });

  test('a speed in rpm is no frequency, unless the expression converts it', () => {
    const context = { units: SI, dimension: 'frequency', parameters } as const;
    expect(() => parseEntry('(h + 600 rpm)/2', context)).toThrow(/convert to Hz/);
    expect(parseEntry('(0*h + 600 rpm)/(2*pi)', context).value).toBeCloseTo(10, 12);
  });

  test.each([
    ['(h + 5 kg) * 9.81', 'force', 78.48],
    ['(stroke + 50 mm) / 100 mm', 'angle', 2.5],
    ['2*pi*(h + 1 Hz)', 'angularVelocity', 8 * Math.PI],
    ['(stroke + 300 mm)^2 * pi/4', 'area', Math.PI / 16],
    ['atan2(stroke, 200 mm) + 45 deg', 'angle', Math.PI / 2],
  ])('%s is taken as a %s', (text, dimension, expected) => {
    expect(parseEntry(text, { units: SI, dimension, parameters }).value).toBeCloseTo(expected, 12);
  });

  test.each([
    ['stroke * -5 kg / 2 kg', -0.5],
    ['stroke * 1e-3 * 5 kg', 0.001],
    ['(stroke + 5 kg) / 2 kg * 1 m', 2.6],
    ['stroke + 2 N / 4 N/m - 0.1', 0.6],
    ['stroke + 100 mm * cos(60 deg)', 0.25],
    ['stroke + 2 m * 0.5 rad', 1.2],
    ['(stroke + 100 mm)/2', 0.15],
    ['sqrt(stroke^2 + (150 mm)^2)', 0.25],
    ['(stroke * 1 m^2 + 0.8 m^3)^(1/3)', 1],
    ['(h + 5 N) / h', 8 / 3],
    ['3*stroke^2 + stroke + 5 mm', 0.325],
    ['1 kg + 1 kg > stroke ? 1 m : 2 m', 1],
  ])('%s is taken as a length', (text, expected) => {
    expect(parseEntry(text, { units: SI, dimension: 'length', parameters }).value).toBeCloseTo(expected, 12);
  });

  test('a bare number is in the unit shown', () => {
    const context = { units: SI, dimension: 'angle', parameters, shownIn: Math.PI / 180 } as const;
    expect(parseEntry('90', context).value).toBeCloseTo(Math.PI / 2, 14);
    expect(parseEntry('1 rad', context).value).toBe(1);
  });
});

test('the label of every dimension in every system reads back as that unit', () => {
  for (const length of Object.keys(METRES_PER)) {
    for (const mass of Object.keys(KILOGRAMS_PER)) {
      for (const dimension of DIMENSION_NAMES) {
        const label = unitLabel(dimension, { length, mass });
        expect(read(`1 ${label}`, dimension).value / siFactor(dimension, { length, mass }), label).toBeCloseTo(1, 10);
      }
    }
  }
  expect(['force', 'stress', 'moment'].map((dimension) => unitLabel(dimension, MM))).toEqual(['N', 'MPa', 'N·mm']);
});

test('a formatted number reads back to its digits', () => {
  const reads = (value) => Math.abs(read(formatNumber(value, 9), 'none').value / value - 1) < 1e-8;
  fc.assert(fc.property(fc.double({ min: 1e-30, max: 1e30, noNaN: true }), reads), { seed: 1 });
});
