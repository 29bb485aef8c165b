import { expect, test } from 'vitest';
import * as curves from '../../renderer/properties/previews/law-curves';
import { createLaw } from '../../solver/control/law';

const ramp = { law: () => createLaw({ id: 'f', kind: 'linear', slope: 6, offset: 0 }, { parameters: new Map() }) };

test("a spring's curve has its play, its scale in compression, its yield and its failure", () => {
  const law = { stiffness: 100, backlash: 0.2, compressionScale: 2, yield: { maxForce: 50, maxDeflection: 1 } };
  const forces = [0.05, 0.3, -0.3, 1.5, 1.7, 0.3].map(curves.springCurve(law, ramp));
  expect(forces).toEqual([0, 20, -40, 50, 0, 20].map((force) => expect.closeTo(force, 9)));
});

test('a coefficient that is a function is integrated', () => {
  expect(curves.damperCurve({ coefficient: 1, coefficientFunction: 'f', scale: 2 }, ramp)(2)).toBeCloseTo(28, 9);
});

test('end stops act beyond their limits, and friction falls off with speed', () => {
  expect([-3, 0, 2].map(curves.stopsCurve({ lower: -1, upper: 1, stiffness: 10 }))).toEqual([-20, 0, 10]);
  const friction = curves.frictionCurve({ coefficient: 0.2, stribeck: { magnitude: 0.5, speed: 3 } });
  expect(friction(-3)).toBeCloseTo(-0.2 * (1 + 0.5 / Math.E), 12);
});
