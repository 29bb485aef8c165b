import type { SolidElement } from '../../fe/mesh';
import { isSolid } from '../../fe/interpolation';
import type { MeshBuilder } from './builder';
import { positionLists, positions, SOLID_FACES, type SolidType } from './topology';

const MIRRORED: Record<SolidType, number[]> = {
  tet4: positions('1 3 2 4'),
  tet10: positions('1 3 2 4 7 6 5 8 10 9'),
  wedge6: positions('1 3 2 4 6 5'),
  wedge15: positions('1 3 2 4 6 5 9 8 7 10 12 11 15 14 13'),
  hex8: positions('1 4 3 2 5 8 7 6'),
  hex20: positions('1 4 3 2 5 8 7 6 12 11 10 9 13 16 15 14 20 19 18 17'),
};

/** Each corner with its three neighbours in right-handed order. */
const TET = positionLists('1 2 3 4');
const WEDGE = positionLists('1 2 3 4, 2 3 1 5, 3 1 2 6, 4 6 5 1, 5 4 6 2, 6 5 4 3');
const HEX = positionLists('1 2 4 5, 2 3 1 6, 3 4 2 7, 4 1 3 8, 5 8 6 1, 6 5 7 2, 7 6 8 3, 8 7 5 4');
const CORNERS: Record<SolidType, number[][]> = {
  tet4: TET,
  tet10: TET,
  wedge6: WEDGE,
  wedge15: WEDGE,
  hex8: HEX,
  hex20: HEX,
};

/**
 * Renumbers solids that are sound but numbered as their mirror image, which Nastran and Fedem allow.
 * One that is left-handed because it has been pushed through its neighbour is refused.
 */
export function mendHandedness(builder: MeshBuilder): void {
  const mirrored = builder.elements.filter(
    (element): element is SolidElement => isSolid(element) && isLeftHanded(builder.coordinates, element),
  );
  if (mirrored.length === 0) return;
  const solids = builder.elements.filter(isSolid);
  for (const solid of mirrored) solid.nodes = MIRRORED[solid.type].map((at) => solid.nodes[at]);
  if (mirrored.length < solids.length) refuseOverlap(builder, solids, mirrored);
  const others = mirrored.length > 1 ? ` and ${mirrored.length - 1} more are` : ' is';
  builder.note(
    'warning',
    `Element ${mirrored[0].id}${others} inverted: numbered left-handed. The order was mirrored.`,
    mirrored[0],
  );
}

function isLeftHanded(xyz: number[], { type, nodes }: SolidElement): boolean {
  const corners = CORNERS[type];
  for (let k = 0; k < corners.length; k++) if (!(cornerVolume(xyz, nodes, corners[k]) < 0)) return false;
  return true;
}

function cornerVolume(xyz: number[], nodes: number[], corner: number[]): number {
  const o = 3 * nodes[corner[0]];
  const a = 3 * nodes[corner[1]];
  const b = 3 * nodes[corner[2]];
  const c = 3 * nodes[corner[3]];
  let volume = 0;
  for (let i = 0; i < 3; i++) {
    const j = (i + 1) % 3;
    const k = (i + 2) % 3;
    const area =
      (xyz[b + j] - xyz[o + j]) * (xyz[c + k] - xyz[o + k]) - (xyz[b + k] - xyz[o + k]) * (xyz[c + j] - xyz[o + j]);
    volume += (xyz[a + i] - xyz[o + i]) * area;
  }
  return volume;
}

/** Neighbours run around their common face in opposite senses, unless they lie on the same side of it. */
function refuseOverlap(builder: MeshBuilder, solids: SolidElement[], mirrored: SolidElement[]): void {
  const owners = new Map(mirrored.flatMap((solid) => directedFaces(solid).map((face) => [face, solid] as const)));
  for (const solid of solids) {
    for (const face of directedFaces(solid)) {
      const owner = owners.get(face);
      if (owner && owner !== solid) {
        builder.fail(`Element ${owner.id} is inverted: it overlaps element ${solid.id}. Mend the mesh there.`, owner);
      }
    }
  }
}

function directedFaces({ type, nodes }: SolidElement): string[] {
  return SOLID_FACES[type].map((face) => {
    const corners = face.map((at) => nodes[at]);
    const first = corners.indexOf(Math.min(...corners));
    return [...corners.slice(first), ...corners.slice(0, first)].join();
  });
}
