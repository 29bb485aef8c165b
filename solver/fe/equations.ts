import type { Assembly } from './assembly';
import { describeDof } from './names';

/** Names an equation, as in "Rz of node 12". */
export function describeEquation({ mesh, equationDofs }: Assembly, equation: number): string {
  return describeDof(mesh, equationDofs[equation]);
}

/** Adds the DOF 6·node + k of `width` vectors on the equations, which are row-major, to `target` from `start` on. */
export function expandDof(
  { expansion }: Assembly,
  vectors: Float64Array,
  width: number,
  dof: number,
  target: Float64Array,
  start: number,
): void {
  const { rowStarts, columns, values } = expansion;
  for (let k = rowStarts[dof]; k < rowStarts[dof + 1]; k++) {
    const factor = values[k];
    const from = columns[k] * width;
    for (let j = 0; j < width; j++) target[start + j] += factor * vectors[from + j];
  }
}

/** The six DOFs of every node, from `width` vectors on the equations. Both are row-major. */
export function expand(assembly: Assembly, vectors: Float64Array, width = 1): Float64Array {
  const count = assembly.dofEquations.length;
  const result = new Float64Array(count * width);
  for (let dof = 0; dof < count; dof++) expandDof(assembly, vectors, width, dof, result, dof * width);
  return result;
}
