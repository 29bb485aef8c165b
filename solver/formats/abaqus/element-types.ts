import { NODE_COUNTS, positions, type ShellType, type SolidType } from '../meshes/topology';

type Family = SolidType | ShellType | 'beam' | 'truss' | 'mass' | 'inertia' | 'spring' | 'dashpot' | 'coupling';

export interface ElementType {
  family: Family;
  nodeCount: number;
  /** Abaqus's position of each node in Nastran order, where they differ. */
  order?: number[];
}

function continuum(family: SolidType | ShellType, order?: string): ElementType {
  return { family, nodeCount: NODE_COUNTS[family], order: order ? positions(order) : undefined };
}

/** Gmsh writes its boundary surfaces and lines as CPS and T3D elements with no section. */
const TYPES: [RegExp, ElementType][] = [
  [/^C3D4H?$/, continuum('tet4')],
  [/^C3D10[HIMST]*$/, continuum('tet10')],
  [/^C3D6H?$/, continuum('wedge6')],
  [/^C3D15H?$/, continuum('wedge15', '1 2 3 4 5 6 7 8 9 13 14 15 10 11 12')],
  [/^C3D8[RIHS]*$/, continuum('hex8')],
  [/^C3D20[RH]*$/, continuum('hex20', '1 2 3 4 5 6 7 8 9 10 11 12 17 18 19 20 13 14 15 16')],
  [/^(S3R?S?|STRI3|US3|M3D3|CPS3)$/, continuum('tri3')],
  [/^(S6|STRI65|M3D6|CPS6)$/, continuum('tri6')],
  [/^(S4(R5?|RSW?)?|M3D4R?|CPS4R?)$/, continuum('quad4')],
  [/^(S8(R5?)?|M3D8R?|CPS8R?)$/, continuum('quad8')],
  [/^(B3[13][HR]?|PIPE31H?)$/, { family: 'beam', nodeCount: 2 }],
  [/^(B32[HR]?|PIPE32H?)$/, { family: 'beam', nodeCount: 3 }],
  [/^T3D2H?$/, { family: 'truss', nodeCount: 2 }],
  [/^T3D3H?$/, { family: 'truss', nodeCount: 3 }],
  [/^DCOUP3D$/, { family: 'coupling', nodeCount: 1 }],
  [/^MASS$/, { family: 'mass', nodeCount: 1 }],
  [/^ROTARYI$/, { family: 'inertia', nodeCount: 1 }],
  [/^SPRING1$/, { family: 'spring', nodeCount: 1 }],
  [/^SPRING[2A]$/, { family: 'spring', nodeCount: 2 }],
  [/^DASHPOT1$/, { family: 'dashpot', nodeCount: 1 }],
  [/^DASHPOT[2A]$/, { family: 'dashpot', nodeCount: 2 }],
];

export function elementType(name: string): ElementType | undefined {
  return TYPES.find(([pattern]) => pattern.test(name))?.[1];
}
