import { norm, subtract } from '../../base/vector';
import type { BeamElement, Material, Origin } from '../../fe/mesh';
import { placeSection, principalSection, type PlacedSection } from '../../fe/sections';
import type { SectionPoint, SectionShape } from '../../fe/section-shapes';
import type { MeshBuilder } from '../meshes/builder';
import { axesAlong, axesFromXY, fromAxes, principalZ } from '../meshes/geometry';
import { checkedMaterial } from '../meshes/properties';
import { vectorOf, type Block } from './blocks';
import type { MaterialOf } from './materials';
import type { Draft } from './scope';

/** A beam's y and z are Abaqus's section axes 1 and 2. A three-node beam becomes two straight ones. */
export function beamMaker(
  builder: MeshBuilder,
  block: Block,
  materialOf: MaterialOf,
): (draft: Draft, origin: Origin) => BeamElement[] {
  const isGeneral = block.keyword === 'BEAMGENERALSECTION';
  const material = isGeneral && !block.has('MATERIAL') ? ownMaterial(builder, block) : materialOf(block);
  const { placed, onAxis } = crossSection(builder, block);
  const slender = { ...placed.section, shearAreaY: 0, shearAreaZ: 0 };
  const given = vectorOf(block.rows[1]?.numbers() ?? []);
  return ({ type, nodes, scope }, origin) => {
    const spans = type.includes('32') ? 2 : 1;
    if (spans === 2) builder.note('note', `A ${type} is read as two straight beams.`, origin);
    const points = nodes.map((node) => builder.position(node));
    const first = points[spans + 1]
      ? subtract(points[spans + 1], points[0])
      : scope.direction(norm(given) > 0 ? given : [0, 0, -1]);
    return Array.from({ length: spans }, (_, span) => {
      const line = subtract(points[span + 1], points[span]);
      const axes =
        axesFromXY(line, first) ?? (/^(CIRC|PIPE)$/.test(block.word('SECTION') ?? '') ? axesAlong(line) : undefined);
      if (!axes) builder.fail(`Beam ${origin.id} has no length, or its section's first axis lies along it.`, origin);
      const section = type.startsWith('B33') ? slender : placed.section;
      const zDirection = principalZ(axes, placed.principalAngle);
      const beam: BeamElement = {
        ...origin,
        type: 'beam2',
        nodes: nodes.slice(span, span + 2),
        material,
        section,
        zDirection,
      };
      const offset = fromAxes(axes, [0, placed.centroid[0] - onAxis[0], placed.centroid[1] - onAxis[1]]);
      return norm(offset) > 0 ? { ...beam, offsets: [offset, offset] } : beam;
    });
  };
}

function ownMaterial(builder: MeshBuilder, block: Block): Material {
  const [youngsModulus, shearModulus] = block.row(2).numbers();
  const given = {
    youngsModulus,
    shearModulus,
    poissonsRatio: youngsModulus / (2 * shearModulus) - 1,
    density: block.number('DENSITY'),
  };
  return checkedMaterial(builder, `of the section on line ${block.line}`, given, block);
}

/** The section, and its point that lies on the nodes. */
function crossSection(builder: MeshBuilder, block: Block): { placed: PlacedSection; onAxis: SectionPoint } {
  const name = (block.word('SECTION') ?? 'GENERAL').replace('RECTANGULAR', 'RECT');
  const sizes = block.row(0).numbers();
  if (name === 'GENERAL' && block.keyword === 'BEAMGENERALSECTION') {
    const [area = 0, zz = 0, yz = 0, yy = 0, torsionConstant = 0] = sizes;
    if (!(area > 0) || Math.min(yy, zz, torsionConstant) < 0)
      block.fail('needs a positive area, and inertias that are not negative.');
    const centre: SectionPoint = [0, 0];
    const rest = { shearAreas: [area, area] as SectionPoint, centroid: centre, shearCentre: centre, stressPoints: [] };
    return { placed: principalSection({ area, yy, zz, yz, torsionConstant, ...rest }), onAxis: centre };
  }
  const shape = shapeOf(name, sizes) ?? builder.refuse(`The beam section ${name}`, block, 'Use *BEAM GENERAL SECTION.');
  const placed = placeSection(shape) ?? block.fail(`has dimensions that make no ${name} section.`);
  // CalculiX moves the nodes' line off the centre by fractions of the first two dimensions.
  const shifted: SectionPoint = [block.number('OFFSET1') * sizes[0], block.number('OFFSET2') * (sizes[1] ?? 0)];
  if (name !== 'RECT' && name !== 'CIRC' && shifted.some(Boolean))
    builder.refuse(`An offset of the beam section ${name}`, block);
  return { placed, onAxis: name === 'I' ? [0, sizes[0]] : shifted };
}

/** For a circle Abaqus gives the radius, and CalculiX two diameters. */
function shapeOf(name: string, sizes: number[]): SectionShape | undefined {
  const [a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0] = sizes;
  switch (name) {
    case 'RECT':
      return { shape: 'bar', width: a, height: b };
    case 'CIRC':
      return b === 0 || b === a ? { shape: 'rod', diameter: b || 2 * a } : undefined;
    case 'PIPE':
      return { shape: 'tube', diameter: 2 * a, wall: b };
    case 'BOX':
      return { shape: 'box', width: a, height: b, rightWeb: c, flange: d, web: e, bottomFlange: f };
    case 'L':
      return { shape: 'l', width: a, height: b, flange: c, web: d };
    case 'I': {
      const top = { height: b, width: d, flange: f, web: g };
      return c === 0 ? { shape: 't', ...top } : { shape: 'i', ...top, bottomWidth: c, bottomFlange: e };
    }
    default:
      return undefined;
  }
}
