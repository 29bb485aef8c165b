// What the kernels know of a mechanism. The build lists each record's fields, so that `Arena.record` can fill it by name.

import { List, Reals } from '../../../linalg/kernels/assembly/arrays';

@unmanaged
export class Frame {
  position: Reals;
  quaternion: Reals;
  rotation: Reals;
  /** Six numbers each: a vector, then its angular partner. */
  velocity: Reals;
  acceleration: Reals;
  load: Reals;
  elasticLoad: Reals;
}

@unmanaged
export class Spin {
  first: i32;
  axes: Reals | null;
  current: Reals;
  committed: Reals;
}

@unmanaged
export class Coordinates {
  count: i32;
  position: Reals;
  velocity: Reals;
  acceleration: Reals;
  increment: Reals;
  committedPosition: Reals;
  residual: Reals;
  spins: List<Spin>;
}

/** A frame whose six DOFs are coordinates. */
@unmanaged
export class Root {
  frame: Frame;
  first: i32;
  origin: Reals;
  axes: Reals | null;
  orientation: Reals;
  /** That at the last factorisation. */
  factoredAt: Reals;
}

/** A constant matrix in panels of twelve rows. Each panel holds only the columns that are not zero in it. */
@unmanaged
export class PackedMatrix {
  rows: i32;
  /** For each panel: how many columns it holds, then which. */
  columns: List<i32>;
  values: Reals;
}

/** An `ElasticModel`. Its vectors, and the rows and columns of its matrices, are padded with zeros to `width`. */
@unmanaged
export class Model {
  size: i32;
  /** A multiple of six. */
  width: i32;
  points: Reals;
  /** One entry for each point. */
  hasRotation: List<i32>;
  rotationModes: Reals;
  conditions: Reals;
  translationMass: Reals;
  gyroscopicCouples: Reals;
  /** The total mass, then its centre. */
  massAndCentre: Reals;
  /** The mass on each coordinate over the polar inertia. */
  massShares: Reals;

  stiffness: PackedMatrix;
  mass: PackedMatrix;
  invariants: PackedMatrix;
  skewInvariants: PackedMatrix;
  stiffnessDamping: PackedMatrix | null;
  massDamping: PackedMatrix | null;

  denseStiffness: Reals;
  denseMass: Reals;
  denseDamping: Reals | null;
  gyroscopic: Reals;
}

/** A `FloatingFrame`. */
@unmanaged
export class Motion {
  model: Model;
  frame: Frame;
  triads: List<Frame>;
  firstMode: i32;
  /** Each triad's orientation in the frame, as modelled. */
  rest: Reals;
  /** The triad that gives the first guess of the frame, or -1, and the frame as last seen from it. */
  guide: i32;
  fromGuide: Reals;

  deformation: Reals;
  deformationRate: Reals;
  /** w = ḋ + the rigid velocity of the undeformed part: the material moves at Φw + Ω × Φd. */
  velocity: Reals;
  /** d̈ + the rigid acceleration of the undeformed part, less its centripetal part. */
  acceleration: Reals;
  /** Ω and its rate, in the frame's axes. */
  spin: Reals;
  spinRate: Reals;
  /** T⁻¹ of each point. */
  inverseTangents: Reals;
  /** C. */
  gain: Reals;

  /** The deformation at which the next three were found. */
  momentsAt: Reals;
  /** Nine vectors, Pab d. */
  moments: Reals;
  /** Three vectors, Sk d. */
  swung: Reals;
  /** Nine numbers, dᵀ Pab d. */
  squares: Reals;
}

/** The history of stiffness-proportional damping, as a `RateHistory` keeps it. */
@unmanaged
export class Damping {
  rate: Reals;
  forces: Reals;
  committedDeformation: Reals;
  committedRate: Reals;
  committedAcceleration: Reals;
  committedForces: Reals;
}

/** What a nonlinear reduced part adds to the linear terms. Its matrix is not padded. */
@unmanaged
export class Additions {
  forces: Reals;
  dampingForces: Reals;
  tangent: Reals;
}

/** A `FlexibleBody`. */
@unmanaged
export class Body {
  motion: Motion;
  damping: Damping | null;
  additions: Additions | null;
  /** The sum of its load cases. */
  loads: Reals | null;
  ledger: Reals;

  /** In the frame's axes. */
  gravity: Reals;
  elasticForces: Reals;
  /** Elastic and stiffness-proportional damping forces, less the load cases. */
  forces: Reals;
  /** Of its inertia and mass-proportional damping less its weight, about its frame and in those axes. */
  massMoment: Reals;
  residual: Reals;
  triadLoads: Reals;
  committedForces: Reals;
  committedVelocity: Reals;
  committedCentre: Reals;

  /** The centre of mass, the weight, and the force and moment of inertia. */
  balance: Reals;
  startLoad: Reals;
  drag: Reals;
  appliedLoad: Reals;
}

/** A body's `Stencil`. */
@unmanaged
export class Columns {
  /** For each system column, the first of the body's DOFs that it moves. */
  dofs: List<i32>;
  /** Its six numbers in its frame's Jacobian; absent if it moves one DOF only. */
  jacobians: List<Reals | null>;
  slots: List<i32>;
}

/** All flexible bodies, and scratch for the largest. */
@unmanaged
export class Bodies {
  list: List<Body>;
  columns: List<Columns>;
  coordinates: Coordinates;
  /** Gravity, then that of the last commit. */
  gravity: Reals;
  /** The factors of `rateRule`. */
  rateRule: Reals;
  /** Summed while committing: mass, its moment, momentum and angular momentum. */
  totals: Reals;

  first: Reals;
  second: Reals;
  /** Three vectors each. */
  products: Reals;
  carried: Reals;
  frameRows: Reals;
  left: Reals;
  right: Reals;
  /** Squares as wide as any body or stencil. */
  matrix: Reals;
  halfway: Reals;
}
