// The steady response of an unsupported structure to a load: Park, Felippa and Ohayon (2009), sections 3.4 and 5.3.

import { InputError, type Problem } from '../../base/errors';
import type { Vector3 } from '../../base/geometry';
import { assemble, type Assembly, type AssemblyOptions } from '../../fe/assembly';
import { expand } from '../../fe/equations';
import { loadVector } from '../../fe/loads';
import type { LoadCase, Mesh } from '../../fe/mesh';
import { combined, innerProducts, oneColumn, orthonormalColumns, type Columns } from '../../linalg/columns';
import { findRange, rangeInverse } from '../../linalg/pivoted';
import { matrixProduct, tabulate } from '../../linalg/small-matrix';
import { multiplySymmetric, type SymmetricMatrix } from '../../linalg/sparse';
import { wordingMemory } from '../../reduction/component';
import type { ReductionContext } from '../../reduction/reduced-part';
import { classifyMotions, selfEquilibriumOperator, type FreeMotions } from './mechanisms';
import { findNullSpace, withFlexibility } from './null-space';

/** A free motion with less than this share of its inertia, once the others are taken out, has no mass of its own. */
const NO_INERTIA = 1e-10;
/** A bar's inertia about its own axis may be only round-off beside that about the others. */
const NO_AXIAL_INERTIA = 1e-14;
/** The share of a load that may be out of balance by round-off. */
const UNBALANCED = 1e-7;

export interface InertiaRelief extends FreeMotions {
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

/** The free motions of a structure as its mass sees them. */
export class RigidInertia {
  /** Orthonormal in the mass matrix. */
  private readonly shapes: Columns;
  private readonly loads: Columns;

  constructor(
    mass: SymmetricMatrix,
    private readonly free: Columns,
  ) {
    const times = (columns: Columns): Columns => ({
      ...columns,
      values: multiplySymmetric(mass, columns.values, columns.count),
    });
    this.shapes = orthonormalColumns(free, NO_INERTIA, times(free));
    this.loads = times(this.shapes);
  }

  /** The acceleration that a load gives, from the principal equations, and the load less its inertia forces. */
  relieve(load: Float64Array, file?: string): { acceleration: Float64Array; balanced: Float64Array } {
    const amplitudes = innerProducts(this.shapes, oneColumn(load));
    const inertia = combined(this.loads, amplitudes, 1).values;
    const balanced = load.map((value, i) => value - inertia[i]);
    const sizes = innerProducts(
      { ...this.free, values: this.free.values.map(Math.abs) },
      oneColumn(load.map((value, i) => Math.abs(value) + Math.abs(inertia[i]))),
    );
    const size = Math.max(...sizes);
    if (innerProducts(this.free, oneColumn(balanced)).some((left) => Math.abs(left) > UNBALANCED * size))
      throw new InputError(
        'The load drives a motion that has neither stiffness nor mass. Give the materials a density, or balance the load.',
        { file },
      );
    return { acceleration: combined(this.shapes, amplitudes, 1).values, balanced };
  }

  /** A displacement less its mean free motion. */
  inMeanAxes(displacement: Float64Array): Float64Array {
    const mean = combined(this.shapes, innerProducts(this.loads, oneColumn(displacement)), 1).values;
    return displacement.map((value, i) => value - mean[i]);
  }
}

export function mechanismNotes({ mechanisms }: FreeMotions, file: string): Problem[] {
  if (mechanisms.length === 0) return [];
  const found = mechanisms.length === 1 ? 'a mechanism, which moves' : `${mechanisms.length} mechanisms, which move`;
  const message = `The structure has ${found} ${mechanisms.slice(0, 5).join(', ')} most. Only inertia resists such a motion, so the result holds for the first instant alone.`;
  return [{ severity: 'warning', message, file }];
}

function supportNotes({ mesh }: Assembly, motions: FreeMotions, rigid: Columns, supports: boolean): Problem[] {
  const warn = (message: string): Problem[] => [{ severity: 'warning', message, file: mesh.source }];
  const expected = orthonormalColumns(rigid, NO_INERTIA).count;
  if (!(supports && mesh.supports.length > 0) && motions.rigidCount < expected) {
    return warn(
      `The part resists ${expected - motions.rigidCount} of its rigid motions, which therefore get no inertia relief. Look for springs to the ground, and for springs or equations between nodes that do not coincide.`,
    );
  }
  return !supports && mesh.supports.length > 0 ? warn("The mesh's own supports are left out.") : [];
}

/** With `options.supports`, only the motions that the mesh's supports leave free are relieved. */
export function inertiaRelief(
  mesh: Mesh,
  loadCase: LoadCase,
  options: AssemblyOptions = {},
  context: ReductionContext = {},
): InertiaRelief {
  const { supports = false } = options;
  context.progress?.('Assembling', 0);
  const assembly = assemble(mesh, { ...options, supports });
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
      notes: [
        ...assembly.notes,
        ...supportNotes(assembly, motions, rigid, supports),
        ...mechanismNotes(motions, mesh.source),
      ],
    };
  });
}
