// Carries a body's matrix from its own axes to the coordinates of the system.

import { Reals } from '../../../linalg/kernels/assembly/arrays';
import { Bodies, Columns, Motion } from './records';
import { addTriple, assign, setTriple, transpose } from './vectors';

const shares = changetype<Reals>(memory.data(24, 16));

/** For each point two 3 x 3 matrices, R and R T⁻ᵀ, which turn its force and its moment to global axes. */
function setTurns(turns: Reals, motion: Motion): void {
  const rotation = motion.frame.rotation;
  for (let j = 0; j < motion.triads.length; j++) {
    for (let row = 0; row < 9; row += 3) {
      turns.from(18 * j + row).copy(rotation.from(row));
      turns.from(18 * j + 9 + row).transform(motion.inverseTangents.from(9 * j), rotation.from(row));
    }
  }
}

/** Combines the rows of a matrix, one for each DOF of the body, into one for each column of the stencil. */
function projectRows(out: Reals, matrix: Reals, width: i32, turns: Reals, pointDofs: i32, columns: Columns): void {
  for (let c = 0; c < columns.dofs.length; c++, out = out.from(width)) {
    const dof = columns.dofs[c];
    const jacobian = columns.jacobians[c];
    const turn = turns.from(3 * dof);
    if (dof >= pointDofs) assign(out, matrix.from(dof * width), width);
    else if (jacobian) {
      shares.transformBack(turn, jacobian);
      setTriple(out, matrix.from(dof * width), shares[0], shares[1], shares[2], width);
      shares.transformBack(turn.from(9), jacobian.from(3));
      addTriple(out, out, matrix.from((dof + 3) * width), shares[0], shares[1], shares[2], width);
    } else setTriple(out, matrix.from((dof - (u32(dof) % 3)) * width), turn[0], turn[1], turn[2], width);
  }
}

/** values += Jᵀ · matrix · J. Overwrites `matrix`. */
export function addToSystem(values: Reals, matrix: Reals, motion: Motion, columns: Columns, work: Bodies): void {
  const turns = work.products,
    halfway = work.halfway,
    slots = columns.slots;
  const n = motion.model.width;
  const count = columns.dofs.length;
  const padded = 6 * ((count + 5) / 6);
  const pointDofs = 6 * motion.triads.length;
  setTurns(turns, motion);
  projectRows(halfway, matrix, n, turns, pointDofs, columns);
  transpose(matrix, halfway, padded, n);
  projectRows(halfway, matrix, padded, turns, pointDofs, columns);
  for (let i = 0, at = 0; i < count; i++)
    for (let end = at + count, entry = halfway.from(i); at < end; at++, entry = entry.from(padded))
      values[slots[at]] += entry[0];
}
