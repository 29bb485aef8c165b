import { DOF_NAMES, isRotation, type DofName } from '../../model/dofs';
import type { Joint } from '../../model/joints';
import type { Block } from './block';
import { unless, unlessEmpty, type Context } from './context';
import { isGround, type Database } from './database';
import { initialVelocities } from './drives';
import { DOF_FIELDS } from './statuses';
import { globalFrame, orientationOf } from './frames';
import { compliance, dofTable, jointDof, jointDofs, modelledValues, withFriction, type JointDofs } from './joint-dofs';
import { asDeflection } from './laws';
import { isSuppressed, partsOf } from './triads';
import { norm, subtract } from '../../base/vector';

type Without<T, Key extends PropertyKey> = T extends unknown ? Omit<T, Key> : never;
type PointJoint = Without<Exclude<Joint, { track: string[] } | { kind: 'axial' }>, 'id' | 'follower'>;
type FreeJoint = Extract<Joint, { kind: 'free' }>;

const ROTATIONS: DofName[] = ['rx', 'ry', 'rz'];
const SEQUENCES = ['ZYX', 'YXZ', 'XZY', 'XYZ', 'YZX', 'ZXY'] as const;
const COUPLINGS = { NONE: undefined, XY: 'xy', YZ: 'yz', ZX: 'zx', XYZ: 'xyz' } as const;

function coupling(joint: Block, field: string): FreeJoint['coupledRotations'] {
  return COUPLINGS[joint.choice(field, ['NONE', 'XY', 'YZ', 'ZX', 'XYZ'])];
}

/** Turns about fixed axes equal turns about follower axes in the reverse order. */
function anglesOf(joint: Block): FreeJoint['angles'] {
  const formulation = joint.choice('ROT_FORMULATION', ['FOLLOWER_AXIS', 'ORTHOGONAL_AXIS', 'ROT_AXIS']);
  const sequence = joint.choice('ROT_SEQUENCE', SEQUENCES);
  if (formulation === 'ROT_AXIS') return 'vector';
  return formulation === 'FOLLOWER_AXIS'
    ? sequence
    : SEQUENCES.find((other) => other === [...sequence].reverse().join(''));
}

/** Where nothing acts on the angles or reads them, the rotation vector does the same and has no gimbal lock. */
function rotating(context: Context, joint: Block, dofs: JointDofs): Pick<FreeJoint, 'angles' | 'dofs'> {
  const inUse = ROTATIONS.some((name) => unlessEmpty({ ...dofs[name], initial: undefined }));
  if (inUse || context.observed.has(joint)) return { angles: anglesOf(joint), dofs };
  return { dofs: Object.fromEntries(Object.entries(dofs).filter(([name]) => !isRotation(name as DofName))) };
}

function dofsWithFriction(context: Context, joint: Block, names: readonly DofName[], values: number[]): JointDofs {
  const chosen = DOF_NAMES[joint.number('FRICTION_DOF', DOF_NAMES.indexOf(names[0]))];
  return withFriction(
    context,
    joint,
    jointDofs(context, joint, names, values),
    names.find((name) => name === chosen),
  );
}

function revolute(context: Context, joint: Block, values: number[]): PointJoint {
  const axialFreedom = unless(false, joint.flag('HAS_Z_TRANS_DOF'));
  return {
    kind: 'revolute',
    axialFreedom,
    dofs: dofsWithFriction(context, joint, axialFreedom ? ['rz', 'tz'] : ['rz'], values),
  };
}

function ball(context: Context, joint: Block, values: number[]): PointJoint {
  const cardan = (kind: 'universal' | 'constantVelocity', angles: number[]): PointJoint => ({
    kind,
    dofs: withFriction(context, joint, jointDofs(context, joint, ['ry', 'rz'], angles), undefined),
  });
  const half = (command: string): number => (joint.commandNumbers(command)?.[0] ?? 0) / 2;
  if (joint.hasCommand('UniversalJoint')) return cardan('universal', values);
  if (joint.hasCommand('CVJoint')) return cardan('constantVelocity', [0, 0, 0, 0, half('RY'), half('RZ')]);
  const dofs = dofsWithFriction(context, joint, ROTATIONS, values);
  return { kind: 'ball', ...rotating(context, joint, dofs), coupledRotations: coupling(joint, 'ROT_SPRING_CPL') };
}

function free(context: Context, joint: Block, values: number[]): PointJoint {
  return {
    kind: 'free',
    ...rotating(context, joint, dofsWithFriction(context, joint, DOF_NAMES, values)),
    coupledTranslations: coupling(joint, 'TRAN_SPRING_CPL'),
    coupledRotations: coupling(joint, 'ROT_SPRING_CPL'),
  };
}

/** With #FreeX and its kin, a free joint whose other DOFs are fixed. */
function rigid(context: Context, joint: Block): PointJoint {
  const released = ['X', 'Y', 'Z', 'RX', 'RY', 'RZ'].map((name) => joint.hasCommand(`Free${name}`));
  if (!released.includes(true)) return { kind: 'rigid' };
  const velocities = initialVelocities(context, joint);
  const dofs = dofTable(DOF_NAMES, (dof) =>
    released[dof] ? { initialVelocity: unless(0, velocities[dof]) } : { support: 'fixed' },
  );
  return { kind: 'free', dofs };
}

const POINT_JOINTS: Record<string, (context: Context, joint: Block, values: number[]) => PointJoint> = {
  REV_JOINT: revolute,
  BALL_JOINT: ball,
  FREE_JOINT: free,
  RIGID_JOINT: rigid,
};
export const POINT_JOINT_KINDS = Object.keys(POINT_JOINTS);

/** Only the springs count: Fedem ignores the dampers and supports of such a joint. */
function addGlobalSpring(context: Context, joint: Block, ends: Block[], values: number[]): void {
  const dofs = dofTable(DOF_NAMES, (dof) => {
    const { spring, damper } = compliance(context, joint, dof);
    const driven = ['LOAD', 'MOTION'].some((name) => joint.references(`${DOF_FIELDS[dof]}_${name}`).some(Boolean));
    if (damper || driven) context.tell('warning', joint, 'is a #GlobalSpring: as in Fedem, only its springs act.');
    return { spring: spring && asDeflection(spring, values[dof]) };
  });
  context.add('springs', joint, {
    kind: 'global',
    ...context.identity(joint),
    start: ends[0].id,
    end: ends[1].id,
    dofs,
  });
}

/** Fedem counts the spring's deflection from the offset along the joint's own x axis, not from the distance. */
function addAxialJoint(context: Context, joint: Block, [base, follower]: Block[], values: number[]): void {
  const distance = norm(subtract(globalFrame(context.model, follower).origin, globalFrame(context.model, base).origin));
  const datum = Math.abs(values[0] - distance) > 1e-6 * distance ? values[0] : undefined;
  const tx = { initial: distance, ...jointDof(context, joint, 0, undefined, datum) };
  const dofs = withFriction(context, joint, { tx }, undefined);
  context.add('joints', joint, {
    kind: 'axial',
    ...context.identity(joint),
    base: base.id,
    follower: follower.id,
    dofs,
  });
}

/** A joint is suppressed with its follower's part, if its base is suppressed too or is the ground. */
export function joinsNothing(model: Database, base: Block, follower: Block): boolean {
  const suppressed = (triad: Block): boolean => partsOf(model, triad).some(isSuppressed);
  return suppressed(follower) && (suppressed(base) || base.references('OWNER_LINK').some(isGround));
}

export function convertPointJoint(context: Context, joint: Block): void {
  const { model } = context;
  const ends = ['MASTER_TRIAD', 'SLAVE_TRIAD'].map((field) => model.required(joint, field, 'TRIAD'));
  const [base, follower] = ends;
  if (joinsNothing(model, base, follower)) return;
  const frame = globalFrame(model, joint);
  const values = modelledValues(joint, frame, globalFrame(model, follower));
  if (joint.hasCommand('GlobalSpring')) addGlobalSpring(context, joint, ends, values);
  else if (joint.hasCommand('Axial')) addAxialJoint(context, joint, ends, values);
  else {
    const own = POINT_JOINTS[joint.kind](context, joint, values);
    context.add('joints', joint, {
      ...context.identity(joint),
      base: base.id,
      follower: follower.id,
      position: frame.origin,
      orientation: orientationOf(frame),
      ...own,
    });
  }
}

export function convertTransmission(context: Context, block: Block): void {
  const isGear = block.kind === 'GEAR';
  const input = context.model.required(block, 'INPUT_JOINT', 'REV_JOINT').id;
  const output = context.model.required(block, 'OUTPUT_JOINT', isGear ? 'REV_JOINT' : 'PRISM_JOINT').id;
  const ratio = block.number('OUTPUT_RATIO', 1);
  context.add('transmissions', block, {
    kind: isGear ? 'gear' : 'rackAndPinion',
    ...context.identity(block),
    input,
    output,
    ratio,
  });
}
