import { cornerCount } from '../../fe/interpolation';
import type { ShellElement, SolidElement } from '../../fe/mesh';

export type SolidType = SolidElement['type'];
export type ShellType = ShellElement['type'];

export const NODE_COUNTS: Record<SolidType | ShellType, number> = {
  tet4: 4,
  tet10: 10,
  wedge6: 6,
  wedge15: 15,
  hex8: 8,
  hex20: 20,
  tri3: 3,
  tri6: 6,
  quad4: 4,
  quad8: 8,
};

/** Lists of positions from 0, written from 1 as the formats' manuals do: `'1 2 3, 1 4 2'`. */
export function positionLists(text: string): number[][] {
  return text.split(',').map(positions);
}

export function positions(text: string): number[] {
  return text
    .trim()
    .split(/\s+/)
    .map((position) => Number(position) - 1);
}

const TET_FACES = positionLists('1 2 3, 1 4 2, 2 4 3, 3 4 1');
const WEDGE_FACES = positionLists('1 2 3, 4 6 5, 1 4 5 2, 2 5 6 3, 3 6 4 1');
const HEX_FACES = positionLists('1 2 3 4, 5 8 7 6, 1 5 6 2, 2 6 7 3, 3 7 8 4, 4 8 5 1');

/** The corners of each face, as Abaqus numbers the faces. Their right-hand normals point inward. */
export const SOLID_FACES: Record<SolidType, number[][]> = {
  tet4: TET_FACES,
  tet10: TET_FACES,
  wedge6: WEDGE_FACES,
  wedge15: WEDGE_FACES,
  hex8: HEX_FACES,
  hex20: HEX_FACES,
};

export function isSolidType(type: string): type is SolidType {
  return type in SOLID_FACES;
}

export function shellCorners({ type, nodes }: ShellElement): number[] {
  return nodes.slice(0, cornerCount(type));
}
