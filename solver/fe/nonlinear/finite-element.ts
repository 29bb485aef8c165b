import {
  addCross,
  addSkew,
  cross,
  dot,
  invert3,
  load,
  multiply3,
  set,
  store,
  transform,
  transformBack,
  vec3,
} from '../../linalg/vector3';
import type { FrameShape } from './element-frame';
import { FollowingFrame, type NodePose } from './following-frame';
import type { ElasticLaw } from './law';

/**
 * An element at any displacement and rotation. Forces and matrices are in global axes, and a rotation's DOFs are small
 * turns about them. As with `ElasticLaw`, the methods are called in order.
 */
export interface FiniteElement {
  readonly law: ElasticLaw;
  measure(strains: Float64Array): void;
  resist(strains: Float64Array, forces: Float64Array): void;
  tangent(matrix: Float64Array, material: number, geometric: number): void;
}

const [a, b, moment] = [vec3(), vec3(), vec3()];
const [block, product, inverse] = [new Float64Array(9), new Float64Array(9), new Float64Array(9)];
let vectors = new Float64Array(0);

function turnVectors(values: Float64Array, size: number, rotation: Float64Array): void {
  for (let at = 0; at < size; at += 3) store(values, at, transform(a, rotation, load(a, values, at)));
}

/** Multiplies three rows of a square matrix, from `first`, by m, and the same three columns by its transpose. */
function turnBlock(matrix: Float64Array, size: number, first: number, m: Float64Array): void {
  for (let pass = 0; pass < 2; pass++) {
    const within = pass ? size : 1;
    for (let i = 0, at = first * within; i < size; i++, at += pass ? 1 : size) {
      // prettier-ignore
      const x = matrix[at], y = matrix[at + within], z = matrix[at + 2 * within];
      matrix[at] = m[0] * x + m[1] * y + m[2] * z;
      matrix[at + within] = m[3] * x + m[4] * y + m[5] * z;
      matrix[at + 2 * within] = m[6] * x + m[7] * y + m[8] * z;
    }
  }
}

function turnMatrix(matrix: Float64Array, size: number, rotation: Float64Array): void {
  for (let first = 0; first < size; first += 3) turnBlock(matrix, size, first, rotation);
}

/**
 * A law that no rotation changes, on nodes that only translate, evaluated in given axes. Constant axes make it the total
 * Lagrangian formulation, and those of its body the floating frame at body level. The forces of such a law balance in
 * the deformed shape, so the projections in (135) and (145) of Wevers, 2024, change nothing.
 */
export class ElementInAxes implements FiniteElement {
  private readonly displacements: Float64Array;

  constructor(
    readonly law: ElasticLaw,
    private readonly rest: Float64Array,
    private readonly poses: readonly NodePose[],
    private readonly rotation: Float64Array,
  ) {
    this.displacements = new Float64Array(rest.length);
  }

  measure(strains: Float64Array): void {
    const { poses, rest, displacements } = this;
    for (let node = 1; node < poses.length; node++) {
      for (let k = 0; k < 3; k++) a[k] = poses[node].position[k] - poses[0].position[k];
      transformBack(a, this.rotation, a);
      for (let k = 0; k < 3; k++) displacements[3 * node + k] = a[k] - (rest[3 * node + k] - rest[k]);
    }
    this.law.measure(displacements, strains);
  }

  resist(strains: Float64Array, forces: Float64Array): void {
    this.law.resist(strains, forces);
    turnVectors(forces, this.rest.length, this.rotation);
  }

  tangent(matrix: Float64Array, material: number, geometric: number): void {
    this.law.tangent(matrix, material, geometric);
    turnMatrix(matrix, this.rest.length, this.rotation);
  }
}

/**
 * Any law in a frame that follows its own nodes (Wevers, 2024, 4.3), with the nodal rotations of Nour-Omid and Rankin,
 * "Finite Rotation Analysis and Consistent Linearization Using Projectors", 1991. Z turns the nodes rigidly, G gives the
 * turn of the frame, and P = I − Z G.
 */
export class FloatingElement implements FiniteElement {
  private readonly frame: FollowingFrame;
  /** In the frame's axes, balanced. */
  private readonly forces: Float64Array;

  constructor(
    readonly law: ElasticLaw,
    shape: FrameShape,
    poses: readonly NodePose[],
  ) {
    this.frame = new FollowingFrame(shape, poses);
    this.forces = new Float64Array(this.frame.displacements.length);
    if (vectors.length < 9 * this.forces.length) vectors = new Float64Array(9 * this.forces.length);
  }

  measure(strains: Float64Array): void {
    this.frame.update();
    this.law.measure(this.frame.displacements, strains);
  }

  private inverseTangentOf(node: number): Float64Array {
    for (let k = 0; k < 9; k++) block[k] = this.frame.inverseTangents[9 * node + k];
    return block;
  }

  /** (135). */
  resist(strains: Float64Array, forces: Float64Array): void {
    const { frame, forces: f } = this;
    const { turns, dofsPerNode } = frame.shape;
    const { spinRows: g } = frame;
    const size = f.length;
    this.law.resist(strains, f);
    moment.fill(0);
    for (let node = 0, at = 0; at < size; node++, at += dofsPerNode) {
      addCross(moment, frame.placeOf(a, node), load(b, f, at));
      if (!turns[node]) continue;
      store(f, at + 3, transformBack(a, this.inverseTangentOf(node), load(a, f, at + 3)));
      for (let k = 0; k < 3; k++) moment[k] += a[k];
    }
    for (let i = 0; i < size; i++)
      forces[i] = f[i] -= g[i] * moment[0] + g[size + i] * moment[1] + g[2 * size + i] * moment[2];
    turnVectors(forces, size, frame.rotation);
  }

  /** Turns a node's rows and columns from its rotation vector to its spin, and adds the change of T⁻ᵀ m at constant m. */
  private toSpin(matrix: Float64Array, node: number, geometric: number): void {
    const size = this.forces.length;
    const at = 6 * node + 3;
    const t = this.inverseTangentOf(node);
    for (let k = 0; k < 9; k++) product[k] = t[(k % 3) * 3 + ((k / 3) | 0)];
    turnBlock(matrix, size, at, product);
    if (geometric === 0) return;
    const θ = load(a, this.frame.displacements, at);
    const squared = dot(θ, θ);
    const η = 1 / 12 + squared * (1 / 720 + squared / 30240);
    const m = transform(moment, invert3(inverse, product), load(moment, this.forces, at));
    cross(b, θ, cross(b, θ, m));
    const change = vectors.subarray(0, 9);
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++)
        change[3 * i + j] = η * (θ[i] * m[j] - 2 * m[i] * θ[j]) + (1 / 360 + squared / 7560) * b[i] * θ[j];
      change[4 * i] += η * dot(θ, m);
    }
    addSkew(change, 0, 3, m, -0.5);
    multiply3(product, change, t);
    for (let k = 0; k < 9; k++) matrix[(at + ((k / 3) | 0)) * size + at + (k % 3)] += geometric * product[k];
  }

  /** (145): Pᵀ A P − F G − Gᵀ Fnᵀ P, where F stacks [force] and [moment] of the nodes, and Fn [force] alone. */
  tangent(matrix: Float64Array, material: number, geometric: number): void {
    const { frame, forces } = this;
    const { turns, dofsPerNode } = frame.shape;
    const size = forces.length;
    this.law.tangent(matrix, material, geometric);
    turns.forEach((turning, node) => turning && this.toSpin(matrix, node, geometric));

    // Z, F and Fn, each as three rows.
    vectors.fill(0, 0, 9 * size);
    for (let node = 0, at = 0; at < size; node++, at += dofsPerNode) {
      addSkew(vectors, at, size, frame.placeOf(a, node), 1);
      addSkew(vectors, 3 * size + at, size, load(a, forces, at), -geometric);
      addSkew(vectors, 6 * size + at, size, a, -geometric);
      if (!turns[node]) continue;
      for (let k = 0; k < 3; k++) vectors[k * size + at + 3 + k] = 1;
      addSkew(vectors, 3 * size + at + 3, size, load(a, forces, at + 3), -geometric);
    }
    project(matrix, size, frame.spinRows);
    turnMatrix(matrix, size, frame.rotation);
  }
}

/** Replaces a row by itself times P. */
function projectRow(rows: Float64Array, start: number, size: number, g: Float64Array): void {
  set(a, 0, 0, 0);
  for (let k = 0; k < 3; k++) for (let j = 0; j < size; j++) a[k] += rows[start + j] * vectors[k * size + j];
  for (let j = 0; j < size; j++) rows[start + j] -= a[0] * g[j] + a[1] * g[size + j] + a[2] * g[2 * size + j];
}

function project(matrix: Float64Array, size: number, g: Float64Array): void {
  const [f, right] = [3 * size, 6 * size];
  for (let k = 0; k < 3; k++) projectRow(vectors, right + k * size, size, g);
  for (let i = 0; i < size; i++) {
    projectRow(matrix, i * size, size, g);
    for (let k = 0; k < 3; k++) {
      const z = vectors[k * size + i];
      if (z !== 0) for (let j = 0; j < size; j++) vectors[right + k * size + j] += z * matrix[i * size + j];
    }
  }
  for (let i = 0; i < size; i++) {
    for (let k = 0, row = 0; k < 3; k++, row += size) {
      const force = vectors[f + row + i];
      const spin = g[row + i];
      for (let j = 0; j < size; j++) matrix[i * size + j] -= force * g[row + j] + spin * vectors[right + row + j];
    }
  }
}
