import type { Problem } from '../../base/errors';
import type { Vector3 } from '../../base/geometry';
import type { Assembly } from '../../fe/assembly';
import { expand } from '../../fe/equations';
import { describeDof } from '../../fe/names';
import { rigidModes } from '../../fe/rigid-modes';
import { extentOf } from '../../fe/vectors';
import { combined, innerProducts, orthonormalColumns, withoutSpan, type Columns } from '../../linalg/columns';
import { tabulate } from '../../linalg/small-matrix';
import { indicesWhere } from '../../linalg/submatrix';
import { symmetricEigensystem } from '../../linalg/symmetric-eigen';
import { DEPENDENT } from './null-space';

/** A unit motion that is closer than the root of this to a rigid one is rigid. */
const RIGID = 1e-8;

export interface MotionKinds {
  /** How many rigid motions nothing resists. */
  rigidCount: number;
  /** For each mechanism, the DOF that moves most in it, as "Rz of node 12". */
  mechanisms: string[];
}

/** The geometric rigid-body modes S on the equations, about the centre of mass. */
export function selfEquilibriumOperator(
  { mesh, size, equationDofs, massProperties }: Assembly,
  equations?: Int32Array,
): Columns {
  const dofs = equations?.map((equation) => equationDofs[equation]) ?? equationDofs;
  const about: Vector3 = massProperties.mass > 0 ? massProperties.centre : [0, 0, 0];
  return { rows: equations?.length ?? size, count: 6, values: rigidModes(mesh.coordinates, dofs, about) };
}

/** Tells the rigid motions in a null space from the mechanisms, in which pieces move against each other. */
export function classifyMotions(assembly: Assembly, nullBasis: Columns): MotionKinds {
  const { mesh, dofEquations, dependents } = assembly;
  const { count } = nullBasis;
  // Supported nodes count, or a linkage would pass for its moving bar. Their rotations may be held only for form's sake.
  const dofs = indicesWhere(
    dofEquations.length,
    (dof) => dofEquations[dof] >= 0 || (dof % 6 < 3 && dependents.has(dof)),
  );
  const length = extentOf(mesh.coordinates) || 1;
  const onDofs = (width: number, entry: (row: number, k: number) => number): Columns =>
    orthonormalColumns(
      {
        rows: dofs.length,
        count: width,
        values: tabulate(dofs.length, width, (i, k) => entry(i, k) * (dofs[i] % 6 < 3 ? 1 : length)),
      },
      DEPENDENT,
    );
  const expanded = expand(assembly, nullBasis.values, count);
  const geometric = rigidModes(mesh.coordinates, dofs, [mesh.coordinates[0], mesh.coordinates[1], mesh.coordinates[2]]);
  const free = onDofs(count, (i, k) => expanded[dofs[i] * count + k]);
  const strained = withoutSpan(
    free,
    onDofs(6, (i, k) => geometric[6 * i + k]),
  );
  const { values, vectors } = symmetricEigensystem(innerProducts(strained, strained), free.count);
  const mechanisms = Array.from(
    values.filter((value) => value > RIGID),
    (_, k) => {
      const shape = combined(free, vectors.subarray(k * free.count, (k + 1) * free.count), 1).values.map(Math.abs);
      return describeDof(mesh, dofs[shape.reduce((best, value, at) => (value > shape[best] ? at : best), 0)]);
    },
  );
  return { rigidCount: count - mechanisms.length, mechanisms };
}

export function mechanismNotes({ mechanisms }: MotionKinds, file: string): Problem[] {
  if (mechanisms.length === 0) return [];
  const found = mechanisms.length === 1 ? 'a mechanism, which moves' : `${mechanisms.length} mechanisms, which move`;
  const message = `The structure has ${found} ${mechanisms.slice(0, 5).join(', ')} most. Only inertia resists such a motion, so the result holds for the first instant alone.`;
  return [{ severity: 'warning', message, file }];
}
