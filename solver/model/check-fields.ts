import type { Vector3 } from '../base/geometry';
import type { Analysis } from './analysis';
import type { Attachment, Beam, Inertia, Part, Section, Triad } from './bodies';
import { describeObject } from './check-names';
import { toolFaults } from './curve-tools';
import { DOF_NAMES, dofLabel, type DofName, type JointDof } from './dofs';
import { fatigueFaults } from './fatigue';
import type { Orientation } from './fields';
import type { Load } from './forces';
import { jointDof, jointDofNames, type Joint, type Transmission } from './joints';
import type { SpringLaw, StructuralDamping } from './laws';
import type { MeshSource } from './mesh-source';
import { nonlinearFaults } from './nonlinear';
import { areParallel } from './pose';
import type { Located } from './project';
import { reductionFaults } from './reduction';
import { studyFaults } from './studies';

/** Each fault is the end of a sentence that starts with the name of the object. */
type Faults = Generator<string, void>;
type Objects = Map<string, Located>;

const MOST_STEPS = 1e9;

export function* objectFaults({ collection, object }: Located, objects: Objects): Faults {
  switch (collection) {
    case 'sections':
      return yield* wallFaults(object);
    case 'triads':
      return yield* triadFaults(object);
    case 'parts':
      if (object.kind === 'fe' && object.reduction)
        yield* reductionFaults(
          object.reduction,
          object.attachments.map(({ triad }) => triad),
        );
      if (object.kind === 'fe') yield* nonlinearFaults(object);
      return yield* partFaults(object);
    case 'beams':
      return yield* beamFaults(object, objects);
    case 'joints':
      return yield* jointFaults(object, objects);
    case 'transmissions':
      return yield* transmissionFaults(object, objects);
    case 'springs':
      if (object.start === object.end) yield 'it starts and ends at one triad. Choose two.';
      if (object.kind === 'axial') return yield* springFaults(object, 'it');
      for (const dof of DOF_NAMES) yield* dofFaults(dof, object.dofs?.[dof] ?? {});
      return;
    case 'dampers': {
      if (object.start === object.end) yield 'it starts and ends at one triad. Choose two.';
      const spring = objects.get(object.followsSpring ?? '');
      if (spring?.collection === 'springs' && spring.object.kind !== 'axial')
        yield 'it can follow only an axial spring.';
      return;
    }
    case 'loads':
      return yield* loadFaults(object);
    case 'gauges':
      return yield* meshedPartFaults(object.part, objects);
    case 'fatigueChecks':
      yield* meshedPartFaults(object.part, objects);
      return yield* fatigueFaults(object);
    case 'studies':
      return yield* studyFaults(object, objects);
    case 'graphs':
      return yield* object.curves.flatMap(toolFaults);
  }
}

function* meshedPartFaults(id: string | undefined, objects: Objects): Faults {
  const part = objects.get(id ?? '');
  if (part?.collection === 'parts' && part.object.kind !== 'fe')
    yield `${describeObject(part)} has no mesh, and so no stress. Choose an FE part.`;
}

export function orientationFault({ x, z }: Orientation): string | undefined {
  return x && areParallel(x, z) ? 'its x axis lies along its z axis. Give one across it.' : undefined;
}

export function* analysisFaults(analysis: Analysis): Faults {
  const { kind, startTime, endTime, timeStep, outputStart, errorControl, frequency } = analysis;
  if (kind === 'frequencySweep') {
    if (frequency && frequency.to <= frequency.from) yield 'the sweep must end above the frequency it starts at.';
  } else if (kind !== 'static') {
    if (endTime < startTime) yield `the end time ${endTime} is before the start time ${startTime}.`;
    if ((endTime - startTime) / timeStep > MOST_STEPS) yield 'the run has over 10⁹ steps. Lengthen the time step.';
    else if (timeStep < 1e-13 * Math.abs(startTime))
      yield 'the time step is lost in the round-off of the start time. Count time from nearer the start.';
    if (outputStart !== undefined && outputStart > endTime) yield 'output starts after the end time.';
    if ((errorControl?.minStep ?? 0) > timeStep) yield 'the shortest step is longer than the time step.';
  }
}

function* wallFaults(shape: Section | MeshSource): Faults {
  if (!('wall' in shape)) return;
  const across = 'diameter' in shape ? shape.diameter : Math.min(shape.width, shape.height);
  if (2 * shape.wall > across) yield `its wall, ${shape.wall}, is more than half its outer size, ${across}.`;
}

/** A symmetric matrix is positive semidefinite when no principal minor is negative. */
function* inertiaFaults(inertia: Inertia | undefined): Faults {
  if (!inertia) return;
  const { xx, yy, zz, xy = 0, xz = 0, yz = 0 } = inertia;
  const size = xx + yy + zz;
  const minors = [xx * yy - xy ** 2, xx * zz - xz ** 2, yy * zz - yz ** 2];
  const determinant = xx * yy * zz + 2 * xy * xz * yz - xx * yz ** 2 - yy * xz ** 2 - zz * xy ** 2;
  if (Math.min(...minors) < -1e-6 * size ** 2 || determinant < -1e-6 * size ** 3) {
    yield 'its inertia is negative about some axis. The products of inertia are too large for its moments.';
  }
}

function* triadFaults(triad: Triad): Faults {
  yield* inertiaFaults(triad.inertia);
  for (const dof of DOF_NAMES) {
    const entry = triad.dofs?.[dof] ?? {};
    if (triad.grounded && entry.motion)
      yield `it is grounded, yet ${dofLabel(dof)} has a prescribed motion. Remove one.`;
    yield* dofFaults(dof, entry);
  }
}

function* dofFaults(dof: DofName, { support, motion, stops, spring }: JointDof): Faults {
  const label = dofLabel(dof);
  if (support === 'fixed' && motion) yield `${label} is fixed, yet has a prescribed motion. Remove one.`;
  if (stops && (stops.lower ?? -Infinity) > (stops.upper ?? Infinity)) {
    yield `the lower stop of ${label} is above its upper stop.`;
  }
  if (spring) yield* springFaults(spring, `the spring of ${label}`);
}

function* springFaults({ yield: limits, failure }: SpringLaw, subject: string): Faults {
  const crossed = (least: unknown, most: unknown): boolean =>
    typeof least === 'number' && typeof most === 'number' && least > most;
  if (crossed(limits?.minForce, limits?.maxForce)) yield `${subject} yields in compression above its limit in tension.`;
  if (crossed(failure?.minForce, failure?.maxForce) || crossed(failure?.minDeflection, failure?.maxDeflection)) {
    yield `${subject} has a least value for failure above its greatest.`;
  }
}

function* dampingFaults({ ratios, massFactor, stiffnessFactor }: StructuralDamping = {}): Faults {
  if (ratios && (massFactor || stiffnessFactor)) yield 'its damping has both ratios and factors. Keep one of them.';
  if (ratios?.length === 2 && ratios[0].frequency === ratios[1].frequency) {
    yield 'its two damping ratios are at one frequency. Give two frequencies, or one ratio.';
  }
}

function* repeatedTriads(ids: string[], objects?: Objects): Faults {
  const seen = new Set<string>();
  for (const id of ids) {
    const triad = objects?.get(id);
    if (seen.has(id)) yield `it lists ${triad ? describeObject(triad) : `triad "${id}"`} twice.`;
    seen.add(id);
  }
}

function* attachmentFaults({ triad, node, spider }: Attachment): Faults {
  if (!spider) return;
  if (node !== undefined) yield `triad "${triad}" is attached both at a node and by a spider. Keep one.`;
  if ([spider.set, spider.nodes, spider.face].filter((given) => given !== undefined).length !== 1) {
    yield `the spider of triad "${triad}" needs exactly one of a set, nodes and a face.`;
  }
}

function* partFaults(part: Part): Faults {
  yield* dampingFaults(part.damping);
  if (part.kind === 'generic') {
    yield* inertiaFaults(part.inertia);
    return yield* repeatedTriads(part.triads);
  }
  const { mesh, attachments, reduction } = part;
  yield* wallFaults(mesh);
  if (mesh.kind === 'link' && mesh.boreDiameter >= mesh.eyeDiameter) yield 'its bore is as wide as its eye, or wider.';
  if (attachments.length === 0) yield 'no triad is attached to it. Add a joint, a support or a triad on it.';
  yield* repeatedTriads(attachments.map(({ triad }) => triad));
  for (const attachment of attachments) yield* attachmentFaults(attachment);
  if (reduction?.method === 'guyan' && (reduction.modes || reduction.cutoffFrequency)) {
    yield "Guyan's method keeps no internal modes. Choose Craig-Bampton, or remove the modes and the cut-off.";
  }
}

/** Undefined where either triad is missing. */
function span(start: string, end: string, objects: Objects): Vector3 | undefined {
  const [from, to] = [objects.get(start), objects.get(end)];
  if (from?.collection !== 'triads' || to?.collection !== 'triads') return undefined;
  return to.object.position.map((value, axis) => value - from.object.position[axis]) as Vector3;
}

function* beamFaults(beam: Beam, objects: Objects): Faults {
  yield* dampingFaults(beam.damping);
  const axis = span(beam.start, beam.end, objects);
  if (!axis) return;
  if (Math.hypot(...axis) === 0) yield 'it has no length. Move one of its triads.';
  else if (beam.zDirection && areParallel(axis, beam.zDirection)) yield "its section's z axis lies along the beam.";
}

function* jointFaults(joint: Joint, objects: Objects): Faults {
  if ('track' in joint) {
    if (joint.track.includes(joint.follower)) yield 'its follower is a triad of its own track.';
    yield* repeatedTriads(joint.track, objects);
  } else if (joint.base === joint.follower) yield 'its base and follower are one triad. Choose two.';
  else if (joint.kind === 'axial' && span(joint.base, joint.follower, objects)?.every((value) => value === 0)) {
    yield 'its base and follower are at one point, so it has no direction.';
  }
  const present = jointDofNames(joint);
  for (const dof of DOF_NAMES) {
    const entry = jointDof(joint, dof);
    if (present.includes(dof)) yield* dofFaults(dof, entry);
    else if (Object.values(entry).some((value) => value !== undefined)) {
      yield `it has settings for ${dofLabel(dof)}, but does not slide. Set "axialFreedom", or remove them.`;
    }
  }
}

function* transmissionFaults(transmission: Transmission, objects: Objects): Faults {
  const [input, output] =
    transmission.kind === 'screw'
      ? [transmission.joint, transmission.joint]
      : [transmission.input, transmission.output];
  if (transmission.kind === 'gear' && input === output) yield 'its input and output are one joint. Choose two.';
  const coupled: [string, DofName][] = [
    [input, 'rz'],
    [output, transmission.kind === 'gear' ? 'rz' : 'tz'],
  ];
  for (const [id, dof] of coupled) {
    const joint = objects.get(id);
    if (joint?.collection === 'joints' && !jointDofNames(joint.object).includes(dof)) {
      yield `${describeObject(joint)} has no ${dofLabel(dof)} for it to couple.`;
    }
  }
}

function* loadFaults({ direction, line, turnsWith }: Load): Faults {
  if (!direction === !line) yield 'it needs either a direction or a line.';
  if (line && turnsWith) yield 'a load along a line turns with the ends of the line. Remove "turnsWith".';
  if (line?.from.point.every((value, axis) => value === line.to.point[axis])) yield 'its line has no length.';
}
