import {
  compose,
  copyQuaternion,
  fromMatrix,
  identityRotation,
  identityQuaternion,
  inverseTangent,
  rotationVector,
  toMatrix,
  turn,
  type Quaternion,
} from '../../linalg/rotation';
import {
  cross,
  dot,
  invert3,
  load,
  normalize,
  set,
  store,
  subtract,
  transform,
  transformBack,
  vec3,
  type Vec3,
} from '../../linalg/vector3';
import type { FrameShape } from './element-frame';

/** Where a node is, and how it has turned from the mesh's axes. */
export interface NodePose {
  readonly position: Vec3;
  readonly quaternion: Quaternion;
}

/** The frame is found when it needs less than this, in radians. The twist of a beam is found to about this. */
const FOUND = 1e-10;

const [a, b, centre, correction] = [vec3(), vec3(), vec3(), vec3()];
const relative = identityQuaternion();
const [gain, inverseGain] = [new Float64Array(9), new Float64Array(9)];

/** The turn from the mesh's axes to those of a triangle. */
function triangleAxes(origin: Vec3, first: Vec3, second: Vec3): Quaternion {
  const x = normalize(vec3(), subtract(a, first, origin));
  const z = normalize(vec3(), cross(a, x, subtract(a, second, origin)));
  const y = cross(vec3(), z, x);
  return fromMatrix([x[0], y[0], z[0], x[1], y[1], z[1], x[2], y[2], z[2]]);
}

/** The two nodes that make a large triangle with the first, and its axes as meshed. */
function guideTriangle({ rest }: FrameShape): { first: number; second: number; axes: Quaternion } {
  const points = Array.from({ length: rest.length / 3 }, (_, node) => load(vec3(), rest, 3 * node));
  const arms = points.map((point) => subtract(vec3(), point, points[0]));
  const longest = (vectors: Vec3[]): number =>
    vectors.reduce((best, vector, node) => (dot(vector, vector) > dot(vectors[best], vectors[best]) ? node : best), 0);
  const first = longest(arms);
  const second = longest(arms.map((arm) => cross(vec3(), arms[first], arm)));
  return { first, second, axes: triangleAxes(points[0], points[first], points[second]) };
}

/** A frame that follows some nodes, and their displacements in it (Wevers, 2024, 4.1). It keeps no history. */
export class FollowingFrame {
  readonly quaternion = identityQuaternion();
  readonly rotation = identityRotation();
  /** Rotations are rotation vectors. */
  readonly displacements: Float64Array;
  /** T⁻¹ of each node's rotation. */
  readonly inverseTangents: Float64Array;
  /** G: three rows that give the turn of the frame from small motions of the nodes, all in its own axes. (118). */
  readonly spinRows: Float64Array;
  private readonly guide: number | ReturnType<typeof guideTriangle>;

  constructor(
    readonly shape: FrameShape,
    private readonly poses: readonly NodePose[],
  ) {
    this.displacements = new Float64Array(shape.dofsPerNode * poses.length);
    this.inverseTangents = new Float64Array(shape.dofsPerNode === 6 ? 9 * poses.length : 0);
    this.spinRows = new Float64Array(3 * this.displacements.length);
    this.guide = shape.turns.includes(true) ? shape.turns.indexOf(true) : guideTriangle(shape);
  }

  /** Where a node is in the frame. */
  placeOf(out: Vec3, node: number): Vec3 {
    const { rest, dofsPerNode } = this.shape;
    for (let k = 0; k < 3; k++) out[k] = rest[3 * node + k] + this.displacements[dofsPerNode * node + k];
    return out;
  }

  update(): void {
    const { guide, poses, quaternion, rotation, displacements: d } = this;
    const w = this.shape.conditions;
    const size = d.length;
    if (typeof guide === 'number') copyQuaternion(quaternion, poses[guide].quaternion);
    else {
      const now = triangleAxes(poses[0].position, poses[guide.first].position, poses[guide.second].position);
      compose(quaternion, now, guide.axes, 1, -1);
    }
    for (let pass = 0; ; pass++) {
      toMatrix(rotation, quaternion);
      this.measure();
      correction.fill(0);
      for (let k = 0; k < 3; k++) for (let i = 0; i < size; i++) correction[k] += w[k * size + i] * d[i];
      transform(correction, inverseGain, correction);
      if (!(dot(correction, correction) > FOUND ** 2) || pass === 12) break;
      turn(quaternion, quaternion, transform(correction, rotation, correction));
    }
    const g = this.spinRows;
    for (let i = 0; i < size; i++) {
      transform(a, inverseGain, set(a, g[i], g[size + i], g[2 * size + i]));
      for (let k = 0; k < 3; k++) g[k * size + i] = a[k];
    }
  }

  /** The displacements in the frame as it stands, W H in `spinRows`, and the inverse of W H Z. */
  private measure(): void {
    const { poses, displacements: d, inverseTangents: t, spinRows: g } = this;
    const { rest, turns, conditions: w, dofsPerNode } = this.shape;
    const size = d.length;
    centre.fill(0);
    for (const { position } of poses)
      for (let k = 0; k < 3; k++) centre[k] += (position[k] - poses[0].position[k]) / poses.length;
    gain.fill(0);
    g.set(w);
    for (let node = 0, at = 0; node < poses.length; node++, at += dofsPerNode) {
      transformBack(a, this.rotation, subtract(a, subtract(a, poses[node].position, poses[0].position), centre));
      store(d, at, subtract(b, a, load(b, rest, 3 * node)));
      for (let row = 0; row < 3; row++) {
        cross(b, a, load(b, w, row * size + at));
        for (let k = 0; k < 3; k++) gain[3 * row + k] += b[k];
      }
      if (!turns[node]) continue;
      store(d, at + 3, rotationVector(b, compose(relative, this.quaternion, poses[node].quaternion, -1)));
      inverseTangent(t, 9 * node, b);
      for (let row = 0, i = at + 3; row < 3; row++, i += size) {
        for (let k = 0, j = 9 * node; k < 3; k++, j++)
          gain[3 * row + k] += g[i + k] = w[i] * t[j] + w[i + 1] * t[j + 3] + w[i + 2] * t[j + 6];
      }
    }
    invert3(inverseGain, gain);
  }
}
