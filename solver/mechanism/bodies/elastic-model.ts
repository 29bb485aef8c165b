import { InputError } from '../../base/errors';
import { addSkew, load, set, vec3, type Vec3 } from '../../linalg/vector3';
import type { StructuralDamping } from '../../model/laws';
import type { Superelement } from '../../reduction/superelement';
import { dampingMatrix } from './damping';
import { frameConditions, type FrameFit } from './frame-fit';
import { addAt, dotAt } from '../../linalg/arrays';

export interface ElasticOptions {
  fit: FrameFit;
  damping?: StructuralDamping;
  /** For messages. */
  name: string;
}

/** The entries (a, b) and (b, a) of the invariants that make up ∫ρ Φᵀ [ek] Φ: [ek] is +1 at the first, -1 at the second. */
const SKEW_PAIRS = [
  [7, 5],
  [2, 6],
  [3, 1],
] as const;

/**
 * The constants of a flexible body, which equal bodies share. Its frame has the part's axes and sits at its first
 * interface point. Sets of three vectors are stored one after the other.
 */
export class ElasticModel {
  readonly size: number;
  readonly pointCount: number;
  readonly hasRotation: readonly boolean[];
  /** The first interface point, in the part's axes. */
  readonly origin: Vec3;
  /** The interface points, from the first. */
  readonly points: Float64Array;
  /** The coordinates of a unit rigid rotation about each axis. */
  readonly rotationModes: Float64Array;
  /** W, as `frameConditions` gives it. That of mean axes has entries on the modes too. */
  readonly conditions: Float64Array;

  readonly stiffness: Float64Array;
  readonly mass: Float64Array;
  /** All nine, one below the other. */
  readonly invariants: Float64Array;
  /** Sk = ∫ρ Φᵀ [ek] Φ dV for the three axes, one below the other. */
  readonly skewInvariants: Float64Array;
  readonly stiffnessDamping?: Float64Array;
  readonly massDamping?: Float64Array;

  /** The mass matrix times a unit translation along each axis. */
  readonly translationMass: Float64Array;
  readonly totalMass: number;
  readonly centreOfMass = vec3();
  /** The sum of the three moments of inertia about the first point. */
  readonly polarInertia: number = 0;

  /** Γk = Sk − M Nk, Nk turning each point's motion about axis k: what M times the points' accelerations misses. */
  readonly gyroscopic: Float64Array;
  /** Γk Zl − Γl Zk for (k, l) = (y, z), (z, x), (x, y), Z being the rotation modes. */
  readonly gyroscopicCouples: Float64Array;

  constructor(part: Superelement, { fit, damping, name }: ElasticOptions) {
    const n = (this.size = part.size);
    this.pointCount = part.hasRotation.length;
    this.hasRotation = part.hasRotation;
    this.origin = vec3(part.points);
    this.points = part.points.map((value, at) => value - part.points[at % 3]);
    this.rotationModes = new Float64Array(3 * n);
    for (let j = 0; j < this.pointCount; j++) {
      addSkew(this.rotationModes, 6 * j, n, load(vec3(), this.points, 3 * j), 1);
      if (part.hasRotation[j]) for (let k = 0; k < 3; k++) this.rotationModes[k * n + 6 * j + 3 + k] = 1;
    }
    const conditions = part.nonlinear?.conditions ?? frameConditions(part, fit, this.rotationModes);
    if (!conditions) {
      throw new InputError(
        `Nothing stops ${name} from spinning: its triads are in line, on nodes that have no rotations. ` +
          'Attach one of them through a spider.',
      );
    }
    this.conditions = conditions;

    this.stiffness = part.stiffness;
    this.mass = part.mass;
    this.invariants = part.inertiaInvariants;
    this.stiffnessDamping = dampingMatrix(part, 'stiffness', damping, name);
    this.massDamping = dampingMatrix(part, 'mass', damping, name);
    const skew = new Float64Array(3 * n * n);
    SKEW_PAIRS.forEach(([plus, minus], k) => {
      const block = skew.subarray(k * n * n, (k + 1) * n * n);
      addAt(block, part.inertiaInvariants, plus * n * n, 1);
      addAt(block, part.inertiaInvariants, minus * n * n, -1);
    });
    this.skewInvariants = skew;

    this.translationMass = new Float64Array(3 * n);
    const along = [0, 1, 2].map((k) => this.translationMass.subarray(k * n, (k + 1) * n));
    along.forEach((row, k) => {
      for (let j = 0; j < this.pointCount; j++) addAt(row, part.mass, (6 * j + k) * n, 1);
    });
    this.totalMass = along[0].reduce(
      (sum, value, i) => (i % 6 === 0 && i < 6 * this.pointCount ? sum + value : sum),
      0,
    );
    const moment = (k: number, about: number): number =>
      dotAt(this.rotationModes, about * n, along[k]) / (this.totalMass || 1);
    set(this.centreOfMass, moment(1, 2), moment(2, 0), moment(0, 1));

    for (let k = 0; k < 3; k++) {
      const mode = this.rotationModes.subarray(k * n, (k + 1) * n);
      for (let i = 0; i < n; i++) this.polarInertia += mode[i] * dotAt(part.mass, i * n, mode);
    }

    this.gyroscopic = this.gyroscopicMatrices(skew, part.mass);
    this.gyroscopicCouples = new Float64Array(3 * n).map((_, at) => {
      const [k, l] = [1, 2].map((shift) => (Math.floor(at / n) + shift) % 3);
      const product = (a: number, b: number): number =>
        dotAt(this.gyroscopic, (a * n + (at % n)) * n, this.rotationModes.subarray(b * n, (b + 1) * n));
      return product(k, l) - product(l, k);
    });
  }

  private gyroscopicMatrices(skew: Float64Array, mass: Float64Array): Float64Array {
    const n = this.size;
    const matrices = skew.slice();
    for (let k = 0; k < 3; k++) {
      const [next, last] = [(k + 1) % 3, (k + 2) % 3];
      for (let i = 0; i < n; i++) {
        for (let block = 0; block < 2 * this.pointCount; block++) {
          // The Coriolis term doubles Γ, but a point's rotation is carried round only once.
          const share = block % 2 ? 0.5 : 1;
          const at = i * n + 3 * block;
          matrices[k * n * n + at + next] -= share * mass[at + last];
          matrices[k * n * n + at + last] += share * mass[at + next];
        }
      }
    }
    return matrices;
  }
}
