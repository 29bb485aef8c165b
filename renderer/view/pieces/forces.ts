import type { Vector3 } from '@babylonjs/core/Maths/math.vector';
import type { Project } from '../../../solver/model/project';
import { axesAlong, turn } from '../geometry/frame';
import type { Poses } from '../poses';
import { GLYPHS } from './glyphs';
import { jointAxes } from './joints';
import type { Anchor, Piece, Placement } from './piece';
import { camAxes } from './tracks';

export interface ForceArrows {
  pieces: Piece[];
  /** The force that an arrow of unit length stands for. */
  forcePerLength(poses: Poses): number;
}

/** The length of the largest force, as a share of the model's radius. */
const FULL_LENGTH = 0.7;

/** Arrows, all to one scale, for the force of each joint on its follower, and each applied force. */
export function forceArrows(project: Project, modelled: Poses, samples: readonly Poses[], radius: number): ForceArrows {
  const joints = project.joints.map((joint) => {
    const axes: Anchor = joint.kind === 'cam' ? (poses) => camAxes(joint, poses) : jointAxes(joint, modelled);
    const force = (poses: Poses): Vector3 | undefined => {
      const local = poses.vector(joint.id, 'force');
      return local && turn(axes(poses).rotation, local);
    };
    return { object: joint.id, triad: joint.follower, force };
  });
  const loads = project.loads
    .filter(({ kind }) => kind === 'force')
    .map(({ id, triad }) => ({ object: id, triad, force: (poses: Poses) => poses.vector(id, 'vector') }));
  const arrows = [...joints, ...loads];

  const largest = (poses: Poses): number =>
    arrows.reduce((most, { force }) => Math.max(most, force(poses)?.length() ?? 0), 0);
  const typical = Math.max(0, ...samples.map(largest));
  const scales = new WeakMap<Poses, number>();
  const forcePerLength = (poses: Poses): number => {
    const scale = scales.get(poses) ?? Math.max(typical, largest(poses)) / (FULL_LENGTH * radius);
    scales.set(poses, scale);
    return scale;
  };

  const pieces = arrows.map(({ object, triad, force }): Piece => {
    const place = (poses: Poses, symbolSize: number): Placement[] => {
      const vector = force(poses);
      if (!vector?.length()) return [];
      const length = vector.length() / forcePerLength(poses);
      const size = Math.min(1.2 * symbolSize, length / 1.5);
      return [{ position: poses.frame(triad).position, rotation: axesAlong(vector), size, length }];
    };
    return { object, shape: GLYPHS.vector, paint: 'force', place };
  });
  return { pieces, forcePerLength };
}
