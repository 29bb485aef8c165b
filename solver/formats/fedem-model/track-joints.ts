import { dot, norm, subtract } from '../../base/vector';
import { DOF_NAMES } from '../../model/dofs';
import type { Joint } from '../../model/joints';
import type { Block } from './block';
import { unless, unlessEmpty, type Context } from './context';
import type { Database } from './database';
import { initialVelocities } from './drives';
import { axesAlong, globalFrame, orientationOf, type Frame } from './frames';
import { compliance, dofTable, jointDof, modelledValues, withFriction, type JointDofs } from './joint-dofs';
import { joinsNothing } from './joints';
import { asDeflection } from './laws';

export const TRACK_JOINT_KINDS = ['PRISM_JOINT', 'CYL_JOINT', 'CAM_JOINT'];

type Cam = Extract<Joint, { kind: 'cam' }>;

/** Fedem counts the stress-free lengths of a cam's springs from the curve, but that of Tz from the follower's start. */
function contactDofs(context: Context, joint: Block): JointDofs {
  return dofTable(DOF_NAMES, (dof) => {
    const { spring, damper } = compliance(context, joint, dof, 0);
    return { spring: spring && dof === 2 ? asDeflection(spring, 0) : spring, damper };
  });
}

/** Of the DOFs of a cam that is not spring-based, only Tx and Ty have springs and dampers. */
function eliminatedDofs(context: Context, joint: Block): JointDofs {
  return dofTable(DOF_NAMES, (dof) => {
    if (dof < 2 && joint.hasCommand(`Fix${'XY'[dof]}`)) return { support: 'fixed' };
    const whole = jointDof(context, joint, dof, undefined, 0);
    return dof < 2 ? whole : { ...whole, spring: undefined, damper: undefined };
  });
}

function cam(context: Context, joint: Block): Pick<Cam, 'contact' | 'dofs'> {
  if (joint.hasCommand('MasterSlaveCam'))
    return { dofs: withFriction(context, joint, eliminatedDofs(context, joint), 'tz') };
  const radial = joint.flag('RADIAL_CONTACT');
  // With radial contact the thickness is a radius.
  const thickness = unless(0, joint.number('CAM_THICKNESS', 0.1) * (radial ? 2 : 1));
  const contact = { thickness, width: unless(0, joint.number('CAM_WIDTH', 0.1)), radial: unless(false, radial) };
  return { contact, dofs: withFriction(context, joint, contactDofs(context, joint), 'tz') };
}

function slidingDofs(context: Context, joint: Block, values: number[]): JointDofs {
  const turns = joint.kind === 'CYL_JOINT';
  const velocities = initialVelocities(context, joint);
  const dofs = dofTable(turns ? ['tz', 'rx', 'ry', 'rz'] : ['tz', 'rx', 'ry'], (dof) => {
    if (dof === 2) return jointDof(context, joint, dof, values[dof]);
    if (dof === 5) return { initial: unless(0, values[dof]), ...jointDof(context, joint, dof, values[dof]) };
    return { initialVelocity: unless(0, velocities[dof]) };
  });
  return withFriction(context, joint, dofs, turns ? undefined : 'tz');
}

/** The first triad's frame, turned so that z runs along the track if it does not already. */
function trackFrame(model: Database, triads: Block[]): Frame {
  const { axes, origin } = globalFrame(model, triads[0]);
  const line = subtract(globalFrame(model, triads[triads.length - 1]).origin, origin);
  if (norm(line) === 0) triads[0].fail('begins a track that has no length. Move its last triad.');
  if (dot(axes[2], line) > 0.999 * norm(line)) return { axes, origin };
  const [z, x, y] = axesAlong(line);
  return { axes: [x, y, z], origin };
}

function addScrew(context: Context, joint: Block): void {
  const { id, name, group } = context.identity(joint);
  const ratio = joint.number('TRANS_OUTPUTRATIO', 1);
  context.add('transmissions', joint, {
    kind: 'screw',
    id: `${id}-screw`,
    name: `Screw of ${name}`,
    group,
    joint: id,
    ratio,
  });
}

/** Whether triads keep their places among each other: all held still, or all on one rigid part. */
function isRigid({ objects: { triads = [], parts = [] } }: Context, track: string[]): boolean {
  const isStill = triads
    .filter(({ id }) => track.includes(id))
    .every(({ grounded, dofs }) => grounded || DOF_NAMES.every((dof) => dofs?.[dof]?.support === 'fixed'));
  return (
    isStill ||
    parts.some((part) => part.kind === 'generic' && !part.flexibility && track.every((id) => part.triads?.includes(id)))
  );
}

function noteInterpolation(context: Context, joint: Block, track: string[]): void {
  if (joint.kind !== 'CAM_JOINT' && joint.hasCommand('Cubic')) {
    const instead = 'The track bends as a beam between each two triads, not as one curve through several.';
    context.tell('note', joint, `has #Cubic, which is left out. ${instead}`, 'DESCR');
  } else if (!isRigid(context, track)) {
    const difference = 'It bends as a beam between each two triads, where Fedem interpolates their motion linearly.';
    context.tell('note', joint, `has a track that can deform. ${difference} More triads bring the two closer.`);
  }
}

export function convertTrackJoint(context: Context, joint: Block): void {
  const { model } = context;
  const master = model.required(joint, 'MASTER', 'MASTER_LINE', 'MASTER_ARC_SEGMENT', 'PIPE_SURFACE');
  const listed = model.list(master, 'TRIADS', 'TRIAD');
  const triads = [...new Set(listed)];
  if (triads.length < 2) master.fail('has fewer than two triads.', 'TRIADS');
  const follower = model.required(joint, 'SLAVE_TRIAD', 'TRIAD');
  if (joinsNothing(model, triads[0], follower)) return;
  const shared = { ...context.identity(joint), track: triads.map(({ id }) => id), follower: follower.id };
  noteInterpolation(context, joint, shared.track);
  const angles = joint.hasCommand('RotAxisParam') ? 'vector' : 'ZYX';
  if (joint.kind === 'CAM_JOINT') {
    const closed = master.flag('LOOPING') || listed[0] === listed.at(-1) || undefined;
    context.add('joints', joint, { kind: 'cam', ...shared, closed, angles, ...cam(context, joint) });
    return;
  }
  const first = trackFrame(model, triads);
  const dofs = unlessEmpty(slidingDofs(context, joint, modelledValues(joint, first, globalFrame(model, follower))));
  const straight = { ...shared, orientation: orientationOf(first), dofs };
  context.add(
    'joints',
    joint,
    joint.kind === 'CYL_JOINT' ? { kind: 'cylindric', ...straight, angles } : { kind: 'prismatic', ...straight },
  );
  if (joint.kind === 'CYL_JOINT' && joint.flag('HAS_TRANS')) addScrew(context, joint);
}
