import { feParts, partRecipe } from '../../solver/analysis/inputs/part';
import { attachTriads, reduceByRecipe } from '../../solver/analysis/inputs/part-reduction';
import { runAnalysis } from '../../solver/analysis/run';
import { parseProject } from '../../solver/formats/project';
import { quantityReader } from '../../solver/model/quantities';
import { Columns } from '../../solver/model/result-layout';
import { beamMesh, grid, material } from '../fe/fixtures';

/** The parts of a project whose FE parts all have the given mesh. */
export function prepare(project, mesh) {
  const reduced = new Map();
  const superelements = new Map(
    feParts(project).map((part) => {
      const recipe = partRecipe(project, '', part);
      const attached = attachTriads(mesh, recipe);
      if (recipe.nonlinear === 'full') return [part.id, attached];
      reduced.set(part.id, { ...reduceByRecipe(attached, recipe), ...attached });
      return [part.id, reduced.get(part.id).superelement];
    }),
  );
  return { inputs: { superelements, tables: new Map() }, reduced };
}

export function run(project, mesh, { inputs, reduced } = prepare(project, mesh)) {
  const [rows, problems] = [[], []];
  let columns;
  runAnalysis(project, inputs, {
    start: (layout) => (columns = new Columns(layout)),
    row: (values) => rows.push(values.slice()),
    problem: (problem) => problems.push(problem),
  });
  const history = (object, quantity, rest = {}) =>
    rows.map(quantityReader(project, { object, quantity, ...rest }, (id, field) => columns.find(id, field)));
  return { history, problems, rows, columns, reduced, last: (...quantity) => history(...quantity).at(-1) };
}

/** A part between the triads "root", at the origin, and "tip". Each takes the whole of its end of the mesh. */
export function member(mesh, length, part, { root = { grounded: true }, tip = {}, ...rest }) {
  const attach = (triad, u) => {
    const nodes = mesh.where?.((at) => at === u).map((node) => mesh.nodeIds[node]);
    return nodes ? { triad, spider: { kind: mesh.spider ?? 'rigid', nodes } } : { triad };
  };
  return parseProject({
    format: 'limber',
    version: 1,
    units: { length: 'm', mass: 'kg' },
    gravity: [0, 0, 0],
    triads: [
      { id: 'root', position: [0, 0, 0], ...root },
      { id: 'tip', position: [length, 0, 0], ...tip },
    ],
    parts: [
      {
        kind: 'fe',
        id: 'part',
        mesh: { kind: 'file', path: 'part.bdf' },
        attachments: [attach('root', 0), attach('tip', 1)],
        ...part,
      },
    ],
    ...rest,
  });
}

export const FULL = { deformation: 'fullNonlinear' };

export function reducedTo(modes, derivatives, frame = 'meanAxis', method = 'craig-bampton') {
  return { deformation: 'nonlinearReduced', reduction: { modes, method }, nonlinear: { derivatives, frame } };
}

/** Along x, thin along y and wide along z, so that it bends in the x-y plane. */
export function strip(type, cells, [length, thickness, width], stuff) {
  const isShell = /tri|quad/.test(type);
  const place = isShell
    ? (u, v) => [length * u, 0, width * (v - 0.5)]
    : (u, v, w) => [length * u, thickness * (v - 0.5), width * (w - 0.5)];
  return grid(type, cells, place, { material: stuff, thickness });
}

/** A beam without shear deformation. */
export function beam(count, length, { area, inertia, across = inertia }, stuff) {
  const section = {
    area,
    inertiaY: across,
    inertiaZ: inertia,
    torsionConstant: 2 * inertia,
    shearAreaY: 0,
    shearAreaZ: 0,
    shearCentre: [0, 0],
  };
  return beamMesh(count, length, { material: stuff, section });
}

/** The spin-up beam of Wu, 2018, 4.4.1: EA = 2.8e7, EI = 1.4e4 and ρA = 1.2, as a rectangle where it has a section. */
export function spinUpMesh(type, cells) {
  const [thickness, width] = [Math.sqrt(0.006), 0.2];
  const area = thickness * width;
  const stuff = material(2.8e7 / area, 0, 1.2 / area);
  if (type === 'beam2') return beam(cells[0], 10, { area, inertia: area / 2000 }, stuff);
  return strip(type, cells, [10, thickness, width], stuff);
}

/** Wu, 2018, (4.39), about z. */
export function spinUp(mesh, part, analysis = {}) {
  const fixed = Object.fromEntries(['tx', 'ty', 'tz', 'rx', 'ry'].map((dof) => [dof, { support: 'fixed' }]));
  return member(mesh, 10, part, {
    root: { dofs: { ...fixed, rz: { motion: { of: 'velocity', value: { source: 'speed' } } } } },
    functions: [
      { id: 'speed', kind: 'expression', expression: 'x < 15 ? 0.4 * (x - 7.5 / pi * sin(2 * pi * x / 15)) : 6' },
    ],
    analysis: { endTime: 20, timeStep: 0.02, ...analysis },
  });
}

export const IN_HUB = { relativeTo: 'root', axes: 'root' };

export function relativeError(actual, expected) {
  const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return largest(actual.map((value, k) => value - expected[k])) / largest(expected);
}

/** Wu and Tiso, 2014, 4.1. */
export function wuTiso(part) {
  const mesh = beam(20, 100, { area: 70, inertia: 585, across: 5850 }, material(16000, 0.3, 0.0078));
  const project = member(mesh, 100, part, {
    tip: { dofs: { ty: { load: { source: 'force' } } } },
    functions: [{ id: 'force', kind: 'expression', expression: '2500 * sin(9.5 * x)' }],
    analysis: { endTime: 0.8, timeStep: 0.004 },
  });
  return [project, mesh];
}

/** Wu, 2018, 4.4.2. */
export function rubberBar(part, endTime = 0.5) {
  const section = { area: Math.PI * 0.005 ** 2, inertia: (Math.PI * 0.005 ** 4) / 4 };
  const mesh = beam(30, 1, section, material(5e6, 0.3, 1100));
  const project = member(mesh, 1, part, {
    root: {},
    joints: [{ kind: 'revolute', id: 'pin', follower: 'root' }],
    gravity: [0, -9.81, 0],
    analysis: { endTime, timeStep: 0.002, outputInterval: 0.01 },
  });
  return [project, mesh];
}

/** Two plates of different thickness, joined edge to edge and clamped at their far ends, under a pulse of pressure. */
export function twoPlates(part) {
  const mesh = strip('quad4', [16, 4], [0.8, 0.002, 0.2], material(7e10, 0.33, 2700));
  mesh.elements.forEach((element, index) => (element.thickness = index < 32 ? 0.002 : 0.003));
  const all = [...mesh.elements.keys()];
  mesh.elementSets.set('thin', all.slice(0, 32)).set('thick', all.slice(32));
  const project = member(mesh, 0.8, part, {
    tip: { grounded: true },
    gravity: [0, -200, 0],
    gravityScale: { source: 'pulse' },
    functions: [{ id: 'pulse', kind: 'expression', expression: 'x < 0.03 ? sin(pi * x / 0.03)^2 : 0' }],
    analysis: { endTime: 0.05, timeStep: 0.0005 },
  });
  return [project, mesh];
}
