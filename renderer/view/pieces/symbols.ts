import { Vector3, type Quaternion } from '@babylonjs/core/Maths/math.vector';
import type { Triad } from '../../../solver/model/bodies';
import { DOF_NAMES } from '../../../solver/model/dofs';
import type { Load, Spring } from '../../../solver/model/forces';
import type { Gauge } from '../../../solver/model/gauges';
import type { Project } from '../../../solver/model/project';
import { AXES, axesAlong, carried, GROUND } from '../geometry/frame';
import { upDirection } from '../geometry/orbit';
import { placed, type Shape } from '../geometry/shapes';
import type { Poses } from '../poses';
import { dofPieces, signOf } from './dofs';
import { GLYPHS } from './glyphs';
import { jointPieces, transmissionPieces } from './joints';
import { anchorOf, at, between, carriedBy, type Anchor, type Piece } from './piece';

const AXIS_SHAPES = AXES.map((axis) => placed(GLYPHS.axis, axis));

function triadPieces(triad: Triad, plain: Shape, modelled: Poses, up: Vector3): Piece[] {
  const { id: object, dofs } = triad;
  const shape = triad.mass ? GLYPHS.mass : plain;
  const dot: Piece = { object, shape, paint: triad.mass ? 'support' : 'triad', place: at(anchorOf(object)) };
  const keeping = (rotation: Quaternion): Anchor => {
    return (poses) => ({ position: poses.frame(object).position, rotation });
  };
  if (triad.grounded || DOF_NAMES.every((name) => dofs?.[name]?.support === 'fixed' && !dofs[name].motion)) {
    return [dot, { object, shape: GLYPHS.ground, paint: 'support', place: at(keeping(axesAlong(up))) }];
  }
  const axes = keeping(modelled.frame(triad.dofAxes === 'local' ? object : undefined).rotation);
  return [dot, ...DOF_NAMES.flatMap((name) => (dofs?.[name] ? dofPieces(object, name, dofs[name], axes) : []))];
}

function springPieces(spring: Spring, modelled: Poses): Piece[] {
  const own = { object: spring.id, paint: 'spring' } as const;
  const end = anchorOf(spring.end);
  if (spring.kind === 'axial') return [{ ...own, shape: GLYPHS.spring, place: between(anchorOf(spring.start), end) }];
  const start = spring.start === undefined ? () => modelled.frame(spring.end) : anchorOf(spring.start);
  const axes: Anchor = (poses) => ({ ...GROUND, position: end(poses).position });
  return [
    { ...own, shape: GLYPHS.wire, place: between(start, end) },
    ...DOF_NAMES.flatMap((name) => dofPieces(spring.id, name, spring.dofs?.[name] ?? {}, axes)),
  ];
}

/** In results the arrow shows the way the load acts at that instant; in the model, the way of a positive scale. */
function loadPiece(load: Load, project: Project, modelled: Poses): Piece {
  const carrier = (id?: string): string | undefined => project.beams.find((beam) => beam.id === id)?.start ?? id;
  const follow = (point: number[], on?: string): Anchor =>
    carriedBy(carrier(on), { ...GROUND, position: Vector3.FromArray(point) }, modelled);
  const [from, to] = load.line
    ? [follow(load.line.from.point, load.line.from.on), follow(load.line.to.point, load.line.to.on)]
    : [follow([0, 0, 0], load.turnsWith), follow(load.direction ?? [0, 0, 1], load.turnsWith)];
  const sign = signOf(load.magnitude);
  const anchor: Anchor = (poses) => {
    const acting = poses.vector(load.id, 'vector');
    const direction = acting?.length() ? acting : to(poses).position.subtract(from(poses).position).scale(sign);
    return { position: poses.frame(load.triad).position, rotation: axesAlong(direction) };
  };
  return {
    object: load.id,
    shape: load.kind === 'force' ? GLYPHS.push : GLYPHS.twist,
    paint: 'load',
    place: at(anchor),
  };
}

/** It lies along its first leg. */
function gaugePiece({ id, part, position, direction }: Gauge): Piece {
  const own = { position: Vector3.FromArray(position), rotation: axesAlong(Vector3.FromArray(direction)) };
  return {
    object: id,
    shape: GLYPHS.gauge,
    paint: 'drive',
    place: at((poses) => carried(own, GROUND, poses.frame(part))),
  };
}

export function symbolPieces(project: Project, modelled: Poses): Piece[] {
  const up = upDirection(project.gravity);
  const dot = project.triads.length > 200 ? GLYPHS.coarseTriad : GLYPHS.triad;
  return [
    ...project.triads.flatMap((triad) => triadPieces(triad, dot, modelled, up)),
    ...project.joints.flatMap((joint) => jointPieces(joint, modelled, up)),
    ...project.transmissions.flatMap((transmission) => transmissionPieces(transmission, project.joints, modelled)),
    ...project.springs.flatMap((spring) => springPieces(spring, modelled)),
    ...project.dampers.map(({ id, start, end }): Piece => ({
      object: id,
      shape: GLYPHS.damper,
      paint: 'damper',
      place: between(anchorOf(start), anchorOf(end)),
    })),
    ...project.gauges.map(gaugePiece),
    ...project.loads.map((load) => loadPiece(load, project, modelled)),
  ];
}

export function axisPieces({ triads }: Project): Piece[] {
  return triads.flatMap(({ id }) =>
    (['x', 'y', 'z'] as const).map((paint, axis) => ({
      object: id,
      shape: AXIS_SHAPES[axis],
      paint,
      place: at(anchorOf(id)),
    })),
  );
}
