import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector';
import { beamAxes } from '../../../solver/mechanism/bodies/beam-model';
import type { Beam, GenericPart, Section } from '../../../solver/model/bodies';
import type { Project } from '../../../solver/model/project';
import { axesAlong, rotationBetween, toGlobal, turn, Z, type Frame } from '../geometry/frame';
import { bar, prism, radiusOf, roundOutline, sphere, squareOutline, type Shape } from '../geometry/shapes';
import type { Poses } from '../poses';
import { partColour, type Paint } from '../scene/palette';
import { anchorOf, at, between, carriedBy, type Piece, type Placement } from './piece';

const BALL = sphere(1, 18);
const ROD = bar(1, 0, 1, 18);

/** A general section with no diameter is drawn as the round rod with the same radius of gyration. */
function sectionShape(section: Section, segments: number, sides: number): Shape {
  switch (section.kind) {
    case 'rod':
      return prism(roundOutline(section.diameter, sides), segments);
    case 'tube': {
      const { diameter, wall } = section;
      return prism(roundOutline(diameter, sides), segments, roundOutline(Math.max(0, diameter - 2 * wall), sides));
    }
    case 'rectangle':
      return prism(squareOutline(section.width, section.height), segments);
    case 'box': {
      const { width, height, wall } = section;
      const hole = squareOutline(Math.max(0, width - 2 * wall), Math.max(0, height - 2 * wall));
      return prism(squareOutline(width, height), segments, hole);
    }
    case 'general': {
      const bending = Math.min(section.bendingStiffnessY, section.bendingStiffnessZ);
      return prism(roundOutline(section.diameter ?? 4 * Math.sqrt(bending / section.axialStiffness), sides), segments);
    }
  }
}

/** The z axis that the solver gives a beam or an axial joint. */
export function sectionZ(along: Vector3, zDirection?: Beam['zDirection']): Vector3 {
  const axes = beamAxes(along.asArray(), zDirection);
  return Number.isFinite(axes[2]) ? new Vector3(axes[2], axes[5], axes[8]) : Z;
}

/** Frames along the cubic that leaves `start` and reaches `end` along their z axes. */
export function bentFrames(start: Frame, end: Frame, segments: number): Frame[] {
  const length = Vector3.Distance(start.position, end.position);
  const [leaving, arriving] = [start, end].map(({ rotation }) => turn(rotation, Z).scaleInPlace(length));
  return Array.from({ length: segments + 1 }, (_, index) => {
    if (index % segments === 0) return index === 0 ? start : end;
    const cubic = [start.position, leaving, end.position, arriving, index / segments] as const;
    const rotation = Quaternion.Slerp(start.rotation, end.rotation, index / segments);
    const tilt = rotationBetween(turn(rotation, Z), Vector3.Hermite1stDerivative(...cubic));
    return { position: Vector3.Hermite(...cubic), rotation: tilt.multiplyInPlace(rotation) };
  });
}

/** A section thinner than this share of a symbol's size would flicker or vanish, and is drawn thicker. */
const THINNEST = 0.2;

function beamPiece(beam: Beam, shape: Shape, segments: number, modelled: Poses): Piece {
  const [from, to] = [beam.start, beam.end].map((id) => modelled.frame(id).position);
  const along = to.subtract(from).normalize();
  const rotation = axesAlong(along, sectionZ(along, beam.zDirection).cross(along));
  const start = carriedBy(beam.start, { position: from, rotation }, modelled);
  const end = carriedBy(beam.end, { position: to, rotation }, modelled);
  const place = (poses: Poses, symbolSize: number): Placement[] => {
    const size = Math.max(1, (THINNEST * symbolSize) / radiusOf(shape));
    return bentFrames(start(poses), end(poses), segments).map((frame) => ({ ...frame, size }));
  };
  return { object: beam.id, shape, paint: 'beam', segments, place };
}

function beamPieces({ beams, sections }: Project, modelled: Poses): Piece[] {
  const [segments, sides] = beams.length <= 60 ? [8, 20] : beams.length <= 300 ? [4, 12] : [2, 8];
  const shapes = new Map(sections.map((section) => [section.id, sectionShape(section, segments, sides)]));
  return beams.flatMap((beam) => {
    const shape = shapes.get(beam.section);
    return shape ? [beamPiece(beam, shape, segments, modelled)] : [];
  });
}

/** Rods from the centre of mass to each triad, with rounded ends. */
function genericPieces(part: GenericPart, paint: Paint, modelled: Poses): Piece[] {
  const frame = modelled.frame(part.id);
  const position = toGlobal(frame, Vector3.FromArray(part.centreOfMass ?? [0, 0, 0]));
  const centre = carriedBy(part.id, { ...frame, position }, modelled);
  const reach = Math.max(0, ...part.triads.map((id) => Vector3.Distance(modelled.frame(id).position, position)));
  const own = { object: part.id, paint };
  if (reach < 1e-9) return [{ ...own, shape: sphere(1.3, 24), place: at(centre) }];
  const radius = (0.11 * reach) / Math.sqrt(Math.max(2, part.triads.length));
  return [
    { ...own, shape: BALL, place: at(centre, 1.7 * radius) },
    ...part.triads.flatMap((id) => [
      { ...own, shape: ROD, place: between(centre, anchorOf(id), radius) },
      { ...own, shape: BALL, place: at(anchorOf(id), radius) },
    ]),
  ];
}

/** The beams, and the generic parts that have no shape. */
export function bodyPieces(project: Project, modelled: Poses): Piece[] {
  const parts = project.parts.flatMap((part, index) =>
    part.kind === 'generic' && !part.shape ? genericPieces(part, partColour(part, index), modelled) : [],
  );
  return [...beamPieces(project, modelled), ...parts];
}
