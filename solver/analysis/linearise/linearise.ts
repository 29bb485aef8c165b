import type { Matrix } from 'ml-matrix';
import { InputError, type Problem, type Progress } from '../../base/errors';
import { listNames, type Source } from '../../control/compile';
import type { Signals } from '../../control/signals';
import { SensorSource } from '../../control/sources';
import type { RunInputs } from '../../mechanism/compile/compile';
import type { System } from '../../mechanism/system';
import { suggestion } from '../../model/check-names';
import { displayName, type Project } from '../../model/project';
import { scaledMaximum } from '../stepping/convergence';
import { linearEquations } from './equations';
import { Prober } from './partials';
import type { LinearPort, Plant } from './plant';
import { Simulation } from '../stepping/simulation';
import { heldIn } from '../stepping/system-solver';
import { isFrequencyResponse } from '../vibration/linear-model';

const MAX_DOFS = 500;
/** In radians, or sizes of the model, per second and per second squared. */
const AT_REST = 1e-3;

export interface LinearRequest {
  /** Ids or names. */
  inputs: readonly string[];
  outputs: readonly string[];
  /** Absent: the start, or the full load of a static analysis. */
  time?: number;
}

function findSources(sources: Source[], keys: readonly string[], role: 'input' | 'output'): Source[] {
  if (keys.length === 0) throw new InputError(`Linearisation needs an ${role}. Give at least one.`);
  const found = keys.map((key) => {
    const byId = sources.filter(({ object }) => object.id === key);
    const matches = byId.length > 0 ? byId : sources.filter(({ object }) => object.name === key);
    if (matches.length > 1) throw new InputError(`${matches.length} sources are named '${key}'. Give the id of one.`);
    const names = sources.map(({ object }) => displayName(object));
    if (matches.length === 0)
      throw new InputError(`There is no sensor, function or block '${key}'.${suggestion(key, names)}`);
    if (role === 'input' && matches[0].noun === 'sensor')
      throw new InputError(`'${key}' is a sensor, but an input must be a function or a block.`);
    return matches[0];
  });
  if (new Set(found).size < found.length) throw new InputError(`An ${role} is given twice. Remove one.`);
  return found;
}

function runTo(simulation: Simulation, { analysis }: Project, wanted: number | undefined, progress?: Progress): void {
  const { start } = simulation.schedule;
  const isLinear = isFrequencyResponse(analysis);
  const end = isLinear ? start : simulation.schedule.end;
  const time = wanted ?? (analysis.kind === 'static' ? end : start);
  if (!(time >= start && time <= end)) throw new InputError(`The time ${time} is outside the run, ${start} to ${end}.`);
  for (const { drive } of simulation.system.excitations) drive.isMuted = isLinear;
  simulation.start();
  while (simulation.time < time - 1e-7 * Math.min(analysis.timeStep, 1)) {
    simulation.advance(time);
    progress?.('Solving', (simulation.time - start) / (time - start));
  }
  for (const { drive } of simulation.system.excitations) drive.isMuted = false;
  simulation.system.signals.update(simulation.time);
  simulation.evaluate();
}

function freeCoordinates(system: System): number[] {
  const held = heldIn(system, 'dynamics');
  const free = system.coordinates.info.flatMap((_, i) => (held[i] ? [] : [i]));
  if (free.length <= MAX_DOFS) return free;
  throw new InputError(`The mechanism has ${free.length} DOFs, over the limit of ${MAX_DOFS} for linearisation.`);
}

/** Leaves out the rotations of nodes that have none. */
function withoutIdle(simulation: Simulation, free: number[]): number[] {
  const { info } = simulation.system.coordinates;
  if (!free.some((i) => info[i].optional)) return free;
  const mass = new Prober(simulation, free, [], []).byAcceleration().residual;
  return free.filter((coordinate, i) => !info[coordinate].optional || mass.get(i, i) !== 0);
}

function responds(matrix: Matrix, column: number): boolean {
  return matrix.getColumn(column).some((value) => value !== 0);
}

function warning(message: string, object?: string): Problem {
  return { severity: 'warning', message, object };
}

function motionNotes({ coordinates, welds }: System): Problem[] {
  const { velocity, acceleration, weights, spins } = coordinates;
  const moves = scaledMaximum(velocity, weights) > AT_REST;
  if (!moves && scaledMaximum(acceleration, weights) <= AT_REST) return [];
  const omitted = moves && welds.length + spins.length > 0 ? ' The turning of free axes and of loops is left out.' : '';
  return [warning(`The mechanism is not at rest, so the matrices hold for this instant only.${omitted}`)];
}

function idsOf(sources: Source[]): string[] {
  return sources.map(({ object }) => object.id);
}

function portOf(signals: Signals, { object }: Source): LinearPort {
  return { id: object.id, name: displayName(object), value: signals.signal({ source: object.id }).value };
}

/** Holds the inputs, the sensors and the blocks with memory, and differentiates with respect to the rest. */
function plantAt(simulation: Simulation, inputs: Source[], outputs: Source[], notes: Problem[]): Plant {
  const { system } = simulation;
  const { signals, coordinates, motions, step } = system;
  const { sources, elements } = signals.circuit;
  const sensors = sources.filter((_, i) => elements[i] instanceof SensorSource);
  const held = sources.filter((source, i) => elements[i].latch && !inputs.includes(source));
  for (const source of [...inputs, ...sensors, ...held])
    signals.override(source.object.id, portOf(signals, source).value);
  const ports = {
    inputs: inputs.map((each) => portOf(signals, each)),
    outputs: outputs.map((each) => portOf(signals, each)),
  };
  notes.push(...motionNotes(system));

  const free = withoutIdle(simulation, freeCoordinates(system));
  const watched = [
    ...outputs.map((each) => () => portOf(signals, each).value),
    ...motions.map(
      ({ drive }) =>
        () =>
          drive.at(step),
    ),
  ];
  const readers = elements.filter((element) => element instanceof SensorSource);
  const prober = new Prober(simulation, free, readers, watched);
  const byHeld = prober.bySources(idsOf(held));
  const acting = held.filter((_, j) => responds(byHeld.residual, j) || responds(byHeld.signals, j));
  if (acting.length > 0)
    notes.push(
      warning(
        `The plant leaves out ${listNames(acting)}: a block with memory is held at its output.`,
        acting[0].object.id,
      ),
    );

  const freeInfo = free.map((i) => coordinates.info[i]);
  const equations = linearEquations(prober, freeInfo, prober.bySources(idsOf([...inputs, ...sensors])));
  const responses = equations.signals.to2DArray();
  const driven = motions.find((_, k) => responses[outputs.length + k].some((value) => value !== 0));
  if (driven) {
    const { label, object } = coordinates.info[driven.coordinate];
    throw new InputError(`The motion of ${label} follows an input or a sensor. Drive it by a load to linearise.`, {
      object,
    });
  }

  const labels = equations.dofs.map(({ label }) => label);
  const size = 2 * labels.length;
  const kinematics = labels.map((_, i) =>
    Array.from({ length: size + inputs.length }, (_, j) => +(j === labels.length + i)),
  );
  const [[A, B], [C, D]] = [
    [...kinematics, ...equations.accelerations.to2DArray()],
    responses.slice(0, outputs.length),
  ].map((rows) => [rows.map((row) => row.slice(0, size)), rows.map((row) => row.slice(size))]);
  const states = [...labels, ...labels.map((label) => `Rate of ${label}`)];
  return { time: simulation.time, states, ...ports, A, B, C, D, notes };
}

/** The plant from chosen functions or blocks to chosen sources, for small motions about a state of the run. */
export function linearise(project: Project, files: RunInputs, request: LinearRequest, progress?: Progress): Plant {
  const notes: Problem[] = [];
  const simulation = new Simulation(project, files, (problem) => notes.push(problem));
  const { sources } = simulation.system.signals.circuit;
  const inputs = findSources(sources, request.inputs, 'input');
  const outputs = findSources(sources, request.outputs, 'output');
  freeCoordinates(simulation.system);
  runTo(simulation, project, request.time, progress);
  const plant = plantAt(simulation, inputs, outputs, notes);
  plant.inputs.forEach(({ id, name }, j) => {
    if ([...plant.B, ...plant.D].every((row) => row[j] === 0))
      notes.push(warning(`The input '${name}' has no effect at this state.`, id));
  });
  return plant;
}
