import { aboutAxis, compose, identityQuaternion } from '../../linalg/rotation';
import {
  column,
  cross,
  length,
  load,
  set,
  store,
  subtract,
  transform,
  transformBack,
  vec3,
  type Vec3,
} from '../../linalg/vector3';
import type { Joint } from '../../model/joints';
import { dotAt } from '../../linalg/arrays';
import { addDifferencedStiffness, type Differentiable } from '../core/differences';
import type { Step } from '../core/element';
import { Frame } from '../core/frame';
import type { StateStore } from '../core/state-store';
import { Stencil } from '../core/stencil';
import type { Track } from '../links/track';
import { TrackPoint } from '../links/track-point';
import { AngleTracker } from './angle-tracker';
import { EULER_ZYX } from './angles';
import { spreadLoads, type Measure, type Variable } from './connector';

export type CamContact = NonNullable<Extract<Joint, { kind: 'cam' }>['contact']>;

/** The variables: the six DOFs, then the slip of the two surfaces at the point of contact. */
export const SLIP = 6;
const [TX, TY, TZ] = [0, 1, 2];
/** The follower's six DOFs, then those of the segment's two triads. */
const WIDTH = 18;

const [axis, lever, local, scratch] = [vec3(), vec3(), vec3(), vec3()];
const relative = identityQuaternion();
const [before, speeds, accelerations] = [0, 1, 2].map(() => new Float64Array(WIDTH));

/** Where a follower is, seen from the nearest point of a cam (Fedem Theory Guide, 6.3.4). */
export class CamMeasure implements Measure, Differentiable {
  readonly stencils: Stencil[];
  readonly gradient = new Float64Array(7 * WIDTH);
  readonly forces = new Float64Array(WIDTH);
  /** The contact axes. */
  readonly frame: Frame;
  isActive = false;

  private readonly point: TrackPoint;
  private readonly angles: AngleTracker;
  private readonly offset = vec3();
  /** The follower's orientation in the contact axes, as modelled. */
  private readonly modelled = identityQuaternion();
  private index = 0;
  private along = 0;
  private isAtCorner = false;

  constructor(
    readonly variables: readonly Variable[],
    private readonly track: Track,
    private readonly follower: Frame,
    private readonly contact: CamContact,
    state: StateStore,
  ) {
    this.stencils = track.segments.map(({ ends }) => new Stencil([follower, ...ends]));
    this.frame = new Frame(state);
    this.point = new TrackPoint(this.frame);
    this.angles = new AngleTracker(EULER_ZYX, variables.slice(3, 6));
    variables[TZ].position = this.point.nearest(track, follower.position);
    variables[TZ].commit();
    this.walk(variables[TZ].position);
    compose(this.modelled, this.frame.quaternion, follower.quaternion, -1);
  }

  get stencil(): Stencil {
    return this.stencils[this.index];
  }

  /** Follows the track from a distance along it to the place nearest to the follower. */
  private walk(from: number): void {
    const { track, point, follower } = this;
    const { segments } = track;
    this.index = track.indexAt(track.wrap(from));
    let guess = track.wrap(from) - segments[this.index].start;
    for (let moves = 0, lastMove = 0; ; moves++) {
      const segment = segments[this.index];
      this.along = point.project(segment, follower.position, guess);
      const move = this.along < 0 ? -1 : +(this.along > segment.length);
      const next = track.closed ? (this.index + move + segments.length) % segments.length : this.index + move;
      this.isAtCorner = move !== 0 && move === -lastMove;
      if (move === 0 || this.isAtCorner || !segments[next] || moves > segments.length) break;
      this.index = next;
      lastMove = move;
      guess = move > 0 ? 0 : segments[next].length;
    }
    if (this.isAtCorner) this.along = this.along < 0 ? 0 : segments[this.index].length;
    this.place(false);
  }

  /** At a corner, which neither segment faces the follower from, the normal swings to point at it. */
  private place(search: boolean): void {
    const { frame, point, offset, follower } = this;
    const segment = this.track.segments[this.index];
    if (this.isAtCorner) point.place(segment, this.along);
    else if (search) this.along = point.project(segment, follower.position, this.along);
    transformBack(local, frame.rotation, subtract(offset, follower.position, frame.position));
    if (this.isAtCorner && local[0] !== 0) {
      compose(frame.quaternion, frame.quaternion, aboutAxis(relative, 1, -Math.atan(local[2] / local[0])));
      frame.updateRotation();
      transformBack(local, frame.rotation, offset);
    }
  }

  private isWithinReach(): boolean {
    const { thickness = Infinity, width = Infinity, radial } = this.contact;
    const { length: span } = this.track.segments[this.index];
    if (this.along < -1e-9 * span || this.along > span * (1 + 1e-9)) return false;
    if (radial) return Math.hypot(local[0], local[1]) <= thickness / 2;
    return Math.abs(local[0]) <= thickness / 2 && Math.abs(local[1]) <= width / 2;
  }

  update(step: Step): void {
    const { track, variables } = this;
    const distance = variables[TZ];
    const last = distance.committedPosition;
    this.walk(last);
    // In flight, the follower may come down anywhere.
    if (!this.isWithinReach() || (variables[TX].load === 0 && this.isFarFromTrack()))
      this.walk(this.point.nearest(track, this.follower.position));
    this.isActive = this.isWithinReach();

    const wrapped = track.segments[this.index].start + this.along;
    distance.position = track.closed ? wrapped + track.length * Math.round((last - wrapped) / track.length) : wrapped;
    this.updateGradient();
    this.updateRates();
    variables[SLIP].integrate(step, distance.travel);
  }

  private isFarFromTrack(): boolean {
    return length(this.offset) > this.track.segments[this.index].length / 4;
  }

  /** Sets a row to the work of a force and a moment on the follower, less that on the cam. Returns that of sliding. */
  private setRow(row: number, force: Vec3, followerMoment: Vec3, camMoment: Vec3): number {
    const { gradient } = this;
    const { columns } = this.point;
    store(gradient, row * WIDTH, force);
    store(gradient, row * WIDTH + 3, followerMoment);
    let value = 0;
    for (let j = 0, at = 0; j <= 12; j++, at += 6) {
      value = 0;
      for (let k = 0; k < 3; k++) value -= force[k] * columns[at + k] + camMoment[k] * columns[at + 3 + k];
      if (j < 12) gradient[row * WIDTH + 6 + j] = value;
    }
    return value;
  }

  /** Adds the share of a row that comes from the contact point moving along the track. */
  private addSliding(row: number, bySliding: number): void {
    for (let j = 0; j < WIDTH; j++) this.gradient[row * WIDTH + j] += bySliding * this.gradient[TZ * WIDTH + j];
  }

  /** With `loadedOnly`, it may leave the rows of variables that have no load as they are. */
  private updateGradient(loadedOnly = false): void {
    const { frame, offset, gradient, variables, follower } = this;
    const zero = set(scratch, 0, 0, 0);
    column(axis, frame.rotation, 2);
    const approach = -this.setRow(TZ, axis, zero, cross(lever, offset, axis));
    const mobility = this.isAtCorner ? 0 : 1 / Math.max(approach, 0.05);
    for (let j = 0; j < WIDTH; j++) gradient[TZ * WIDTH + j] *= mobility;
    this.setRow(SLIP, axis, cross(lever, axis, offset), zero);

    const radius = Math.hypot(local[0], local[1]);
    const isRadial = this.contact.radial && radius > 0;
    variables[TX].position = this.contact.radial ? radius : local[0];
    variables[TY].position = this.contact.radial ? 0 : local[1];
    transform(axis, frame.rotation, isRadial ? set(axis, local[0] / radius, local[1] / radius, 0) : set(axis, 1, 0, 0));
    for (let row = TX; row <= TY; row++) {
      if (!loadedOnly || variables[row].load !== 0)
        this.addSliding(row, this.setRow(row, axis, zero, cross(lever, offset, axis)));
      cross(axis, column(lever, frame.rotation, 2), axis);
    }

    if (loadedOnly && variables[3].load === 0 && variables[4].load === 0 && variables[5].load === 0) return;
    compose(relative, compose(relative, frame.quaternion, follower.quaternion, -1), this.modelled, 1, -1);
    this.angles.update(relative, zero, zero);
    for (let k = 0; k < 3; k++) {
      transform(axis, frame.rotation, load(axis, this.angles.rateMatrix, 3 * k));
      this.addSliding(3 + k, this.setRow(3 + k, zero, axis, axis));
    }
  }

  /** The accelerations leave out the terms that are quadratic in the velocities; only friction at rest needs them. */
  private updateRates(): void {
    const { frames } = this.stencil;
    for (let k = 0; k < 3; k++) {
      store(speeds, 6 * k, frames[k].velocity);
      store(speeds, 6 * k + 3, frames[k].angularVelocity);
      store(accelerations, 6 * k, frames[k].acceleration);
      store(accelerations, 6 * k + 3, frames[k].angularAcceleration);
    }
    for (let row = 0; row < 7; row++) {
      this.variables[row].velocity = dotAt(this.gradient, row * WIDTH, speeds);
      this.variables[row].acceleration = dotAt(this.gradient, row * WIDTH, accelerations);
    }
  }

  recomputeForces(): void {
    this.place(true);
    this.updateGradient(true);
    spreadLoads(this.forces, this);
  }

  addGeometricStiffness(matrix: Float64Array, factor: number): void {
    if (spreadLoads(this.forces, this).every((force) => force === 0)) return;
    addDifferencedStiffness(matrix, this.stencil.frames, this, before, this.track.segments[this.index].length, factor);
    this.updateRates();
  }
}
