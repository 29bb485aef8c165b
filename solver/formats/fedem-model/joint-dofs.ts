import { DOF_NAMES, type DofName, type JointDof } from '../../model/dofs';
import type { Block } from './block';
import { unless, unlessEmpty, type Context } from './context';
import { dofLoad, dofMotion, initialVelocities } from './drives';
import { DOF_FIELDS, jointStatus, supportOf } from './statuses';
import { eulerAngles, relativeFrame, ROUNDING, type Frame } from './frames';
import { damperLaw, FRICTION_KINDS, frictionLaw, springLaw } from './laws';
import { norm } from '../../base/vector';

export type JointDofs = Partial<Record<DofName, JointDof>>;

/** The six joint variables as modelled. Fedem uses ZYX angles for them, whatever the joint's own order. */
export function modelledValues(joint: Block, base: Frame, follower: Frame): number[] {
  const { axes, origin } = relativeFrame(base, follower);
  const turns = joint.vector('VAR_QUADRANTS');
  const noise = ROUNDING * (1 + norm(follower.origin));
  return [
    ...origin.map((offset) => (Math.abs(offset) < noise ? 0 : offset)),
    ...eulerAngles(axes).map((angle, axis) => (Math.abs(angle) < ROUNDING ? 0 : angle) + 2 * Math.PI * turns[axis]),
  ];
}

/** A spring or damper without effect is kept only where something may read it. */
export function compliance(
  context: Context,
  joint: Block,
  dof: number,
  datum?: number,
): Pick<JointDof, 'spring' | 'damper'> {
  if (!jointStatus(joint, dof).startsWith('SPRING')) return {};
  const { model, observed } = context;
  const springBlock = model.optional(joint, `${DOF_FIELDS[dof]}_SPRING`, 'JOINT_SPRING');
  const damperBlock = model.optional(joint, `${DOF_FIELDS[dof]}_DAMPER`, 'JOINT_DAMPER');
  const spring = springBlock && springLaw(context, springBlock, datum);
  const damper = damperBlock && damperLaw(context, damperBlock);
  const keptSpring = spring?.stiffness !== 0 || observed.has(joint) ? spring : undefined;
  const followsSpring = (spring?.stiffness !== 0 && keptSpring && damperBlock?.flag('IS_DEF_DAMPER')) || undefined;
  const keepsDamper = damper && (damper.coefficient !== 0 || observed.has(joint));
  return { spring: keptSpring, damper: keepsDamper ? { ...damper, followsSpring } : undefined };
}

/** `modelled` is the value from which a prescribed displacement counts; absent, it counts from itself. */
export function jointDof(context: Context, joint: Block, dof: number, modelled?: number, datum?: number): JointDof {
  const status = jointStatus(joint, dof);
  if (status === 'FIXED') return { support: 'fixed' };
  const initialVelocity = unless(0, initialVelocities(context, joint)[dof]);
  if (status === 'PRESCRIBED') return { initialVelocity, ...dofMotion(context, joint, dof, modelled) };
  const { load, excites } = dofLoad(context, joint, dof) ?? {};
  return { support: supportOf(status), initialVelocity, load, excites, ...compliance(context, joint, dof, datum) };
}

export function dofTable(names: readonly DofName[], entry: (dof: number) => JointDof): JointDofs {
  const entries = names.map((name) => [name, unlessEmpty(entry(DOF_NAMES.indexOf(name)))] as const);
  return Object.fromEntries(entries.filter(([, dof]) => dof));
}

/** The named DOFs, starting from their values as modelled. */
export function jointDofs(context: Context, joint: Block, names: readonly DofName[], values: number[]): JointDofs {
  return dofTable(names, (dof) => ({ initial: unless(0, values[dof]), ...jointDof(context, joint, dof, values[dof]) }));
}

export function withFriction(context: Context, joint: Block, dofs: JointDofs, name: DofName | undefined): JointDofs {
  const friction = context.model.optional(joint, 'FRICTION_OBJECT', ...FRICTION_KINDS);
  if (!friction) return dofs;
  if (!name) joint.fail('has friction on a DOF that cannot have it. Remove the friction.', 'FRICTION_OBJECT');
  if (dofs[name]?.support === 'fixed') return dofs;
  return { ...dofs, [name]: { ...dofs[name], friction: frictionLaw(context, joint, friction) } };
}
