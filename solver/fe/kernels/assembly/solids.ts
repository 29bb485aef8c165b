// The stiffness and mass of solid elements, from the tables of solid.ts.

import { Reals } from '../../../linalg/kernels/assembly/arrays';
import { Integers, reals, record } from '../../../linalg/kernels/assembly/stack';
import { addElement, addScalars, Blocks } from './blocks';

const MOST_NODES = 20;
const MOST_POINTS = 27;

@unmanaged
class Rule {
  count: i32;
  weights: Reals;
  /** Three natural coordinates for each point. */
  places: Reals;
  /** For each point and node, the shape function's derivative along each natural coordinate. */
  derivatives: Reals;
}

/** As `SolidKind` in solid.ts. */
@unmanaged
class Kind {
  nodeCount: i32;
  quadratic: i32;
  affine: i32;
  incompatibleCount: i32;
  incompatible: Integers;
  centre: Rule;
  stiffnessRule: Rule;
  massRule: Rule;
  stressRule: Rule;
  massProducts: Reals;
}

/** As packed-elements.ts lists them. */
@unmanaged
class Elements {
  starts: Integers;
  triples: Integers;
  /** The address of each solid's `Kind`; 0 for another element. */
  kinds: Integers;
  /** Where each solid's λ, μ and density start in `materials`. */
  materialOf: Integers;
  materials: Reals;
  coordinates: Reals;
}

/** One element at a time, with room for the largest. */
@unmanaged
class Solid {
  kind: Kind;
  triples: Integers;
  material: Reals;
  /** Relative to the first node: a distant origin then costs no digits. */
  positions: Reals;
  /** The rows are the derivatives of position along each natural coordinate. */
  jacobian: Reals;
  /** The gradient of each natural coordinate, times the Jacobian's determinant. */
  cofactors: Reals;
  /** √(volume of the point) times each gradient, point after point for one function, then the next function. */
  weighted: Reals;
  matrix: Reals;
}

function newSolid(): Solid {
  const solid = record<Solid>();
  solid.positions = reals(3 * MOST_NODES);
  solid.jacobian = reals(9);
  solid.cofactors = reals(9);
  solid.weighted = reals(3 * MOST_NODES * MOST_POINTS);
  solid.matrix = reals(9 * MOST_NODES * MOST_NODES);
  return solid;
}

/** False if the element is not a solid. */
function gather(solid: Solid, elements: Elements, index: i32): bool {
  if (!elements.kinds[index]) return false;
  const triples = elements.triples.from(elements.starts[index]);
  solid.kind = changetype<Kind>(elements.kinds[index]);
  solid.triples = triples;
  solid.material = elements.materials.from(elements.materialOf[index]);
  const origin = elements.coordinates.from(3 * (triples[0] >> 1));
  for (let a = 0; a < solid.kind.nodeCount; a++)
    solid.positions.from(3 * a).difference(elements.coordinates.from(3 * (triples[a] >> 1)), origin);
  return true;
}

/** Sets the cofactors at a point, and gives the determinant. */
function mapPoint(solid: Solid, rule: Rule, point: i32): f64 {
  const count = solid.kind.nodeCount;
  const jacobian = solid.jacobian;
  for (let k = 0; k < 3; k++) {
    const along = rule.derivatives.from(3 * count * point + k);
    // prettier-ignore
    let x: f64 = 0, y: f64 = 0, z: f64 = 0;
    for (let a = 3; a < 3 * count; a += 3) {
      const position = solid.positions.from(a);
      const factor = along[a];
      x += factor * position[0];
      y += factor * position[1];
      z += factor * position[2];
    }
    jacobian.from(3 * k).set(x, y, z);
  }
  solid.cofactors.from(3).cross(jacobian.from(6), jacobian);
  solid.cofactors.from(6).cross(jacobian, jacobian.from(3));
  return solid.cofactors.cross(jacobian.from(3), jacobian.from(6)).dot(jacobian);
}

/** Incompatible modes use the Jacobian of the centre, to pass the patch test (Taylor, Beresford and Wilson, 1976). */
function weighGradients(solid: Solid): void {
  const kind = solid.kind;
  const rule = kind.stiffnessRule;
  for (let point = 0; point < rule.count; point++) {
    const scale = sqrt(rule.weights[point] / mapPoint(solid, rule, point));
    for (let a = 0; a < kind.nodeCount; a++) {
      const gradient = solid.weighted.from(3 * (a * rule.count + point));
      gradient.transformBack(solid.cofactors, rule.derivatives.from(3 * (kind.nodeCount * point + a)));
      gradient.scale(gradient, scale);
    }
    if (kind.incompatibleCount > 0) mapPoint(solid, kind.centre, 0);
    for (let mode = 0; mode < kind.incompatibleCount; mode++) {
      const axis = kind.incompatible[mode];
      const gradient = solid.weighted.from(3 * ((kind.nodeCount + mode) * rule.count + point));
      gradient.scale(solid.cofactors.from(3 * axis), -2 * rule.places[3 * point + axis] * scale);
    }
  }
}

/** Writes λ S + μ Sᵀ + μ tr(S) I, where S = ∫ ∇Na ∇Nbᵀ dV, and its transpose. */
function writeBlock(solid: Solid, size: i32, a: i32, b: i32): void {
  const count = solid.kind.stiffnessRule.count;
  // prettier-ignore
  let xx: f64 = 0, xy = xx, xz = xx, yx = xx, yy = xx, yz = xx, zx = xx, zy = xx, zz = xx;
  for (let point = 0; point < count; point++) {
    const left = solid.weighted.from(3 * (a * count + point));
    const right = solid.weighted.from(3 * (b * count + point));
    xx += left[0] * right[0];
    xy += left[0] * right[1];
    xz += left[0] * right[2];
    yx += left[1] * right[0];
    yy += left[1] * right[1];
    yz += left[1] * right[2];
    zx += left[2] * right[0];
    zy += left[2] * right[1];
    zz += left[2] * right[2];
  }
  const lambda = solid.material[0];
  const mu = solid.material[1];
  const trace = mu * (xx + yy + zz);
  const upper = solid.matrix.from(3 * (a * size + b));
  const second = upper.from(size);
  const third = second.from(size);
  upper.set((lambda + mu) * xx + trace, lambda * xy + mu * yx, lambda * xz + mu * zx);
  second.set(lambda * yx + mu * xy, (lambda + mu) * yy + trace, lambda * yz + mu * zy);
  third.set(lambda * zx + mu * xz, lambda * zy + mu * yz, (lambda + mu) * zz + trace);
  if (a === b) return;
  const lower = solid.matrix.from(3 * (b * size + a));
  for (let i = 0; i < 3; i++) lower.from(i * size).set(upper[i], second[i], third[i]);
}

/** With the incompatible modes last. Gives the size. */
function integrateStiffness(solid: Solid): i32 {
  const count = solid.kind.nodeCount + solid.kind.incompatibleCount;
  weighGradients(solid);
  for (let a = 0; a < count; a++) for (let b = a; b < count; b++) writeBlock(solid, 3 * count, a, b);
  return 3 * count;
}

/** Eliminates the DOFs from `kept` on. The rows keep their length. */
function condense(matrix: Reals, size: i32, kept: i32): void {
  for (let p = size - 1; p >= kept; p--) {
    const pivotRow = matrix.from(p * size);
    for (let i = 0; i < p; i++) {
      const row = matrix.from(i * size);
      const factor = row[p] / pivotRow[p];
      for (let j = 0; j < p; j++) row[j] -= factor * pivotRow[j];
    }
  }
}

/** The node-by-node mass, which is the same along x, y and z. It is lumped as in scalar-mass.ts. */
function integrateMass(solid: Solid, lumped: bool): void {
  const kind = solid.kind;
  const count = kind.nodeCount;
  const points = kind.massRule.count;
  const densities = solid.weighted;
  const mass = solid.matrix;
  for (let p = 0; p < points; p++)
    densities[p] = kind.affine && p > 0 ? densities[0] : solid.material[2] * mapPoint(solid, kind.massRule, p);
  let products = kind.massProducts;
  for (let a = 0; a < count; a++) {
    for (let b = a; b < count; b++, products = products.from(points)) {
      let sum: f64 = 0;
      for (let p = 0; p < points; p++) sum += densities[p] * products[p];
      mass[a * count + b] = sum;
      mass[b * count + a] = sum;
    }
  }
  if (!lumped) return;
  let total: f64 = 0;
  let trace: f64 = 0;
  for (let a = 0; a < count; a++) {
    const row = mass.from(a * count);
    const diagonal = row[a];
    let sum: f64 = 0;
    for (let b = 0; b < count; b++) {
      sum += row[b];
      row[b] = 0;
    }
    row[a] = kind.quadratic ? diagonal : sum;
    total += sum;
    trace += row[a];
  }
  if (trace > 0) for (let a = 0; a < count * count; a += count + 1) mass[a] *= total / trace;
}

/** The stiffness of the first element, before its incompatible modes are condensed. */
export function solidStiffness(elements: Elements): Reals {
  const solid = newSolid();
  gather(solid, elements, 0);
  integrateStiffness(solid);
  return solid.matrix;
}

export function addSolidStiffnesses(elements: Elements, first: i32, end: i32, matrix: Blocks): void {
  const solid = newSolid();
  for (let index = first; index < end; index++) {
    if (!gather(solid, elements, index)) continue;
    const size = integrateStiffness(solid);
    condense(solid.matrix, size, 3 * solid.kind.nodeCount);
    addElement(matrix, solid.triples, solid.kind.nodeCount, solid.matrix, size);
  }
}

export function addSolidMasses(elements: Elements, first: i32, end: i32, matrix: Blocks, lumped: bool): void {
  const solid = newSolid();
  for (let index = first; index < end; index++) {
    if (!gather(solid, elements, index)) continue;
    integrateMass(solid, lumped);
    addScalars(matrix, solid.triples, solid.kind.nodeCount, solid.matrix);
  }
}

/** The least Jacobian at any integration point, over the cube of the element's size: not positive if it is inverted. */
export function findJacobianRatios(elements: Elements, first: i32, end: i32, ratios: Reals): void {
  const solid = newSolid();
  for (let index = first; index < end; index++) {
    if (!gather(solid, elements, index)) continue;
    const kind = solid.kind;
    let least = Infinity;
    for (let p = kind.affine ? 1 : kind.stressRule.count; p > 0; p--)
      least = min(least, mapPoint(solid, kind.stressRule, p - 1));
    for (let p = kind.quadratic ? kind.massRule.count : 0; p > 0; p--)
      least = min(least, mapPoint(solid, kind.massRule, p - 1));
    let size: f64 = 0;
    for (let i = 0; i < 3 * kind.nodeCount; i++) size = max(size, abs(solid.positions[i]));
    ratios[index] = least / (size * size * size);
  }
}
