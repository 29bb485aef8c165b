// Local-level interface reduction: Hong, Epureanu and Castanier (2013), as given by Wu (2018), section 2.3.2.

import { assembleElements } from '../../fe/assembly';
import type { Substructure } from '../../fe/partition';
import { rigidModes } from '../../fe/rigid-modes';
import { combined, innerProducts, orthonormalColumns, withoutSpan, type Columns } from '../../linalg/columns';
import { tabulate } from '../../linalg/small-matrix';
import { diagonalOf, type SparseRows, type SymmetricMatrix } from '../../linalg/sparse';
import { collectRows, transposeRows } from '../../linalg/sparse-rows';
import { indicesWhere, placesOf, subBlocks, submatrix } from '../../linalg/submatrix';
import { symmetricEigensystem } from '../../linalg/symmetric-eigen';
import type { Condensation } from './condensation';
import { addBlocks, condenseAll, type CondensedLevel, type Level, type Setting, type System } from './level';

/** Singular values below this share of the largest are dropped, as after (2.25). */
const LEAST_SINGULAR_VALUE = 1e-4;
const DEPENDENT = 1e-10;
/** Of the diagonal. A substructure that touches few nodes of a spider has neither stiffness nor mass in some of its motions. */
const GROUNDING = 1e-12;

/** The local characteristic constraint modes of one substructure. */
interface LocalModes {
  /** The row of `shapes` for each equation of the mesh on its boundary. */
  rowOf: Map<number, number>;
  count: number;
  shapes: Float64Array;
}

/** (2.24): the free vibration of each substructure, condensed to its boundary. */
function localModes(substructures: Substructure[], primal: CondensedLevel, setting: Setting): LocalModes[] {
  const { assembly, cutoffFrequency } = setting;
  const isRetained = placesOf(primal.retained, assembly.size);
  const boundaries = substructures.map(({ equations }) => equations.filter((equation) => isRetained[equation] >= 0));
  const jobs = substructures.map(({ elements }, at): Condensation => {
    const boundary = boundaries[at];
    const own = assembleElements(assembly, elements);
    const [stiffness, mass] = (['stiffness', 'mass'] as const).map((name) => {
      const { equations, values } = primal.added[name][at] ?? { equations: [], values: [] };
      const placeOf = placesOf(boundary, assembly.size);
      const onBoundary = indicesWhere(equations.length, (i) => equations[i] < primal.retained.length);
      const block = {
        equations: onBoundary.map((i) => placeOf[primal.retained[equations[i]]]),
        values: tabulate(
          onBoundary.length,
          onBoundary.length,
          (i, j) => values[onBoundary[i] * equations.length + onBoundary[j]],
        ),
      };
      return addBlocks(boundary.length, submatrix(own[name], boundary), [block]);
    });
    const matrices = { stiffness, mass, blockStarts: Int32Array.from(subBlocks(assembly.blockStarts, boundary)) };
    const diagonals = [stiffness, mass].map(diagonalOf);
    diagonals[0].forEach((value, i) => value > 0 && (stiffness.values[stiffness.rowStarts[i]] *= 1 + GROUNDING));
    const untouched = indicesWhere(boundary.length, (i) => diagonals.every((diagonal) => diagonal[i] === 0));
    return { matrices, boundary: new Int32Array(0), passengers: untouched, cutoffFrequency, floating: true };
  });
  const results = condenseAll(
    'Finding local interface modes',
    jobs,
    setting,
    (job, equation) => boundaries[job][equation],
  );
  return results.map(({ eigenvalues, shapes }, at) => ({
    rowOf: new Map(Array.from(boundaries[at], (equation, row) => [equation, row])),
    count: eigenvalues.length,
    shapes,
  }));
}

/** (2.25), after the exact rigid motions, so that moving the part as a whole stores no energy. */
function orthonormalBasis(rigid: Columns, modes: Columns): Columns {
  const first = orthonormalColumns(rigid, DEPENDENT);
  const [largest] = symmetricEigensystem(innerProducts(modes, modes), modes.count).values;
  const rest = withoutSpan(modes, first);
  const { values, vectors } = symmetricEigensystem(innerProducts(rest, rest), rest.count);
  const kept = values.filter((value) => value > LEAST_SINGULAR_VALUE ** 2 * largest).length;
  const second = combined(
    rest,
    tabulate(rest.count, kept, (i, k) => vectors[k * rest.count + i] / Math.sqrt(values[k])),
    kept,
  );
  const [{ rows }, count] = [first, first.count + kept];
  const entry = (i: number, k: number): number =>
    k < first.count ? first.values[i * first.count + k] : second.values[i * kept + k - first.count];
  return { rows, count, values: tabulate(rows, count, entry) };
}

/** The basis on the equations of the mesh that the same substructures share. `scales` make it free of units. */
function interfaceBasis(equations: number[], scales: number[], adjacent: LocalModes[], { assembly }: Setting): Columns {
  const rows = equations.length;
  const dofs = Int32Array.from(equations, (equation) => assembly.equationDofs[equation]);
  const rigid = rigidModes(assembly.mesh.coordinates, dofs, assembly.massProperties.centre);
  const sources = adjacent.flatMap((modes) => Array.from({ length: modes.count }, (_, mode) => ({ ...modes, mode })));
  const modes = tabulate(rows, sources.length, (i, k) => {
    const { rowOf, count, shapes, mode } = sources[k];
    return scales[i] * shapes[(rowOf.get(equations[i]) ?? 0) * count + mode];
  });
  const { count, values } = orthonormalBasis(
    { rows, count: 6, values: rigid.map((value, at) => value * scales[Math.floor(at / 6)]) },
    { rows, count: sources.length, values: modes },
  );
  return { rows, count, values: values.map((value, at) => value / scales[Math.floor(at / count)]) };
}

/** Tᵀ A T, as W + Wᵀ with W from the upper triangle of A and half its diagonal. */
function congruentSparse(matrix: SymmetricMatrix, basis: SparseRows, size: number): SymmetricMatrix {
  const { rowStarts, columns, values } = matrix;
  const half = collectRows(matrix.size, size, (row, sum) => {
    for (let e = rowStarts[row]; e < rowStarts[row + 1]; e++)
      sum.addRow(basis, columns[e], columns[e] === row ? values[e] / 2 : values[e]);
  });
  const byColumn = transposeRows(basis, size);
  const product = collectRows(size, size, (row, sum) => {
    for (let e = byColumn.rowStarts[row]; e < byColumn.rowStarts[row + 1]; e++)
      sum.addRow(half, byColumn.columns[e], byColumn.values[e]);
  });
  const mirrored = transposeRows(product, size);
  return {
    size,
    ...collectRows(size, size, (row, sum) => [product, mirrored].forEach((rows) => sum.addRow(rows, row, 1, row))),
  };
}

function projectSystem(system: System, basis: SparseRows, origins: number[], blockStarts: number[]): Level {
  const size = origins.length;
  return {
    system: {
      stiffness: congruentSparse(system.stiffness, basis, size),
      mass: congruentSparse(system.mass, basis, size),
      blockStarts: Int32Array.from(blockStarts),
      origins: Int32Array.from(origins),
    },
    recover: (vectors, width) =>
      tabulate(system.origins.length, width, (row, j) => {
        let sum = 0;
        for (let e = basis.rowStarts[row]; e < basis.rowStarts[row + 1]; e++)
          sum += basis.values[e] * vectors[basis.columns[e] * width + j];
        return sum;
      }),
  };
}

/** (2.26). `sharersOf` gives the substructures of an equation of the mesh, and none for one that is to be kept. */
export function reduceLocally(
  substructures: Substructure[],
  sharersOf: (equation: number) => number[],
  primal: CondensedLevel,
  setting: Setting,
): Level {
  const { system } = primal;
  const modes = localModes(substructures, primal, setting);
  const diagonal = diagonalOf(system.stiffness);
  const origins: number[] = [];
  const blockStarts = [0];
  const rows: { first: number; values: ArrayLike<number> }[] = [];
  const sets = new Map<string, number[]>();
  system.origins.forEach((origin, row) => {
    const key = origin < 0 ? '' : sharersOf(origin).join();
    if (key === '') {
      rows[row] = { first: origins.length, values: [1] };
      blockStarts.push(origins.push(origin));
    } else if (!sets.get(key)?.push(row)) sets.set(key, [row]);
  });
  for (const members of sets.values()) {
    const equations = members.map((row) => system.origins[row]);
    const scales = members.map((row) => Math.sqrt(Math.abs(diagonal[row])) || 1);
    const { count, values } = interfaceBasis(
      equations,
      scales,
      sharersOf(equations[0]).map((at) => modes[at]),
      setting,
    );
    members.forEach(
      (row, i) => (rows[row] = { first: origins.length, values: values.subarray(i * count, (i + 1) * count) }),
    );
    blockStarts.push(origins.push(...new Array<number>(count).fill(-1)));
  }
  const basis = collectRows(rows.length, origins.length, (row, sum) => {
    const { first, values } = rows[row];
    for (let k = 0; k < values.length; k++) sum.add(first + k, values[k]);
  });
  return projectSystem(system, basis, origins, blockStarts);
}
