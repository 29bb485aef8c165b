// The steady response of an unsupported structure to a load: Park, Felippa and Ohayon (2009), sections 3.4 and 5.3.

import type { Problem } from '../../base/errors';
import type { Vector3 } from '../../base/geometry';
import { assemble, type Assembly, type AssemblyOptions } from '../../fe/assembly';
import { expand } from '../../fe/equations';
import { loadVector } from '../../fe/loads';
import type { LoadCase, Mesh } from '../../fe/mesh';
import { innerProducts, oneColumn, orthonormalColumns, type Columns } from '../../linalg/columns';
import { findRange, rangeInverse } from '../../linalg/pivoted';
import { matrixProduct, tabulate } from '../../linalg/small-matrix';
import { multiplySymmetric } from '../../linalg/sparse';
import { wordingMemory } from '../../reduction/component';
import type { ReductionContext } from '../../reduction/reduced-part';
import { classifyMotions, mechanismNotes, selfEquilibriumOperator, type MotionKinds } from './mechanisms';
import { DEPENDENT, findNullSpace, withFlexibility } from './null-space';
import { RigidInertia } from './rigid-inertia';

/** A bar's inertia about its own axis may be only round-off beside that about the others. */
const NO_AXIAL_INERTIA = 1e-14;

export interface InertiaRelief extends MotionKinds {
  mass: number;
  centreOfMass: Vector3;
  /** Sᵀ M S of (31), about the centre of mass; 6 x 6, row-major. */
  principalMass: number[];
  /** Sᵀ f: the force of the load, and its moment about the centre of mass. */
  resultant: number[];
  /** Of the centre of mass, then angular. */
  acceleration: number[];
  /** Six for each node, in the mean axes: they move neither the centre of mass nor turn the body as a whole. */
  displacements: Float64Array;
  strainEnergy: number;
  notes: Problem[];
}

function groundingNotes({ mesh }: Assembly, { rigidCount }: MotionKinds, rigid: Columns): Problem[] {
  const resisted = orthonormalColumns(rigid, DEPENDENT).count - rigidCount;
  if (mesh.supports.length > 0 || resisted <= 0) return [];
  const message = `The part resists ${resisted} of its rigid motions, which therefore get no inertia relief. Look for springs to the ground, and for springs or equations between nodes that do not coincide.`;
  return [{ severity: 'warning', message, file: mesh.source }];
}

/** Only the motions that the mesh's supports leave free are relieved. */
export function inertiaRelief(
  mesh: Mesh,
  loadCase: LoadCase,
  options: Pick<AssemblyOptions, 'massMatrix'> = {},
  context: ReductionContext = {},
): InertiaRelief {
  context.progress?.('Assembling', 0);
  const assembly = assemble(mesh, options);
  const load = loadVector(assembly, loadCase);
  const rigid = selfEquilibriumOperator(assembly);
  return wordingMemory(assembly, () => {
    const nullSpace = findNullSpace(assembly, rigid, context);
    const inertia = new RigidInertia(assembly.mass, nullSpace.basis);
    const { acceleration, balanced } = inertia.relieve(load, mesh.source);
    const deformation = inertia.inMeanAxes(
      withFlexibility(assembly, nullSpace, context, (flexibility) => flexibility(balanced)),
    );
    const rigidLoads = { ...rigid, values: multiplySymmetric(assembly.mass, rigid.values, 6) };
    const principalMass = innerProducts(rigid, rigidLoads);
    const scales = tabulate(6, 1, (k) => Math.max(...[0, 1, 2].map((axis) => principalMass[7 * (k - (k % 3) + axis)])));
    const inverse = rangeInverse(findRange(principalMass, 6, { scales, least: NO_AXIAL_INERTIA }));
    const motions = classifyMotions(assembly, nullSpace.basis);
    return {
      ...motions,
      mass: assembly.massProperties.mass,
      centreOfMass: assembly.massProperties.centre,
      principalMass: [...principalMass],
      resultant: [...innerProducts(rigid, oneColumn(load))],
      acceleration: [...matrixProduct(inverse, innerProducts(rigidLoads, oneColumn(acceleration)), 6, 6, 1)],
      displacements: expand(assembly, deformation),
      strainEnergy: innerProducts(oneColumn(deformation), oneColumn(balanced))[0] / 2,
      notes: [...assembly.notes, ...groundingNotes(assembly, motions, rigid), ...mechanismNotes(motions, mesh.source)],
    };
  });
}
