import { InputError, type Progress } from '../base/errors';
import { frameShape } from '../fe/nonlinear/element-frame';
import { FollowingFrame } from '../fe/nonlinear/following-frame';
import type { PartMesh } from '../fe/nonlinear/structure';
import { identityQuaternion, turn } from '../linalg/rotation';
import { add, length, load, store, subtract, transformBack, vec3 } from '../linalg/vector3';
import type { RunInputs } from '../mechanism/compile/compile';
import { STRAIN } from '../mechanism/core/element';
import { slotOf } from '../mechanism/recording';
import type { FePart } from '../model/bodies';
import type { Project } from '../model/project';
import { termsOf } from '../reduction/nonlinear/strain-terms';
import { termValues } from '../reduction/recovery';
import { nodeDisplacements, type ReducedPart } from '../reduction/reduced-part';
import { withChosenDerivatives } from './interaction';
import { Simulation } from './stepping/simulation';
import { isFrequencyResponse } from './vibration/linear-model';

/** Unless told how far, the full mesh runs for this many steps times DOFs: a minute or two. */
const WORK = 2e6;
const LEAST_STEPS = 20;
const MOST_SAMPLES = 100;

export interface VerifyRequest {
  part: FePart;
  mesh: PartMesh;
  reduced: ReducedPart;
  /** The part's strain gauges, on its full mesh. */
  gauges?: RunInputs['gauges'];
  /** A time, or the load factor of a static run. Absent: the instant of the part's largest strain energy, if that is near. */
  until?: number;
  /** Gives the processor time so far, in seconds. */
  clock(): number;
}

/** How a reduced part differs from its full mesh. Each error is the largest difference, over the largest value. */
export interface Verification {
  until: number;
  /** The largest strain energy in the stretch, over that of the whole run. Absent if the stretch was given. */
  coverage?: number;
  /** Of any node, as seen from the part's first triad. */
  largestDisplacement: number;
  displacementError: number;
  /** Of the forces and moments at its triads. A force counts as its moment on the size of the model. */
  loadError: number;
  reduced: { size: number; steps: number; seconds: number };
  full: { size: number; steps: number; seconds: number };
}

/** One of the two runs. */
class Trial {
  readonly simulation: Simulation;
  steps = 0;
  seconds = 0;

  constructor(
    project: Project,
    inputs: RunInputs,
    private readonly request: VerifyRequest,
  ) {
    this.simulation = new Simulation(project, inputs);
    this.simulation.start();
  }

  advanceTo(time: number, afterStep?: () => void): void {
    const { simulation, request } = this;
    const before = request.clock();
    for (; simulation.time < time - 1e-7 * simulation.schedule.nominal; this.steps++) {
      simulation.advance(time);
      afterStep?.();
    }
    this.seconds += request.clock() - before;
  }

  /** The values from a field on. */
  read(object: string, field: string): Float64Array {
    const { system } = this.simulation;
    for (const refresh of system.outputsOf(object).refreshers) refresh();
    const { array, index } = slotOf(system, object, field);
    return array.subarray(index);
  }

  loads(): Float64Array[] {
    const { size } = this.simulation.system;
    return this.request.part.attachments.flatMap(({ triad }) => [
      vec3(this.read(triad, 'force.x')).map((force) => size * force),
      vec3(this.read(triad, 'moment.x')),
    ]);
  }
}

/** The displacements of a reduced part's nodes, in the axes that a full nonlinear part has. */
function inFullFrame(
  { reduced, mesh: { mesh, interfaceNodes } }: VerifyRequest,
  coordinates: Float64Array,
): Float64Array {
  const { basis, secondOrder, superelement } = reduced;
  const u = nodeDisplacements(basis, coordinates);
  if (secondOrder) {
    const terms = termsOf(reduced);
    const products = termValues(terms, coordinates).subarray(terms.coordinateCount);
    nodeDisplacements(secondOrder.followers, products).forEach((value, at) => (u[at] += value));
  }
  const place = (node: number): Float64Array =>
    add(load(vec3(), mesh.coordinates, 3 * node), load(vec3(), u, 6 * node));
  const first = superelement.hasRotation.indexOf(true);
  const guides = first < 0 ? interfaceNodes : [interfaceNodes[first]];
  const poses = guides.map((node) => ({
    position: place(node),
    quaternion: turn(identityQuaternion(), identityQuaternion(), load(vec3(), u, 6 * node + 3)),
  }));
  const frame = new FollowingFrame(
    frameShape(
      mesh.coordinates,
      guides,
      6,
      guides.map(() => first >= 0),
    ),
    poses,
  );
  frame.update();
  const anchor = load(vec3(), mesh.coordinates, 3 * guides[0]);
  for (let node = 0; node < mesh.nodeIds.length; node++) {
    if (basis.nodeRows[node] === basis.nodeRows[node + 1]) continue;
    const seen = add(transformBack(vec3(), frame.rotation, subtract(vec3(), place(node), poses[0].position)), anchor);
    store(u, 6 * node, subtract(seen, seen, load(vec3(), mesh.coordinates, 3 * node)));
  }
  return u;
}

/** Runs the reduced model to its end, to find when the part is strained most. */
function chooseStretch(
  trial: Trial,
  { part, reduced }: VerifyRequest,
  progress?: Progress,
): { until: number; coverage: number } {
  const { simulation } = trial;
  const { start, end } = simulation.schedule;
  const { ledger } = simulation.system.outputsOf(part.id);
  const mostSteps = Math.max(LEAST_STEPS, WORK / (reduced.basis.values.length / reduced.basis.size));
  let [until, reached, largest] = [start, 0, 0];
  trial.advanceTo(end, () => {
    largest = Math.max(largest, ledger[STRAIN]);
    if (trial.steps < LEAST_STEPS || (trial.steps < mostSteps && ledger[STRAIN] === largest))
      [until, reached] = [simulation.time, largest];
    progress?.('Running the reduced part', (simulation.time - start) / (end - start));
  });
  return { until, coverage: largest > 0 ? reached / largest : 1 };
}

class Difference {
  largest = 0;
  private error = 0;

  add(value: Float64Array, reference: Float64Array): void {
    this.largest = Math.max(this.largest, length(reference));
    this.error = Math.max(this.error, length(subtract(value, value, reference)));
  }

  /** Values below `floor` are round-off. */
  relative(floor: number): number {
    return this.error / Math.max(this.largest, floor, Number.MIN_VALUE);
  }
}

/** Runs a stretch of a checked project twice, with one part reduced and as its full nonlinear mesh, and compares them. */
export function verifyPart(
  project: Project,
  given: RunInputs,
  request: VerifyRequest,
  progress?: Progress,
): Verification {
  const { part, mesh } = request;
  if (isFrequencyResponse(project.analysis))
    throw new InputError(
      'A frequency response is linear, so there is nothing to verify. Choose a dynamic or static analysis.',
    );
  const inputs = withChosenDerivatives(project, given, progress);
  const reduced = new Trial(project, inputs, request);
  const { start, end, nominal } = reduced.simulation.schedule;
  if (request.until !== undefined && !(request.until > start && request.until <= end))
    throw new InputError(`The stretch must end after ${start}, and by ${end}, where the run ends.`);
  progress?.('Preparing the full mesh', 0);
  const superelements = new Map([...inputs.superelements, [part.id, mesh]]);
  const gauges = new Map([...(inputs.gauges ?? []), ...(request.gauges ?? [])]);
  const full = new Trial(project, { ...inputs, superelements, gauges }, request);
  const stretch =
    request.until !== undefined
      ? { until: request.until }
      : chooseStretch(new Trial(project, inputs, request), request, progress);

  const [displacements, loads] = [new Difference(), new Difference()];
  const interval = nominal * Math.ceil((stretch.until - start) / nominal / MOST_SAMPLES);
  let energy = 0;
  for (let sample = 1, time = start; time < stretch.until; sample++) {
    time = Math.min(stretch.until, start + sample * interval);
    reduced.advanceTo(time);
    full.advanceTo(time, () =>
      progress?.('Running the full mesh', (full.simulation.time - start) / (stretch.until - start)),
    );
    const [own, reference] = [
      inFullFrame(request, reduced.read(part.id, 'coordinate.0')),
      full.read(part.id, 'coordinate.0'),
    ];
    for (let at = 0; at < own.length; at += 6) displacements.add(load(vec3(), own, at), load(vec3(), reference, at));
    const references = full.loads();
    reduced.loads().forEach((value, index) => loads.add(value, references[index]));
    energy = Math.max(energy, full.simulation.system.outputsOf(part.id).ledger[STRAIN]);
  }
  const used = inputs.superelements.get(part.id);
  const { basis } = request.reduced;
  return {
    ...stretch,
    largestDisplacement: displacements.largest,
    displacementError: displacements.relative(1e-10 * full.simulation.system.size),
    loadError: loads.relative(1e-3 * energy),
    reduced: { size: used && 'size' in used ? used.size : basis.size, steps: reduced.steps, seconds: reduced.seconds },
    full: { size: basis.nodeRows[mesh.mesh.nodeIds.length], steps: full.steps, seconds: full.seconds },
  };
}
