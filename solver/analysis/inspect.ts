import type { Problem } from '../base/errors';
import type { RunInputs } from '../mechanism/compile/compile';
import { Recorder } from '../mechanism/recording';
import { triadsOfPart, type GenericPart, type Part, type Triad } from '../model/bodies';
import type { DofName, TriadDof } from '../model/dofs';
import type { Joint } from '../model/joints';
import { projectSchema, type Project } from '../model/project';
import type { ResultLayout } from '../model/result-layout';
import { singularMessage } from './stepping/failures';
import { LinearModel } from './vibration/linear-model';
import type { ModeSet } from './observer';
import { Simulation } from './stepping/simulation';
import { unitShape } from './vibration/system-modes';
import { heldIn, tangentFactors } from './stepping/system-solver';

export interface Inspection {
  problems: Problem[];
  /** The motions that strain no part, and that no joint, support or prescribed motion forbids. Springs forbid none. */
  freeDofs: number;
  /** The first of them, with the layout of their rows. */
  motions?: ModeSet & { layout: ResultLayout };
}

const MOST_MOTIONS = 24;

function rigidPart(
  { id, name, position, orientation }: Pick<Part, 'id' | 'name' | 'position' | 'orientation'>,
  triads: string[],
): GenericPart {
  return { kind: 'generic', id, name, position, orientation, triads, mass: 1, inertia: { xx: 1, yy: 1, zz: 1 } };
}

/** What a run would find wrong before its first step. A part that has not been reduced stands in as one on springs. */
function startProblems(project: Project, inputs: RunInputs): Problem[] {
  const parts = project.parts.map((part) =>
    part.kind === 'fe' && !inputs.superelements.has(part.id)
      ? { ...rigidPart(part, triadsOfPart(part)), flexibility: { translation: 1e6, rotation: 1e6 } }
      : part,
  );
  const problems: Problem[] = [];
  const simulation = new Simulation({ ...project, parts }, inputs, (problem) => problems.push(problem));
  if (project.analysis.kind !== 'dynamic') return problems;
  const { system, solver } = simulation;
  system.signals.start(simulation.time);
  simulation.evaluate();
  solver.update(tangentFactors({ stiffness: 1, mass: 4 / project.analysis.timeStep ** 2 }), heldIn(system, 'dynamics'));
  const loose = solver.lu.singular
    .map((coordinate) => system.coordinates.info[coordinate])
    .filter(({ optional }) => !optional);
  return [
    ...problems,
    ...loose.map(({ label, object }): Problem => ({ severity: 'error', object, message: singularMessage(label) })),
  ];
}

/** The same mechanism with nothing but its kinematics: rigid parts, joints and supports. */
function kinematicProject(project: Project): Project {
  const bare = <T extends Triad | Joint>(object: T): T => {
    const dofs = Object.entries((object.dofs ?? {}) as Partial<Record<DofName, TriadDof & { initial?: number }>>);
    const kept = dofs.map(([name, { support, motion, initial } = {}]) => [
      name,
      { support: motion ? 'fixed' : support, initial },
    ]);
    return { ...object, dofs: Object.fromEntries(kept), coupledTranslations: undefined, coupledRotations: undefined };
  };
  return {
    ...projectSchema.parse({ format: 'limber', version: project.version, units: project.units }),
    triads: project.triads.map(bare),
    parts: [
      ...project.parts.map((part) => rigidPart(part, triadsOfPart(part))),
      ...project.beams.map((beam) => rigidPart(beam, [beam.start, beam.end])),
    ],
    joints: project.joints.map(bare),
    transmissions: project.transmissions.map((transmission) => ({
      ...transmission,
      spring: undefined,
      damper: undefined,
    })),
  };
}

function freeMotions(project: Project): Omit<Inspection, 'problems'> {
  const kinematic = kinematicProject(project);
  const simulation = new Simulation(kinematic, { superelements: new Map(), tables: new Map() });
  const { system, solver } = simulation;
  const { weights } = system.coordinates;
  const model = new LinearModel(simulation, false, 'dynamics');
  const roundOff = 1e-11 * system.largestDiagonal(model.weldStiffness);
  solver.lu.factor(
    model.weldStiffness,
    model.held,
    weights.map((weight) => roundOff * weight ** 2),
  );
  const free = solver.lu.singular;
  if (free.length === 0) return { freeDofs: 0 };

  const recorder = new Recorder(kinematic, system);
  const row = recorder.read().slice();
  const respond = model.responder(recorder);
  const shapes = free.slice(0, MOST_MOTIONS).map((coordinate) => {
    const [unit, shape] = [new Float64Array(weights.length), new Float64Array(weights.length)];
    unit[coordinate] = 1;
    system.pattern.addProduct(shape, model.weldStiffness, unit, -1);
    solver.lu.solve(shape);
    shape[coordinate] = 1;
    return respond({ displacement: unitShape(shape, weights) });
  });
  const layout: ResultLayout = { axis: 'time', blocks: recorder.blocks };
  return { freeDofs: free.length, motions: { time: 0, frequencies: shapes.map(() => 0), row, shapes, layout } };
}

/** Finds the problems and free motions of a checked project, without solving. It needs no reduced parts. */
export function inspectMechanism(project: Project, inputs: RunInputs): Inspection {
  return { problems: startProblems(project, inputs), ...freeMotions(project) };
}
