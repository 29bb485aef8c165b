import type { Problem } from '../base/errors';
import type { Mesh, Origin } from './mesh';

const DOF_NAMES = ['x', 'y', 'z', 'Rx', 'Ry', 'Rz'];

/** Names the DOF 6·node + k, as in "Rz of node 12". */
export function describeDof(mesh: Mesh, dof: number): string {
  return `${DOF_NAMES[dof % 6]} of node ${mesh.nodeIds[Math.floor(dof / 6)]}`;
}

/** A problem at the line of the file that defines an element or constraint. */
export function problemAt(
  mesh: Mesh,
  origin: Origin | undefined,
  message: string,
  severity: Problem['severity'] = 'error',
): Problem {
  const problem: Problem = { severity, message, file: origin?.file ?? mesh.source };
  return origin?.line === undefined ? problem : { ...problem, line: origin.line };
}
