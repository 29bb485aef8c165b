import { describe, expect, it } from 'vitest';
import { tangentFactors } from '../../solver/analysis/stepping/system-solver';
import { verifyPart } from '../../solver/analysis/verify';
import { PolynomialForces } from '../../solver/mechanism/bodies/polynomial-forces';
import { STRAIN, Step } from '../../solver/mechanism/core/element';
import { StateStore } from '../../solver/mechanism/core/state-store';
import { Runtime } from '../../solver/mechanism/kernels/runtime';
import { checkProject } from '../../solver/model/check';
import { recoveryOf } from '../../solver/post/recovery';
import { applyRows, termValues } from '../../solver/reduction/recovery';
import { decodeReducedPart, encodeReducedPart } from '../../solver/reduction/reduced-part-codec';
import { distance, grid, largest, material } from '../fe/fixtures';
import { expectFigure } from '../verification/figures';
import {
  FULL,
  IN_HUB,
  member,
  prepare,
  reducedTo,
  relativeError,
  rubberBar,
  run,
  spinUp,
  spinUpMesh,
  strip,
  twoPlates,
  wuTiso,
} from './support';

const STEEL = material(2e11, 0, 7800);
const EI = (2e11 * 0.05 * 0.01 ** 3) / 12;
const steelStrip = (type, cells) => strip(type, cells, [1, 0.01, 0.05], STEEL);
const bent = (mesh, part, load = EI) =>
  member(mesh, 1, part, { tip: { dofs: { ty: { load } } }, analysis: { kind: 'static', loadSteps: 3 } });

function verify(project, mesh, until) {
  const { inputs, reduced } = prepare(project, mesh);
  const part = reduced.get('part');
  return verifyPart(project, inputs, { part: project.parts[0], mesh: part, reduced: part, until, clock: () => 0 });
}

describe('the spin-up beam', () => {
  const tipOf = (mesh, part) => {
    const { history, problems } = run(spinUp(mesh, part, { timeStep: 0.04 }), mesh);
    const steady = history('tip', 'position.x', IN_HUB).at(-1) - 10;
    return { least: Math.min(...history('tip', 'position.y', IN_HUB)), steady, problems };
  };

  it.each([
    ['beam2', [20], 'meanAxis', 'craig-bampton'],
    ['quad4', [20, 1], 'nodalFixed', 'craig-bampton'],
    ['quad4', [20, 1], 'meanAxis', 'rubin'],
    ['hex8', [20, 1, 1], 'meanAxis', 'craig-bampton'],
  ])('of %s %j is right in the %s frame, reduced by %s', (type, cells, frame, method) => {
    const { least, steady, problems } = tipOf(spinUpMesh(type, cells), reducedTo(4, 6, frame, method));
    const name = `Spin-up beam of ${type}, by ${method} in the ${frame} frame`;
    expectFigure(`${name}: lag`, "Simo and Vu-Quoc's case, solved apart", least, -0.574, { relative: 0.02 });
    expectFigure('The same: steady stretch', 'A spinning rod', steady, 5.143e-4, { relative: 0.05 });
    expect(problems.filter(({ switchTo }) => switchTo)).toEqual([]);
  });

  it('is wrong with a linear basis of the same size, which says so', () => {
    const { least, problems } = tipOf(spinUpMesh('beam2', [20]), { reduction: { modes: 10 } });
    expect(least / -0.574).toBeGreaterThan(1.1);
    expect(problems).toContainEqual(expect.objectContaining({ object: 'part', switchTo: 'nonlinearReduced' }));
  });
});

it("a linear part warns from a tenth of Euler's load", () => {
  const mesh = steelStrip('quad4', [20, 1]);
  const switchesAt = (share) => {
    const tip = { dofs: { tx: { load: share * Math.PI ** 2 * EI } } };
    const project = member(mesh, 1, { reduction: { modes: 4 } }, { tip, analysis: { kind: 'static', loadSteps: 1 } });
    return run(project, mesh).problems.flatMap(({ switchTo }) => switchTo ?? []);
  };
  expect([-0.11, -0.09, 0.09, 0.11].map(switchesAt)).toEqual([['nonlinearReduced'], [], [], ['nonlinearReduced']]);
});

describe('a nonlinear reduced part', () => {
  it.each([
    ['quad4', [20, 2]],
    ['tri6', [10, 1]],
    ['hex20', [16, 1, 1]],
    ['tet10', [16, 1, 1]],
  ])('of %s follows the elastica to PL²/EI = 1, even with no derivative as a coordinate', (type, cells) => {
    const mesh = steelStrip(type, cells);
    const { last } = run(bent(mesh, reducedTo(4, 0)), mesh);
    expectFigure(
      `Reduced cantilever of ${type} at PL²/EI = 1: deflection`,
      'Elliptic integrals',
      last('tip', 'position.y'),
      0.30172,
      { relative: 0.01 },
    );
    expect(Math.abs((1 - last('tip', 'position.x')) / 0.05643 - 1)).toBeLessThan(0.02);
  });

  it.each(['meanAxis', 'nodalFixed'])(
    'follows it in the %s frame while the material turns by a radian there',
    (frame) => {
      const mesh = steelStrip('quad4', [20, 1]);
      const [load, deflection, shortening] = frame === 'meanAxis' ? [10, 0.81061, 0.555] : [5, 0.71379, 0.38763];
      const { last, problems } = run(bent(mesh, reducedTo(10, 4, frame), load * EI), mesh);
      expectFigure(
        `Reduced cantilever in the ${frame} frame at PL²/EI = ${load}: deflection`,
        'Elliptic integrals',
        last('tip', 'position.y'),
        deflection,
        { relative: 0.003 },
      );
      expect(Math.abs((1 - last('tip', 'position.x')) / shortening - 1)).toBeLessThan(0.003);
      expect(problems.filter(({ switchTo }) => switchTo)).toEqual([]);
    },
  );

  const held = (...dofs) => Object.fromEntries(dofs.map((dof) => [dof, { support: 'fixed' }]));
  const section = (place, thickness) =>
    grid('quad4', [16, 4], place, { material: material(2e11, 0.3, 7800), thickness });
  const twisted = (angle, camber) => (u, v) => {
    const [across, up] = [0.05 * (v - 0.5), 0.05 * camber * ((v - 0.5) ** 2 - 1 / 12)];
    const [cosine, sine] = [Math.cos(angle * u), Math.sin(angle * u)];
    return [u, up * cosine - across * sine, across * cosine + up * sine];
  };
  const compared = (mesh, dofs, root = { grounded: true }) => {
    const [full, reduced] = [FULL, reducedTo(10, 2)].map((part) =>
      run(member(mesh, 1, part, { root, tip: { dofs }, analysis: { kind: 'static', loadSteps: 4 } }), mesh),
    );
    const motion = ({ last }) => [last('tip', 'position.x') - 1, last('tip', 'position.y'), last('tip', 'position.z')];
    const warnings = reduced.problems.filter(({ switchTo }) => switchTo === 'fullNonlinear');
    return { error: relativeError(motion(reduced), motion(full)), warnings };
  };
  const RIGHT = { error: expect.closeTo(0, 1.7), warnings: [] };

  it('follows the full mesh of a curved leaf whose span shortens by a third, and of a twisted strip', () => {
    const leaf = grid('quad4', [24, 1], (u, v) => [u, 0.6 * u * (1 - u), 0.05 * (v - 0.5)], {
      material: STEEL,
      thickness: 0.01,
    });
    const pinned = { dofs: held('tx', 'ty', 'tz', 'rx', 'ry') };
    expect(compared(leaf, { tx: { load: -7 * EI }, ...held('ty', 'tz') }, pinned)).toEqual(RIGHT);
    expect(compared(section(twisted(1.2, 0), 0.01), { ty: { load: 5 * EI } })).toEqual(RIGHT);
  });

  it('takes no spreading spider for a wall that flattens', () => {
    const mesh = { ...steelStrip('hex8', [20, 2, 2]), spider: 'spreading' };
    expect(run(bent(mesh, reducedTo(6, 2), 5 * EI), mesh).problems.filter(({ switchTo }) => switchTo)).toEqual([]);
  });

  it('warns of a cambered blade that flattens as it bends, which it misses', () => {
    const { error, warnings } = compared(section(twisted(0.4, 0.4), 0.002), { ty: { load: 0.08 * EI } });
    expect(error).toBeGreaterThan(0.02);
    expect(warnings).toEqual([expect.objectContaining({ message: expect.stringMatching(/flatten/) })]);
  });

  it('warns of a strip that curls by three radians', () => {
    const mesh = steelStrip('quad4', [12, 1]);
    const project = member(mesh, 1, reducedTo(6, 2), {
      tip: { dofs: { rz: { load: 3 * EI } } },
      analysis: { kind: 'static' },
    });
    expect(run(project, mesh).problems).toContainEqual(expect.objectContaining({ switchTo: 'fullNonlinear' }));
  });

  it('follows the full mesh of the Wu-Tiso cantilever, in deflection and in shortening', () => {
    const [full, reduced] = [FULL, reducedTo(12, 5)].map((part) => run(...wuTiso(part)).history);
    const shortening = (history) => history('tip', 'position.x').map((x) => 100 - x);
    expect(relativeError(reduced('tip', 'position.y'), full('tip', 'position.y'))).toBeLessThan(0.03);
    expect(relativeError(shortening(reduced), shortening(full))).toBeLessThan(0.03);
  });

  it('needs fewer derivatives when a linear run chooses them', () => {
    const [all, bySoftness, byInteraction] = [[20], [1], [1, 'interaction']].map(([derivatives, selection]) =>
      run(...wuTiso({ ...reducedTo(6), nonlinear: { derivatives, selection } })).history('tip', 'position.y'),
    );
    expect(relativeError(byInteraction, all)).toBeLessThan(relativeError(bySoftness, all) / 3);
  });

  it('follows that of the rubber bar, which curls by over a radian, for a whole swing', () => {
    const [full, reduced] = [FULL, reducedTo(10, 10)].map((part) => run(...rubberBar(part, 1)));
    expect(reduced.problems).toEqual([]);
    for (const axis of ['position.x', 'position.y'])
      expect(distance(reduced.history('tip', axis), full.history('tip', axis))).toBeLessThan(0.015);
  });

  it('follows that of two clamped plates, where a linear part is far off', () => {
    const { displacementError, loadError } = verify(...twoPlates(reducedTo(12, 5)), 0.05);
    expect(Math.max(displacementError, loadError)).toBeLessThan(0.03);
    expect(verify(...twoPlates({ reduction: { modes: 17 } }), 0.02).displacementError).toBeGreaterThan(1);
  });

  it('warns when the plates have too few modes for their stretching, and not when they have enough', () => {
    const messages = (modes) => run(...twoPlates(reducedTo(modes, 5))).problems.map(({ message }) => message);
    expect(messages(3)).toEqual([expect.stringMatching(/too few internal modes.*limber verify/)]);
    expect(messages(8)).toEqual([]);
  });

  it('follows that of a plate on a single triad, and warns once its one mode is too few', () => {
    const mesh = grid('quad4', [6, 6], (u, v) => [0.4 * u, 0, 0.5 * v], { material: STEEL, thickness: 0.002 });
    const nodes = mesh.where((u, v) => u % 1 === 0 || v % 1 === 0).map((node) => mesh.nodeIds[node]);
    const part = { ...reducedTo(1, 8), attachments: [{ triad: 'root', spider: { kind: 'rigid', nodes } }] };
    const triads = [{ id: 'root', position: [-0.01, 0, 0], grounded: true }];
    const under = (g) => member(mesh, 1, part, { triads, gravity: [0, -g, 0], analysis: { kind: 'static' } });
    expect(run(under(100), mesh).problems).toEqual([]);
    // The first mode alone gives the sag of a clamped plate to about 5%.
    expect(verify(under(100), mesh).displacementError).toBeLessThan(0.08);
    expect(run(under(5000), mesh).problems[0].message).toMatch(/too few internal modes/);
  });

  it('warns when a point load dents a plate in shapes that it does not follow', () => {
    const mesh = grid('quad4', [8, 8], (u, v) => [0.4 * u, 0, 0.5 * v], { material: STEEL, thickness: 0.002 });
    const ids = (test) => mesh.where(test).map((node) => mesh.nodeIds[node]);
    const attachments = [
      { triad: 'root', spider: { kind: 'rigid', nodes: ids((u, v) => u % 1 === 0 || v % 1 === 0) } },
      { triad: 'tip', node: ids((u, v) => u === 0.5 && v === 0.5)[0] },
    ];
    const triads = [
      { id: 'root', position: [-0.01, 0, 0], grounded: true },
      { id: 'tip', position: [0.2, 0, 0.25], dofs: { ty: { load: 4000 } } },
    ];
    const [full, few, many] = [FULL, reducedTo(12, 8), reducedTo(20, 8)].map((part) =>
      run(member(mesh, 1, { ...part, attachments }, { triads, analysis: { kind: 'static', loadSteps: 12 } }), mesh),
    );
    const error = (result) => Math.abs(result.last('tip', 'position.y') / full.last('tip', 'position.y') - 1);
    expect(error(few)).toBeLessThan(0.03);
    expect(few.problems).toEqual([]);
    expect(error(many)).toBeGreaterThan(0.05);
    expect(many.problems[0].message).toMatch(/more ways to bend.*fewer internal modes/);
  });

  it('follows it too when each plate is a substructure, and their interface is reduced at system level', () => {
    const substructures = { cutoffFrequency: 4000, sets: ['thin', 'thick'], interfaceReduction: 'system-level' };
    const part = { ...reducedTo(12, 5), reduction: { modes: 12, substructures } };
    const { displacementError, loadError } = verify(...twoPlates(part), 0.05);
    expect(Math.max(displacementError, loadError)).toBeLessThan(0.03);
  });

  // The larger deformation turns some regions past the angle where sine and cosine go on straight.
  it.each([0.3, 1.2])('has the forces and the tangent that its energy gives, at amplitudes of %d', (amplitude) => {
    const mesh = section(twisted(1, 0.3), 0.01);
    const { superelement, secondOrder } = prepare(bent(mesh, reducedTo(4, 3)), mesh).reduced.get('part');
    const { size, stiffness, nonlinear } = superelement;
    const runtime = new Runtime();
    const law = new PolynomialForces(nonlinear, stiffness, 0, { runtime, store: new StateStore() });
    const amplitudes = Float64Array.from({ length: nonlinear.shapeCount }, (_, k) => amplitude / (k + 1) ** 2);
    const d = applyRows(secondOrder.shapes, amplitudes, runtime.doubles(size));
    d.forEach((_, i) => (d[i] += 1e-4 * Math.sin(5 * i * i)));
    const evaluate = () => {
      const [forces, ledger] = [runtime.doubles(size), new Float64Array(5)];
      law.update(d);
      law.addForces(forces, d);
      law.commit(new Step(), ledger, d);
      return { forces, energy: ledger[STRAIN] };
    };
    const [{ forces }, tangent, h] = [evaluate(), new Float64Array(size * size), 1e-6];
    law.addTangent(tangent, tangentFactors({ stiffness: 1, geometric: 1 }));
    for (let i = 0; i < size; i++) {
      const [after, before] = [h, -2 * h, h].map((step) => ((d[i] += step), evaluate()));
      expect(Math.abs((after.energy - before.energy) / (2 * h) - forces[i])).toBeLessThan(1e-6 * largest(forces));
      const change = after.forces.map((force, k) => (force - before.forces[k]) / (2 * h));
      expect(distance(change, tangent.subarray(i * size, (i + 1) * size))).toBeLessThan(1e-6 * largest(tangent));
    }
  });

  it('is damped as its full mesh is, and books the loss', () => {
    const [full, reduced] = [FULL, reducedTo(8, 8)].map((part) =>
      run(...wuTiso({ ...part, damping: { stiffnessFactor: 0.02 } })),
    );
    expect(relativeError(reduced.history('tip', 'position.y'), full.history('tip', 'position.y'))).toBeLessThan(0.01);
    expect(Math.abs(reduced.last('part', 'energyLoss') / full.last('part', 'energyLoss') - 1)).toBeLessThan(0.03);
    expect(Math.abs(reduced.last(undefined, 'energyCheckSum') / reduced.last('part', 'energyLoss'))).toBeLessThan(
      0.002,
    );
  });

  it.each(['softness', 'interaction'])(
    'recovers the stress of a bent cantilever, with derivatives chosen by %s',
    (selection) => {
      const mesh = steelStrip('quad4', [20, 1]);
      const part = { ...reducedTo(4), nonlinear: { derivatives: 1, selection } };
      const { rows, columns, reduced, last } = run(bent(mesh, part, 0.7 * EI), mesh);
      const stored = decodeReducedPart(new Uint8Array(Buffer.concat(encodeReducedPart(reduced.get('part')))));
      const recovery = recoveryOf(reduced.get('part').mesh, stored).around(mesh.elements);
      const values = termValues(recovery.terms, rows.at(-1).subarray(columns.find('part', 'coordinate.0')));
      const { matrix } = recovery.stress(mesh.elements[0]);
      const stresses = applyRows(matrix, values, new Float64Array(48));
      const [top, bottom] = [stresses[0], stresses[6]];
      const bending = (0.7 * EI * last('tip', 'position.x') * 6) / (0.05 * 0.01 ** 2);
      expect(Math.abs(Math.abs(top - bottom) / 2 / bending - 1)).toBeLessThan(0.01);
      // The strain of the slope alone would be a stress of several times the bending stress.
      expect(Math.abs(top + bottom) / 2 / bending).toBeLessThan(0.002);
    },
  );

  it('refuses damping by mode', () => {
    const project = bent(steelStrip('quad4', [2, 1]), {
      ...reducedTo(2, 2),
      damping: { modes: [{ stiffnessFactor: 1 }] },
    });
    expect(
      checkProject(project)
        .map(({ message }) => message)
        .join(),
    ).toMatch(/cannot damp its modes/);
  });
});

describe('a linear part', () => {
  const warnings = (project, mesh) => run(project, mesh).problems.filter(({ switchTo }) => switchTo);
  const spinning = (mesh, axis, speed) =>
    member(
      mesh,
      1,
      { reduction: { modes: 6 } },
      {
        root: {},
        joints: [
          {
            kind: 'revolute',
            id: 'motor',
            follower: 'root',
            orientation: { z: axis },
            dofs: { rz: { motion: { of: 'velocity', value: speed } } },
          },
        ],
        analysis: { endTime: 0.005, timeStep: 0.0005 },
      },
    );

  it('warns when it bends by an eighth of its length, and not by a twentieth', () => {
    const mesh = steelStrip('quad4', [10, 1]);
    expect(warnings(bent(mesh, {}, 0.15 * EI), mesh)).toEqual([]);
    expect(warnings(bent(mesh, {}, 0.375 * EI), mesh)).toHaveLength(1);
  });

  it('warns when it is held at both ends and bends by half its thickness, unless one end slides', () => {
    const mesh = steelStrip('quad4', [10, 1]);
    const sagging = (share, tip) => {
      const gravity = [0, (share * 0.01 * 384 * EI) / (7800 * 5e-4), 0];
      return member(mesh, 1, { reduction: { modes: 4 } }, { tip, gravity, analysis: { kind: 'static', loadSteps: 1 } });
    };
    const sliding = {
      dofs: Object.fromEntries(['ty', 'tz', 'rx', 'ry', 'rz'].map((dof) => [dof, { support: 'fixed' }])),
    };
    expect(warnings(sagging(0.1, { grounded: true }), mesh)).toEqual([]);
    expect(warnings(sagging(0.5, { grounded: true }), mesh)).toHaveLength(1);
    expect(warnings(sagging(0.5, sliding), mesh)).toEqual([]);
  });

  it('does not warn of a stiff link or a shaft that spins fast', () => {
    const mesh = strip('hex8', [8, 1, 1], [1, 0.08, 0.08], STEEL);
    expect(warnings(spinning(mesh, [0, 0, 1], 100), mesh)).toEqual([]);
    expect(warnings(spinning(mesh, [1, 0, 0], 400), mesh)).toEqual([]);
    expect(warnings(spinning(mesh, [0, 0, 1], 400), mesh)).toHaveLength(1);
  });
});

it('gives up on a static load that wrings it far out of range, and names the load factor', () => {
  const mesh = steelStrip('quad4', [10, 1]);
  const tip = { dofs: { ty: { load: 0.01 * EI }, rx: { load: 10 * EI } } };
  const analysis = { kind: 'static', loadSteps: 5, newton: { maxIterations: 8 } };
  const project = member(mesh, 1, reducedTo(6, 6), { tip, analysis });
  expect(() => run(project, mesh)).toThrow(/No equilibrium could be found at load factor 0\.\d+\..*size and units/);
});
