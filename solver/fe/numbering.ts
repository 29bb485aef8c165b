import type { SparseRows } from '../linalg/sparse';
import { RowList } from '../linalg/sparse-rows';
import type { Terms } from './relations';

/** The equations of a mesh: its independent DOFs, in the order of the nodes. */
export interface Numbering {
  size: number;
  /** The DOF of each equation, as 6·node + k. */
  equationDofs: Int32Array;
  /** The equation of each DOF; -1 where it is dependent, held or left out. */
  dofEquations: Int32Array;
  /** Row 6·node + k gives that DOF from the equations. */
  expansion: SparseRows;
}

/** Numbers the independent DOFs that are `touched`, or that move a dependent one that is. */
export function numberEquations(touched: Int32Array, dependents: Map<number, Terms>): Numbering {
  const [UNUSED, USED, DEPENDENT] = [0, 1, 2];
  const states = touched.slice();
  for (const [dof, { dofs }] of dependents) {
    if (touched[dof]) for (const other of dofs) states[other] = USED;
    states[dof] = DEPENDENT;
  }
  const dofEquations = new Int32Array(states.length).fill(-1);
  const equationDofs = new Int32Array(states.length);
  let size = 0;
  for (let dof = 0; dof < states.length; dof++)
    if (states[dof] === USED) equationDofs[(dofEquations[dof] = size++)] = dof;
  const expansion = new RowList();
  const addTerms = ({ dofs, coefficients }: Terms): void =>
    dofs.forEach((other, k) => states[other] === UNUSED || expansion.add(dofEquations[other], coefficients[k]));
  for (let dof = 0; dof < states.length; dof++) {
    if (states[dof] === USED) expansion.add(dofEquations[dof], 1);
    const terms = states[dof] === DEPENDENT && dependents.get(dof);
    if (terms) addTerms(terms);
    expansion.endRow();
  }
  return { size, equationDofs: equationDofs.slice(0, size), dofEquations, expansion: expansion.toRows() };
}
