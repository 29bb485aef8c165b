import { fromMatrix } from '../../linalg/rotation';
import { column, length, subtract, vec3 } from '../../linalg/vector3';
import type { DofName } from '../../model/dofs';
import type { Joint, TrackJoint } from '../../model/joints';
import { orientationMatrix } from '../../model/pose';
import { beamAxes } from '../bodies/beam-model';
import { relativePose, type Frame, type Pose } from '../core/frame';
import { Track } from '../links/track';
import { TrackLink } from '../links/track-link';
import { TrackPoint } from '../links/track-point';
import { poseOf, type Builder, type Owner } from './builder';
import type { JointFreedoms } from './freedoms';
import type { Slider } from './tree';

/** Where a joint starts: the frame that carries its axes, those axes as modelled, and the DOFs' values there. */
export interface Seat {
  base: Frame;
  axes: Pose;
  modelled: Partial<Record<DofName, number>>;
  slider?: Slider;
}

export function trackOf(builder: Builder, joint: TrackJoint, owner: Owner): Track {
  const triads = joint.track.map((id) => builder.triad(id));
  if (joint.kind === 'cam') return new Track(triads, joint.closed ?? false, owner.name);
  const along = [...subtract(vec3(), triads[triads.length - 1].position, triads[0].position)] as [
    number,
    number,
    number,
  ];
  const axes = orientationMatrix(joint.orientation ?? { z: along });
  return new Track(triads, false, owner.name, column(vec3(), axes, 0));
}

function watchOverrun(builder: Builder, link: TrackLink, track: Track, owner: Owner): void {
  const { step, watchers } = builder.system;
  watchers.push(() => {
    if (link.overrun <= 1e-3 * track.length) return;
    const message = `The follower of ${owner.name} runs past an end of its track, and is guided as if the track went on. Lengthen the track.`;
    step.report({ severity: 'warning', object: owner.id, message });
  });
}

function seatOnTrack(builder: Builder, joint: TrackJoint, freedoms: JointFreedoms, owner: Owner): Seat {
  const { system } = builder;
  const track = trackOf(builder, joint, owner);
  const frame = system.addFrame();
  const point = new TrackPoint(frame);
  const { position } = builder.triad(joint.follower);
  const near = point.nearest(track, position);
  const segment = track.segments[track.indexAt(near)];
  const tz = segment.start + point.project(segment, position, near - segment.start);
  const [tx, ty] = relativePose(frame, builder.triad(joint.follower)).position;
  const place = (): void => {
    const link = new TrackLink(frame, track, freedoms.of(joint, 'tz'), system.coordinates);
    system.links.push(link);
    system.stencils.push(...link.stencils);
    watchOverrun(builder, link, track, owner);
  };
  return { base: frame, axes: frame, modelled: { tx, ty, tz }, slider: { frame, needs: track.triads, place } };
}

export function seatOf(builder: Builder, joint: Joint, freedoms: JointFreedoms, owner: Owner): Seat {
  if ('track' in joint) return seatOnTrack(builder, joint, freedoms, owner);
  const base = builder.triad(joint.base);
  const follower = builder.triad(joint.follower);
  if (joint.kind !== 'axial') {
    const { quaternion } = poseOf(joint);
    return { base, axes: { position: vec3(joint.position ?? follower.position), quaternion }, modelled: {} };
  }
  const line = subtract(vec3(), follower.position, base.position);
  const quaternion = fromMatrix(beamAxes([line[0], line[1], line[2]]));
  return { base, axes: { position: base.position, quaternion }, modelled: { tx: length(line) } };
}
