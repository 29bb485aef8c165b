import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { assemble } from '../../solver/fe/assembly';
import { expand } from '../../solver/fe/equations';
import { cornerCount, INTERPOLATIONS } from '../../solver/fe/interpolation';
import { loadVector } from '../../solver/fe/loads';

export const SOLIDS = ['tet4', 'tet10', 'wedge6', 'wedge15', 'hex8', 'hex20'];
export const SHELLS = ['tri3', 'quad4', 'tri6', 'quad8'];
export const ALL = [0, 1, 2, 3, 4, 5];

export function material(youngsModulus, poissonsRatio, density = 1) {
  return { youngsModulus, poissonsRatio, shearModulus: youngsModulus / (2 + 2 * poissonsRatio), density };
}

export const STEEL = material(2e11, 0.3, 7800);

export function meshOf(points, elements, rest = {}) {
  return {
    source: 'part.bdf',
    nodeIds: Int32Array.from(points, (_, node) => node + 1),
    coordinates: Float64Array.from(points.flat()),
    elements: elements.map((element, index) => ({ id: index + 1, line: 101 + index, ...element })),
    constraints: [],
    supports: [],
    interfaceDofs: [],
    nodeSets: new Map(),
    elementSets: new Map(),
    loadCases: [],
    notes: [],
    ...rest,
  };
}

const CELLS = {
  tri3: '000 100 110, 000 110 010',
  quad4: '000 100 110 010',
  tet4: '000 100 110 111, 000 110 010 111, 000 010 011 111, 000 011 001 111, 000 001 101 111, 000 101 100 111',
  wedge6: '000 100 110 001 101 111, 000 110 010 001 111 011',
  hex8: '000 100 110 010 001 101 111 011',
};

/**
 * A block of cells, placed by `map` from the unit square or cube. `type` may be a function of the cell. With `straight`,
 * mid-side nodes lie halfway between the corners and not on the map.
 */
export function grid(type, [nx, ny, nz = 1], map, properties = {}, straight = false) {
  const points = [];
  const index = new Map();
  const elements = [];
  const place = ([i, j, k]) => map(i / nx, j / ny, k / nz);
  const blend = (weights, vectors) => [0, 1, 2].map((k) => vectors.reduce((sum, v, c) => sum + weights[c] * v[k], 0));
  for (let cell = 0; cell < nx * ny * nz; cell++) {
    const origin = [Math.floor(cell / (ny * nz)), Math.floor(cell / nz) % ny, cell % nz];
    const shape = typeof type === 'function' ? type(...origin) : type;
    const { nodes: natural, corners } = INTERPOLATIONS[shape];
    for (const pattern of CELLS[corners].split(', ')) {
      const lattice = pattern.split(' ').map((digits) => origin.map((start, k) => start + Number(digits[k])));
      const nodes = natural.map((at) => {
        const weights = INTERPOLATIONS[corners].values(at);
        const position = blend(weights, lattice).map((x) => Math.round(2 * x) / 2);
        if (!index.has(position.join())) {
          index.set(position.join(), points.push(straight ? blend(weights, lattice.map(place)) : place(position)) - 1);
        }
        return index.get(position.join());
      });
      elements.push({ type: shape, nodes, material: STEEL, thickness: 0.1, ...properties });
    }
  }
  const lattice = [...index.keys()].map((key) => key.split(',').map(Number));
  const where = (test) =>
    [...lattice.keys()].filter((node) => test(lattice[node][0] / nx, lattice[node][1] / ny, lattice[node][2] / nz));
  return { ...meshOf(points, elements), where };
}

export function box(type, cells, [length, width, height], properties = {}) {
  return grid(type, cells, (u, v, w) => [length * u, width * v, height * w], properties);
}

export const pointOf = (mesh, node) => [...mesh.coordinates.subarray(3 * node, 3 * node + 3)];
export const pointsOf = (mesh) => [...mesh.nodeIds.keys()].map((node) => pointOf(mesh, node));
export const hold = (nodes, dofs = ALL) => nodes.map((node) => ({ node, dofs }));
export const cornersOf = (element) => element.nodes.slice(0, cornerCount(element.type));
export const dotOf = (a, b) => a.reduce((sum, value, k) => sum + value * b[k], 0);
export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
export const distance = (a, b) => largest(Array.from(a, (value, k) => value - b[k]));

export function withNodes(mesh, points) {
  const { nodeIds, coordinates } = meshOf([...pointsOf(mesh), ...points], []);
  return { ...mesh, nodeIds, coordinates };
}

export function times({ size, rowStarts, columns, values }, vector) {
  const result = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++) {
      result[row] += values[k] * vector[columns[k]];
      if (columns[k] !== row) result[columns[k]] += values[k] * vector[row];
    }
  }
  return result;
}

export const energy = (matrix, a, b = a) => dotOf(a, times(matrix, b));

export function dense(matrix) {
  return new Matrix(
    Array.from({ length: matrix.size }, (_, k) => [...times(matrix, new Float64Array(matrix.size).with(k, 1))]),
  );
}

export const eigenvalues = (matrix) => new EigenvalueDecomposition(matrix, { assumeSymmetric: true }).realEigenvalues;

/** A skyline LDLᵀ, kept apart from the product's solver. Returns the function that solves. */
function factor({ size, rowStarts, columns, values }) {
  const first = Int32Array.from({ length: size }, (_, row) => row);
  const each = (visit) =>
    first.forEach((_, row) =>
      columns
        .subarray(rowStarts[row], rowStarts[row + 1])
        .forEach((column, k) => visit(row, column, values[rowStarts[row] + k])),
    );
  each((row, column) => (first[column] = Math.min(first[column], row)));
  const rows = Array.from(first, (start, row) => new Float64Array(row - start + 1));
  each((row, column, value) => (rows[column][row - first[column]] = value));
  const pivots = new Float64Array(size);
  rows.forEach((row, i) => {
    const start = first[i];
    for (let j = start; j < i; j++) {
      const [other, from] = [rows[j], first[j]];
      let sum = 0;
      for (let k = Math.max(start, from); k < j; k++) sum += row[k - start] * other[k - from];
      row[j - start] -= sum;
    }
    pivots[i] = row[i - start];
    for (let j = start; j < i; j++) pivots[i] -= row[j - start] * (row[j - start] /= pivots[j]);
  });
  return (loads) => {
    const x = Float64Array.from(loads);
    for (let i = 0; i < size; i++) for (let j = first[i]; j < i; j++) x[i] -= rows[i][j - first[i]] * x[j];
    for (let i = 0; i < size; i++) x[i] /= pivots[i];
    for (let i = size - 1; i >= 0; i--) for (let j = first[i]; j < i; j++) x[j] -= rows[i][j - first[i]] * x[i];
    return x;
  };
}

export function loadCase({ nodal = [], ...rest }) {
  return {
    id: 1,
    pressures: [],
    nodal: nodal.map((load) => ({ force: [0, 0, 0], moment: [0, 0, 0], ...load })),
    ...rest,
  };
}

/** The six DOFs of every node under a load. */
export function deflect(mesh, loads, options = {}) {
  const assembly = assemble(mesh, options);
  return expand(assembly, factor(assembly.stiffness)(loadVector(assembly, loadCase(loads))));
}

/** The λ of least size with K x = λ B x, by inverse iteration. */
export function lowestEigenvalue(stiffness, other) {
  const solve = factor(stiffness);
  let x = Float64Array.from({ length: stiffness.size }, (_, k) => Math.sin(k * k + 1));
  let square = 0;
  for (let step = 0; step < 60; step++) {
    const next = solve(times(other, x));
    square = energy(stiffness, x) / energy(stiffness, next);
    const size = largest(next);
    x = next.map((value) => value / size);
  }
  return Math.sqrt(square);
}

/** The values on the equations of a field that gives six DOFs at a point. */
export function onEquations({ mesh, equationDofs }, field) {
  return Float64Array.from(equationDofs, (dof) => field(...pointOf(mesh, Math.floor(dof / 6)))[dof % 6] ?? 0);
}

export const RIGID_FIELDS = [
  () => [1, 0, 0],
  () => [0, 1, 0],
  () => [0, 0, 1],
  (x, y, z) => [0, -z, y, 1, 0, 0],
  (x, y, z) => [z, 0, -x, 0, 1, 0],
  (x, y) => [-y, x, 0, 0, 0, 1],
];

/** The axes that a rotation vector turns x, y and z into. */
export function axesOf(vector) {
  const angle = Math.hypot(...vector);
  const n = vector.map((value) => value / angle);
  return [0, 1, 2].map((j) =>
    [0, 1, 2].map((i) => {
      const skew = i === j ? 0 : n[3 - i - j] * ((i - j + 3) % 3 === 1 ? 1 : -1);
      return (i === j ? Math.cos(angle) : 0) + (1 - Math.cos(angle)) * n[i] * n[j] + Math.sin(angle) * skew;
    }),
  );
}

export const turn = (axes, vector) =>
  [0, 1, 2].map((k) =>
    dotOf(
      axes.map((axis) => axis[k]),
      vector,
    ),
  );

export const SECTION = {
  area: 0.02,
  inertiaY: 6.7e-5,
  inertiaZ: 1.7e-5,
  torsionConstant: 4.6e-5,
  shearAreaY: 0.016,
  shearAreaZ: 0.017,
  shearCentre: [0, 0],
};

/** A straight beam along x. */
export function beamMesh(count, length, properties = {}, rest = {}) {
  return meshOf(
    Array.from({ length: count + 1 }, (_, k) => [(length * k) / count, 0, 0]),
    Array.from({ length: count }, (_, k) => ({
      type: 'beam2',
      nodes: [k, k + 1],
      material: STEEL,
      section: SECTION,
      zDirection: [0, 0, 1],
      ...properties,
    })),
    rest,
  );
}
