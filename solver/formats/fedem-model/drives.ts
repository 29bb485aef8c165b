import { DOF_NAMES, type TriadDof } from '../../model/dofs';
import type { Signal } from '../../model/fields';
import type { Block } from './block';
import { unless, type Context } from './context';
import { engineSignal, signalOrConstant } from './engines';
import { ROUNDING } from './frames';
import { DOF_FIELDS } from './statuses';

const MOTIONS = { DEFLECTION: 'displacement', VELOCITY: 'velocity', ACCELERATION: 'acceleration' } as const;

function excitation({ model }: Context, drive: Block): true | undefined {
  const varies = drive.references('ENGINE').some(Boolean);
  return (varies && drive.flag('FREQUENCY_DOMAIN') && model.analysis.flag('SOLVE_FREQUENCYDOMAIN')) || undefined;
}

export function dofLoad(
  context: Context,
  owner: Block,
  dof: number,
): { block: Block; load: Signal; excites?: boolean } | undefined {
  const block = context.model.optional(owner, `${DOF_FIELDS[dof]}_LOAD`, 'DOF_LOAD');
  const load = block && signalOrConstant(context, block, 'ENGINE', 'VALUE');
  return block && load ? { block, load, excites: excitation(context, block) } : undefined;
}

/** Fedem prescribes the DOF's whole value, and Limber its change from `modelled`. */
export function dofMotion(context: Context, owner: Block, dof: number, modelled: number | undefined): TriadDof {
  const block = context.model.optional(owner, `${DOF_FIELDS[dof]}_MOTION`, 'DOF_MOTION', 'JOINT_MOTION');
  if (!block) return { support: 'fixed' };
  const of = MOTIONS[block.choice('MOTION_TYPE', ['DEFLECTION', 'VELOCITY', 'ACCELERATION'])];
  let offset = block.number('VALUE', 0);
  if (of === 'displacement' && modelled !== 0) {
    offset -= modelled ?? offset;
    if (Math.abs(offset) < ROUNDING) offset = 0;
  }
  const signal = engineSignal(context, block, 'ENGINE');
  const value = signal ? { ...signal, offset: unless(0, offset) } : offset;
  return { motion: { of, value }, excites: excitation(context, block) };
}

export function initialVelocities(context: Context, owner: Block): number[] {
  if (owner.numbers('INIT_ACCELERATION').some(Boolean)) {
    const message = 'has initial accelerations, which are left out: Limber finds them from the loads.';
    context.tell('note', owner, message, 'INIT_ACCELERATION');
  }
  const values = owner.numbers('INIT_VELOCITY');
  return DOF_NAMES.map((_, dof) => values[dof] ?? 0);
}
