import type { ShellElement } from './mesh';
import { bendingRatioOf, ROW, SHEAR_CORRECTION, type ShellStrains } from './shell-strains';

// The strain energy is a sum of squares of rows; that of plane stress is (εxx + ν εyy)², εyy² and γxy². The membrane
// and the plate are summed apart, since in a flat element each has only half the DOFs.

const MOST_DOFS = 53;
const MOST_ROWS = 9 * 5;
const stiffnessStorage = new Float64Array(MOST_DOFS * MOST_DOFS);
/** The weighted rows, transposed, and the DOFs whose columns are not zero. */
const columns = new Float64Array(MOST_DOFS * MOST_ROWS);
const columnDofs = new Int32Array(MOST_DOFS);

/** Three plane strains from `planeRow` on, with a stiffness per E, and other strains with a stiffness of their own. */
interface StrainGroup {
  planeRow: number;
  planeFactor: number;
  otherRow: number;
  otherCount: number;
  otherStiffness: number;
}

/** Fills `columns` and `columnDofs`, and returns how many such DOFs there are. */
function weighRows({ material }: ShellElement, { size, points }: ShellStrains, group: StrainGroup): number {
  const ν = material.poissonsRatio;
  const along = Math.sqrt(group.planeFactor * material.youngsModulus);
  const coupled = along / Math.sqrt(1 - ν * ν);
  const across = along / Math.sqrt(2 + 2 * ν);
  const other = Math.sqrt(group.otherStiffness);
  const { planeRow, otherRow, otherCount } = group;
  const height = points.length * (3 + otherCount);
  for (let p = 0; p < points.length; p++) {
    const { area, strains } = points[p];
    const root = Math.sqrt(area);
    for (let dof = 0, to = p * (3 + otherCount), from = planeRow * size; dof < size; dof++, to += height, from++) {
      columns[to] = root * coupled * (strains[from] + ν * strains[from + size]);
      columns[to + 1] = root * along * strains[from + size];
      columns[to + 2] = root * across * strains[from + 2 * size];
      for (let k = 0; k < otherCount; k++) columns[to + 3 + k] = root * other * strains[(otherRow + k) * size + dof];
    }
  }
  let count = 0;
  for (let dof = 0; dof < size; dof++) {
    let k = dof * height;
    while (k < (dof + 1) * height && columns[k] === 0) k++;
    if (k < (dof + 1) * height) columnDofs[count++] = dof;
  }
  return count;
}

function addGroup(matrix: Float64Array, element: ShellElement, field: ShellStrains, group: StrainGroup): void {
  const count = weighRows(element, field, group);
  const { size } = field;
  const height = field.points.length * (3 + group.otherCount);
  for (let a = 0; a < count; a++) {
    const i = columnDofs[a];
    for (let b = a; b < count; b++) {
      const j = columnDofs[b];
      let sum = 0;
      for (let p = i * height, q = j * height, end = p + height; p < end; p++, q++) sum += columns[p] * columns[q];
      matrix[j * size + i] = matrix[i * size + j] += sum;
    }
  }
}

/** The stiffness on the element's own DOFs. The next call overwrites it. */
export function integrateStiffness(element: ShellElement, field: ShellStrains): Float64Array {
  const { thickness, material } = element;
  const shear = (thickness * material.youngsModulus) / (2 + 2 * material.poissonsRatio);
  const inertia = (bendingRatioOf(element) * thickness ** 3) / 12;
  const matrix = stiffnessStorage.subarray(0, field.size * field.size).fill(0);
  addGroup(matrix, element, field, {
    planeRow: ROW.membrane,
    planeFactor: thickness,
    otherRow: ROW.drilling,
    otherCount: 1,
    otherStiffness: field.drillingRatio * shear,
  });
  if (inertia > 0) {
    addGroup(matrix, element, field, {
      planeRow: ROW.curvature,
      planeFactor: inertia,
      otherRow: ROW.shear,
      otherCount: 2,
      otherStiffness: SHEAR_CORRECTION * shear,
    });
  }
  return matrix;
}
