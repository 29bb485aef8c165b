import { describe, expect, test } from 'vitest';
import { energyDrift, G, simulate, speed } from '../mechanism/support';
import { expectFigure } from './figures';
import { at, inertia, joint } from './joint-models';

describe('transmissions', () => {
  const wheel = (id, zz) => at(id, [0, 0, 0], { mass: 1, inertia: { ...inertia, zz } });
  const pair = (more) => ({
    triads: [wheel('pinion', 0.1), wheel('gear', 0.9)],
    joints: [
      joint('in', 'revolute', undefined, 'pinion', { dofs: { rz: { load: 2 } } }),
      joint('out', 'revolute', undefined, 'gear'),
    ],
    transmissions: [{ id: 'mesh', kind: 'gear', input: 'in', output: 'out', ratio: -1 / 3, ...more }],
  });

  test('a gear reflects the inertia of its output', () => {
    const run = simulate(pair());
    expectFigure('Gear pair under a torque: input angle', 'Closed form', run.last('in', 'rz.position'), 5, {
      absolute: 5e-10,
    });
    expect(run.last('out', 'rz.position')).toBeCloseTo(-5 / 3, 9);
    expect(run.last('mesh', 'force')).toBeCloseTo(-3, 9);
    expect(energyDrift(run)).toBeLessThan(1e-9);
  });

  test('its output waits for the backlash to close', () => {
    const run = simulate({
      ...pair({ spring: { stiffness: 1e4, backlash: 0.2 } }),
      analysis: { endTime: 0.3, timeStep: 1e-4 },
    });
    const output = run.of('out', 'rz.position');
    expectFigure(
      'Gear pair with backlash: time of first contact',
      'Closed form',
      run.time[output.findIndex((angle) => angle < 0)],
      Math.sqrt(0.03),
      { absolute: 0.0005 },
    );
    expect(energyDrift(run)).toBeLessThan(0.01);
  });

  test('a rack drives its pinion as it falls', () => {
    const run = simulate({
      gravity: [0, 0, -G],
      triads: [wheel('pinion', 0.1), at('rack', [1, 0, 0], { mass: 5 })],
      joints: [joint('axle', 'revolute', undefined, 'pinion'), joint('guide', 'slider', undefined, 'rack')],
      transmissions: [{ id: 'teeth', kind: 'rackAndPinion', input: 'axle', output: 'guide', ratio: 0.2 }],
    });
    expectFigure(
      'Rack that drives its pinion: fall',
      'Closed form',
      run.last('rack', 'position.z'),
      (-G * 5) / (5 + 2.5) / 2,
      { absolute: 5e-10 },
    );
    expect(energyDrift(run)).toBeLessThan(1e-9);
  });

  test.each(['revolute', 'cylindric'])('a nut spins down a screw on a %s joint', (kind) => {
    const rail = [at('top', [0, 0, -9], { grounded: true }), at('foot', [0, 0, 1], { grounded: true })];
    const guide = kind === 'revolute' ? { axialFreedom: true } : { track: ['top', 'foot'] };
    const run = simulate({
      gravity: [0, 0, -G],
      triads: [...rail, wheel('nut', 0.1)],
      joints: [{ id: 'thread', kind, follower: 'nut', ...guide }],
      transmissions: [{ id: 'screw', kind: 'screw', joint: 'thread', ratio: 0.1 }],
    });
    expectFigure(`Nut on a screw, ${kind} joint: fall`, 'Closed form', run.last('nut', 'position.z'), -G / 11 / 2, {
      absolute: 5e-10,
    });
    expect(run.last('thread', 'rz.position')).toBeCloseTo((-10 * G) / 11 / 2, 8);
    expect(energyDrift(run)).toBeLessThan(1e-9);
  });

  test('two motors on one gear train are refused', () => {
    const model = pair();
    for (const motor of model.joints) motor.dofs = { rz: speed(1) };
    expect(() => simulate(model)).toThrow(/Rz of joint 'out' is geared to Rz of joint 'in'/);
  });
});
