import type { TriadDof } from '../../model/dofs';
import type { Block } from './block';

export const DOF_FIELDS = ['X_TRANS', 'Y_TRANS', 'Z_TRANS', 'X_ROT', 'Y_ROT', 'Z_ROT'];
export const STATUSES = [
  'FREE',
  'FIXED',
  'PRESCRIBED',
  'FREE_DYNAMICS',
  'SPRING_CONSTRAINED',
  'SPRING_CONSTR_DYN',
] as const;
export type Status = (typeof STATUSES)[number];

export function supportOf(status: Status): TriadDof['support'] {
  if (status === 'FIXED') return 'fixed';
  return status === 'FREE_DYNAMICS' || status === 'SPRING_CONSTR_DYN' ? 'equilibrium' : undefined;
}

/** Files older than the status field have a spring on every DOF that has a stiffness. */
export function jointStatus(joint: Block, dof: number): Status {
  return joint.choice(
    `${DOF_FIELDS[dof]}_STATUS`,
    STATUSES,
    joint.kind === 'CAM_JOINT' ? 'FREE' : 'SPRING_CONSTRAINED',
  );
}
