import { describe, expect, it } from 'vitest';
import { Simulation } from '../../solver/analysis/stepping/simulation';
import { material, meshOf } from '../fe/fixtures';
import { expectFigure, expectWorst } from '../verification/figures';
import { beam, FULL, member, prepare, relativeError, rubberBar, run, strip, wuTiso } from './support';

const STEEL = material(2e11, 0, 7800);
const SECTION = { area: 5e-4, inertia: (0.05 * 0.01 ** 3) / 12, across: (0.01 * 0.05 ** 3) / 12 };
const EI = 2e11 * SECTION.inertia;

function cantilever(type, cells, length = 1) {
  return type === 'beam2' ? beam(cells[0], length, SECTION, STEEL) : strip(type, cells, [length, 0.01, 0.05], STEEL);
}

function loaded(mesh, dofs, part = {}, length = 1, loadSteps = 10) {
  return run(
    member(mesh, length, { ...FULL, ...part }, { tip: { dofs }, analysis: { kind: 'static', loadSteps } }),
    mesh,
  );
}

describe('a full nonlinear cantilever', () => {
  /** PL²/EI, with the shortening and the deflection from elliptic integrals. */
  const ELASTICA = [
    [1, 0.05643, 0.30172],
    [2, 0.16064, 0.49346],
    [5, 0.38763, 0.71379],
    [10, 0.555, 0.81061],
  ];

  it.each([
    ['beam2', [16]],
    ['tri3', [16, 1]],
    ['quad8', [10, 1]],
    ['hex8', [30, 1, 1]],
  ])('of %s follows the elastica', (type, cells) => {
    const { history, problems } = loaded(cantilever(type, cells), { ty: { load: 10 * EI } });
    const [factors, x, y] = [history(undefined, 'time'), history('tip', 'position.x'), history('tip', 'position.y')];
    const rows = ELASTICA.map(([load]) => factors.findIndex((factor) => Math.abs(10 * factor - load) < 1e-9));
    expectWorst(
      `Full cantilever of ${type}, to PL²/EI = 10: shortening and deflection`,
      'Elliptic integrals',
      rows.flatMap((row) => [1 - x[row], y[row]]),
      ELASTICA.flatMap(([, ...tip]) => tip),
      0.005,
    );
    expect(problems).toEqual([]);
  });

  it('of shells rolls into a circle under an end moment', () => {
    const { last } = loaded(cantilever('quad4', [16, 1], 2), { rz: { load: Math.PI * EI } }, {}, 2);
    const gap = Math.hypot(last('tip', 'position.x'), last('tip', 'position.y'));
    expectFigure('Full shell strip rolled up by an end moment: gap', 'A circle', gap, 0, { absolute: 1e-9 });
    expect(last('part', 'strainEnergy') / (Math.PI ** 2 * EI)).toBeCloseTo(1, 8);
  });

  it('in plane stress closes at the moment of a Saint Venant-Kirchhoff strip, which is 1.1% below that of a beam', () => {
    const mesh = strip('quad4', [64, 2], [2, 0.01, 0.05], material(2e11, 0.3));
    for (const element of mesh.elements) element.bendingRatio = 0;
    const fixed = { support: 'fixed' };
    const { last } = loaded(mesh, { ry: { load: 64730 }, ty: fixed, rx: fixed, rz: fixed }, {}, 2, 16);
    expect(Math.abs(2 * Math.asin(last('tip', 'quaternion.y'))) / (2 * Math.PI)).toBeLessThan(0.005);
    expect(Math.hypot(last('tip', 'position.x'), last('tip', 'position.z'))).toBeLessThan(0.02);
  });

  it('bends alike in every formulation, and through either spider', () => {
    const mesh = cantilever('hex8', [12, 1, 1]);
    const tip = (formulation, spider) =>
      loaded({ ...mesh, spider }, { ty: { load: EI } }, { nonlinear: { formulation } }, 1, 3).last('tip', 'position.y');
    const total = tip('totalLagrangian');
    for (const formulation of ['bodyFrame', 'elementFrame']) expect(tip(formulation)).toBeCloseTo(total, 9);
    expect(tip('corotational') / total).toBeCloseTo(1, 2);
    expect(tip('totalLagrangian', 'spreading') / total).toBeCloseTo(1, 2);
  });

  it('takes a load case of its mesh as it takes a load on a triad, and scales its stiffness', () => {
    const mesh = cantilever('beam2', [8]);
    const direct = loaded(mesh, { ty: { load: EI } }, {}, 1, 3);
    mesh.loadCases = [{ id: 7, nodal: [{ node: 8, force: [0, EI, 0], moment: [0, 0, 0] }], pressures: [] }];
    const fromMesh = loaded(mesh, {}, { loadCases: [{ id: 7, scale: 2 }], stiffnessScale: 2 }, 1, 3);
    expect(fromMesh.last('tip', 'position.y')).toBeCloseTo(direct.last('tip', 'position.y'), 9);
    expect(fromMesh.last('root', 'force.y') / EI).toBeCloseTo(-2, 6);
    expect(fromMesh.last('part', 'coordinate.49')).toBeCloseTo(direct.last('tip', 'position.y'), 9);
  });

  it('warns that a load case is no input of a frequency response', () => {
    const mesh = cantilever('beam2', [2]);
    mesh.loadCases = [{ id: 7, nodal: [{ node: 2, force: [0, 1, 0], moment: [0, 0, 0] }], pressures: [] }];
    const part = { ...FULL, loadCases: [{ id: 7, scale: { source: 'wind' } }] };
    const project = member(mesh, 1, part, {
      tip: { dofs: { ty: { load: 1, excites: true } } },
      functions: [{ id: 'wind', kind: 'expression', expression: 'x' }],
      analysis: { kind: 'frequencySweep', frequency: { points: 2 } },
    });
    expect(run(project, mesh).problems.map(({ object }) => object)).toEqual(['wind']);
  });

  it('has the first frequency of a cantilever', () => {
    const mesh = cantilever('quad4', [20, 1]);
    const { history } = run(member(mesh, 1, FULL, { analysis: { endTime: 0, modes: { count: 1 } } }), mesh);
    const exact = (1.8751 ** 2 / (2 * Math.PI)) * Math.sqrt(EI / (7800 * SECTION.area));
    expect(history(undefined, 'mode.1.frequency')[0] / exact).toBeCloseTo(1, 2);
  });
});

it('two bars snap through at the load of the von Mises truss', () => {
  const bar = { type: 'rod2', material: material(1e6, 0.3), area: 1, torsionConstant: 0 };
  const mesh = meshOf(
    [
      [0, 0, 0],
      [1, 0.2, 0],
      [2, 0, 0],
    ],
    [
      { ...bar, nodes: [0, 1] },
      { ...bar, nodes: [1, 2] },
    ],
  );
  const project = member(mesh, 2, FULL, { tip: { grounded: true }, analysis: { kind: 'static', loadSteps: 8 } });
  project.triads.push({
    id: 'top',
    position: [1, 0.2, 0],
    dofs: { tz: { support: 'fixed' }, ty: { motion: { of: 'displacement', value: -0.4 } } },
  });
  project.parts[0].attachments.push({ triad: 'top' });
  const { history } = run(project, mesh);
  const exact = history('top', 'position.y').map((y) => (1e6 * y * (y * y - 0.04)) / 1.04 ** 1.5);
  expect(relativeError(history('top', 'ty.reaction'), exact)).toBeLessThan(1e-9);
});

describe('a full nonlinear part in motion', () => {
  it('gives the first peak of the Wu-Tiso cantilever', () => {
    const { history } = run(...wuTiso(FULL));
    const y = history('tip', 'position.y');
    const peak = y.indexOf(Math.max(...y));
    expectFigure(
      'Full cantilever under a sudden load: first peak',
      "Wu and Tiso's case, solved apart",
      y[peak],
      11.26,
      { relative: 0.005 },
    );
    expect(Math.abs(history(undefined, 'time')[peak] - 0.426)).toBeLessThan(0.005);
    expect(Math.abs((100 - history('tip', 'position.x')[peak]) / 1.21 - 1)).toBeLessThan(0.02);
  });

  it('swings as the rubber bar does', () => {
    const { history } = run(...rubberBar(FULL));
    const [x, y] = [history('tip', 'position.x'), history('tip', 'position.y')];
    expect(Math.hypot(x[25] - 0.885, y[25] + 0.31)).toBeLessThan(0.003);
    expect(Math.hypot(x[50] + 0.233, y[50] + 0.919)).toBeLessThan(0.003);
  });

  const soft = material(2e7, 0.3, 1000);
  const tumbling = (mesh, part, endTime = 0.2) =>
    member(
      mesh,
      1,
      { ...FULL, ...part },
      {
        root: { dofs: { ty: { load: { source: 'kick' } }, rx: { load: { source: 'kick', scale: 0.02 } } } },
        functions: [{ id: 'kick', kind: 'expression', expression: 'x < 0.1 ? 30 * sin(pi * x / 0.1)^2 : 0' }],
        analysis: { endTime, timeStep: 0.002, integrator: { kind: 'generalizedAlpha', spectralRadius: 0.95 } },
      },
    );

  it.each([
    ['quad4', [6, 1], { stiffnessFactor: 0.005 }],
    ['hex8', [6, 1, 1], { stiffnessFactor: 0.005, massFactor: 2 }],
  ])('of %s keeps the account of its energy and momentum', (type, cells, damping) => {
    const mesh = strip(type, cells, [1, 0.04, 0.1], soft);
    const { last } = run(tumbling(mesh, { damping }), mesh);
    expect(last('part', 'energyLoss')).toBeGreaterThan(0.05 * last(undefined, 'inputEnergy'));
    expect(Math.abs(last(undefined, 'energyCheckSum') / last(undefined, 'inputEnergy'))).toBeLessThan(0.002);
    if (damping.massFactor) return;
    expect(last(undefined, 'momentum.y')).toBeCloseTo(1.5, 4);
    expect(4 * last('part', 'velocity.y')).toBeCloseTo(1.5, 4);
  });

  it('goes on from a saved state as if it had never stopped', () => {
    const mesh = strip('quad4', [4, 1], [1, 0.04, 0.1], soft);
    const project = tumbling(mesh, { damping: { stiffnessFactor: 0.005 } });
    const [first, second] = [0, 1].map(() => new Simulation(project, prepare(project, mesh).inputs));
    first.start();
    for (let step = 0; step < 20; step++) first.advance();
    second.restore(first.save());
    for (let step = 0; step < 10; step++) for (const simulation of [first, second]) simulation.advance();
    expect(relativeError([...second.system.coordinates.position], first.system.coordinates.position)).toBeLessThan(
      1e-7,
    );
  });
});
