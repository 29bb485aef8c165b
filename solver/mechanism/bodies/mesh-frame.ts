import { frameShape } from '../../fe/nonlinear/element-frame';
import { FollowingFrame } from '../../fe/nonlinear/following-frame';
import { compose, copyQuaternion, identityQuaternion, rotationVector } from '../../linalg/rotation';
import { add, copy, load, store, subtract, transform, transformBack, vec3, type Vec3 } from '../../linalg/vector3';
import type { Frame } from '../core/frame';

const [a, b] = [vec3(), vec3()];
const relative = identityQuaternion();

/**
 * The axes of a full nonlinear part, in which its results are given and its load cases act. They are fixed to its first
 * triad that has rotations. Without one they fit its triads, or else its nodes; a straight cable's do not turn.
 */
export class MeshFrame {
  private readonly follower?: { fit: FollowingFrame; frames: Frame[] };
  private readonly anchor: { frame: Frame; rest: Vec3 };

  /** `frame` is the part's, as modelled. */
  constructor(
    readonly frame: Frame,
    private readonly coordinates: Float64Array,
    private readonly nodes: ReadonlyMap<number, Frame>,
    private readonly turns: Uint8Array,
    interfaceNodes: number[],
  ) {
    const frameOf = (node: number): Frame => nodes.get(node) as Frame;
    const turning = interfaceNodes.filter((node) => turns[node]).slice(0, 1);
    for (const guides of turning.length ? [turning] : [interfaceNodes, [...nodes.keys()]]) {
      const shape = frameShape(
        coordinates,
        guides,
        6,
        guides.map((node) => node === turning[0]),
      );
      if (shape.isLoose || (guides.length < 3 && !turning.length)) continue;
      this.follower = { fit: new FollowingFrame(shape, guides.map(frameOf)), frames: guides.map(frameOf) };
      break;
    }
    const anchor = turning[0] ?? interfaceNodes[0];
    this.anchor = { frame: frameOf(anchor), rest: load(vec3(), coordinates, 3 * anchor) };
  }

  update(): void {
    const { frame, follower, anchor } = this;
    if (follower) {
      follower.fit.update();
      copyQuaternion(frame.quaternion, follower.fit.quaternion);
      frame.updateRotation();
    }
    subtract(frame.position, anchor.frame.position, transform(a, frame.rotation, anchor.rest));
  }

  /** The frame's angular velocity from the nodes' velocities; from their accelerations, that of a rigid part. */
  private fitRate(
    out: Vec3,
    linear: 'velocity' | 'acceleration',
    angular: 'angularVelocity' | 'angularAcceleration',
  ): void {
    const { rotation, angularVelocity: ω } = this.frame;
    const { fit, frames = [] } = this.follower ?? {};
    out.fill(0);
    frames.forEach((node, j) => {
      copy(a, node[linear]);
      if (linear === 'acceleration') {
        subtract(b, node.velocity, frames[0].velocity);
        for (let k = 0; k < 3; k++) a[k] -= ω[(k + 1) % 3] * b[(k + 2) % 3] - ω[(k + 2) % 3] * b[(k + 1) % 3];
      }
      transformBack(a, rotation, a);
      transformBack(b, rotation, node[angular]);
      for (let k = 0, at = 6 * j; fit && k < 3; k++, at += 6 * frames.length)
        for (let i = 0; i < 3; i++) out[k] += fit.spinRows[at + i] * a[i] + fit.spinRows[at + 3 + i] * b[i];
    });
    transform(out, rotation, out);
  }

  /** Its linear rates are those of the centre of mass, as for every part. */
  updateRates(centre: Vec3, masses: readonly { place: Frame; mass: number }[]): void {
    const { frame } = this;
    this.fitRate(frame.angularVelocity, 'velocity', 'angularVelocity');
    this.fitRate(frame.angularAcceleration, 'acceleration', 'angularAcceleration');
    let total = 0;
    for (const { mass } of masses) total += mass;
    for (const vector of [centre, frame.velocity, frame.acceleration]) vector.fill(0);
    for (const { place: point, mass } of total > 0 ? masses : [{ place: this.anchor.frame, mass: 1 }]) {
      const share = mass / (total || 1);
      add(centre, point.position, share);
      add(frame.velocity, point.velocity, share);
      add(frame.acceleration, point.acceleration, share);
    }
  }

  /** The displacement and the rotation vector of every node, in these axes. */
  measure(out: Float64Array): void {
    const { frame, coordinates, turns } = this;
    for (const [node, { position, quaternion }] of this.nodes) {
      transformBack(a, frame.rotation, subtract(a, position, frame.position));
      store(out, 6 * node, subtract(a, a, load(b, coordinates, 3 * node)));
      if (turns[node]) store(out, 6 * node + 3, rotationVector(a, compose(relative, frame.quaternion, quaternion, -1)));
    }
  }
}
