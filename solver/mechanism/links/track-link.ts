import type { Coordinates, Freedom } from '../core/coordinates';
import { addDifference, addDifferencedStiffness, NUDGE, type Differentiable } from '../core/differences';
import type { Frame } from '../core/frame';
import { scratchMatrix, Stencil } from '../core/stencil';
import { Dependence, type Link } from './link';
import type { Track } from './track';
import { TrackPoint } from './track-point';

const before = new Float64Array(13);

/** A frame that slides along a track, by one freedom. */
export class TrackLink implements Link, Differentiable {
  readonly stencils: Stencil[];
  readonly forces = new Float64Array(13);
  private readonly point: TrackPoint;
  private readonly dependence: Dependence;
  private index = 0;
  private along = 0;

  constructor(
    readonly end: Frame,
    private readonly track: Track,
    private readonly distance: Freedom,
    private readonly coordinates: Coordinates,
  ) {
    this.point = new TrackPoint(end);
    this.dependence = new Dependence(end, track.triads, [distance], coordinates);
    this.stencils = track.segments.map(({ ends }) => new Stencil(ends, [distance]));
  }

  /** How far it is beyond an end of the track; zero on it. */
  get overrun(): number {
    return Math.max(0, -this.along, this.along - this.track.segments[this.index].length);
  }

  private place(): void {
    const { coordinate, factor } = this.distance;
    const { velocity, acceleration } = this.coordinates;
    this.point.moveTo(
      this.track.segments[this.index],
      this.along,
      factor * velocity[coordinate],
      factor * acceleration[coordinate],
    );
  }

  updateMotion(): void {
    const { track, distance } = this;
    const wrapped = track.wrap(distance.offset + distance.factor * this.coordinates.position[distance.coordinate]);
    this.index = track.indexAt(wrapped);
    this.along = wrapped - track.segments[this.index].start;
    this.place();

    const { local } = this.dependence;
    const { columns } = this.point;
    const count = track.triads.length;
    local.fill(0);
    for (let k = 0; k < 36; k++) {
      local[36 * this.index + k] = columns[k];
      local[36 * ((this.index + 1) % count) + k] = columns[36 + k];
    }
    for (let k = 0; k < 6; k++) local[36 * count + k] = columns[72 + k];
  }

  transmit(): void {
    this.dependence.transmit();
  }

  recomputeForces(): void {
    this.point.place(this.track.segments[this.index], this.along);
    const { columns } = this.point;
    const { force, moment } = this.end;
    for (let j = 0; j < 13; j++) {
      this.forces[j] = 0;
      for (let k = 0; k < 3; k++) this.forces[j] += columns[6 * j + k] * force[k] + columns[6 * j + 3 + k] * moment[k];
    }
  }

  addTangent(values: Float64Array, geometric: number): void {
    this.dependence.updateJacobian();
    if (geometric === 0) return;
    const { ends, length } = this.track.segments[this.index];
    const { along } = this;
    const matrix = scratchMatrix(13);
    addDifferencedStiffness(matrix, ends, this, before, length, geometric);
    // The curvature jumps at a triad, so the difference must not reach across one.
    const shift = NUDGE * length * (along < 0 || (along > length / 2 && along <= length) ? -1 : 1);
    this.along += shift;
    addDifference(matrix, 12, this, before, geometric / shift);
    this.along = along;
    this.place();
    this.stencils[this.index].addMatrix(values, matrix);
  }
}
