import { runAnalysis } from '../../solver/analysis/run';
import { parseProject } from '../../solver/formats/project';
import { checkProject } from '../../solver/model/check';
import { quantityReader } from '../../solver/model/quantities';
import { Columns } from '../../solver/model/result-layout';

export const G = 9.81;
export const NO_DAMPING = { kind: 'hht', alpha: 0 };
export const STEEL = { id: 'steel', youngsModulus: 2e11, poissonsRatio: 0.3, density: 7800 };

export function projectOf(content) {
  const project = parseProject({ format: 'limber', version: 1, units: { length: 'm', mass: 'kg' }, ...content });
  const errors = checkProject(project).filter(({ severity }) => severity === 'error');
  if (errors.length) throw new Error(errors.map(({ message }) => message).join('\n'));
  return project;
}

export function inputsOf(superelements = {}) {
  return { superelements: new Map(Object.entries(superelements)), tables: new Map() };
}

/** Runs a model. `of(object, quantity)` gives a history; the object '' is the system. */
export function simulate(content, superelements = {}, options = {}) {
  const project = projectOf(content);
  const [rows, phases, modes, problems, checkpoints] = [[], [], [], [], []];
  let columns;
  const observer = {
    start: (layout) => (columns = new Columns(layout)),
    row: (values, phase) => rows.push(values.slice()) && phases.push(phase),
    modes: (set) => modes.push(set),
    problem: ({ message }) => problems.push(message),
    checkpoint: (time, state) => checkpoints.push({ time, state }),
  };
  runAnalysis(project, inputsOf(superelements), observer, options);
  const of = (object, quantity, more = {}) => {
    const read = quantityReader(project, { object: object || undefined, quantity, ...more }, (id, field) =>
      columns.find(id, field),
    );
    return rows.map(read);
  };
  const phaseOf = (object, field) => phases.map((row) => row[columns.find(object, field)]);
  const last = (...quantity) => of(...quantity).at(-1);
  return { of, last, phaseOf, time: rows.map((row) => row[0]), rows, modes, problems, checkpoints };
}

export function largest(values) {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** The greatest distance of a history from a function of time. */
export function miss(run, values, exact) {
  return largest(values.map((value, k) => value - exact(run.time[k], k)));
}

/** How far the energy check-sum strays, as a share of the largest term. */
export function energyDrift(run) {
  const terms = ['kineticEnergy', 'potentialEnergy', 'strainEnergy', 'inputEnergy', 'energyLoss'];
  const sums = run.of('', 'energyCheckSum');
  return miss(run, sums, () => sums[0]) / largest(terms.map((term) => largest(run.of('', term))));
}

/** A mass on a slider along z, whose DOF has the given settings. */
export function sled(mass, dof) {
  return {
    triads: [{ id: 'sled', position: [0, 0, 0], mass }],
    joints: [{ id: 'slide', kind: 'slider', follower: 'sled', dofs: { tz: dof } }],
  };
}

/** Triads t0 to tN and the beams between them, along x. `at(k)` adds to a triad. */
export function beamLine(count, length, section, at = () => ({}), beam = {}) {
  return {
    sections: [{ id: 'section', kind: 'general', ...section }],
    triads: Array.from({ length: count + 1 }, (_, k) => ({
      id: `t${k}`,
      position: [(k * length) / count, 0, 0],
      ...at(k),
    })),
    beams: Array.from({ length: count }, (_, k) => ({
      id: `b${k}`,
      start: `t${k}`,
      end: `t${k + 1}`,
      section: 'section',
      ...beam,
    })),
  };
}

export function sectionOf({ EA = 1e7, EI = 100, mass = 1, EIy = EI }) {
  return {
    axialStiffness: EA,
    bendingStiffnessY: EIy,
    bendingStiffnessZ: EI,
    torsionStiffness: EI,
    massPerLength: mass,
    polarInertia: 1e-4 * mass,
  };
}

export function drive(source) {
  return { motion: { of: 'displacement', value: { source } } };
}

export function speed(value) {
  return { motion: { of: 'velocity', value } };
}

/** Classical Runge-Kutta, as a reference that shares nothing with the engine. Returns the state at `end`. */
export function rungeKutta(rates, start, end, steps) {
  const h = end / steps;
  const along = (y, k, factor) => y.map((value, i) => value + factor * k[i]);
  let y = start;
  for (let step = 0; step < steps; step++) {
    const t = step * h;
    const k1 = rates(y, t);
    const k2 = rates(along(y, k1, h / 2), t + h / 2);
    const k3 = rates(along(y, k2, h / 2), t + h / 2);
    const k4 = rates(along(y, k3, h), t + h);
    y = y.map((value, i) => value + (h / 6) * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]));
  }
  return y;
}
