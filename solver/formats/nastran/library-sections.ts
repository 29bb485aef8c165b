import { placeSection, type PlacedSection, type SectionPose } from '../../fe/sections';
import type { SectionShape } from '../../fe/section-shapes';

interface LibraryShape {
  dimensions: number;
  shape: (dimensions: number[]) => SectionShape;
  pose?: SectionPose;
}

/** Nastran draws a section with the element's y upward and its z to the right. */
const UPRIGHT: SectionPose = { width: [0, 1], height: [1, 0] };
const UPSIDE_DOWN: SectionPose = { width: [0, 1], height: [-1, 0] };
const ON_ITS_SIDE: SectionPose = { width: [1, 0], height: [0, 1] };

/** The shapes of PBARL and PBEAML, from DIM1, DIM2 and so on. */
export const LIBRARY_SHAPES = new Map<string, LibraryShape>(
  Object.entries({
    ROD: { dimensions: 1, shape: ([radius]) => ({ shape: 'rod', diameter: 2 * radius }) },
    TUBE: { dimensions: 2, shape: ([outer, inner]) => ({ shape: 'tube', diameter: 2 * outer, wall: outer - inner }) },
    TUBE2: { dimensions: 2, shape: ([outer, wall]) => ({ shape: 'tube', diameter: 2 * outer, wall }) },
    BAR: { dimensions: 2, shape: ([width, height]) => ({ shape: 'bar', width, height }) },
    BOX: { dimensions: 4, shape: ([width, height, flange, web]) => ({ shape: 'box', width, height, flange, web }) },
    BOX1: {
      dimensions: 6,
      shape: ([width, height, flange, bottomFlange, rightWeb, web]) => ({
        shape: 'box',
        width,
        height,
        flange,
        bottomFlange,
        rightWeb,
        web,
      }),
    },
    I: {
      dimensions: 6,
      shape: ([height, bottomWidth, width, web, bottomFlange, flange]) => ({
        shape: 'i',
        height,
        bottomWidth,
        width,
        web,
        bottomFlange,
        flange,
      }),
    },
    I1: { dimensions: 4, shape: (sizes) => ({ shape: 'i', ...byOverhang(sizes) }) },
    H: {
      dimensions: 4,
      shape: ([gap, flanges, width, web]) => ({ shape: 'i', width, height: gap + flanges, web, flange: flanges / 2 }),
      pose: ON_ITS_SIDE,
    },
    T: { dimensions: 4, shape: ([width, height, flange, web]) => ({ shape: 't', width, height, flange, web }) },
    T1: {
      dimensions: 4,
      shape: ([width, stem, flange, web]) => ({ shape: 't', width, height: stem + flange, flange, web }),
      pose: ON_ITS_SIDE,
    },
    T2: {
      dimensions: 4,
      shape: ([width, height, flange, web]) => ({ shape: 't', width, height, flange, web }),
      pose: UPSIDE_DOWN,
    },
    L: { dimensions: 4, shape: ([width, height, flange, web]) => ({ shape: 'l', width, height, flange, web }) },
    CHAN: {
      dimensions: 4,
      shape: ([width, height, web, flange]) => ({ shape: 'channel', width, height, web, flange }),
    },
    CHAN1: { dimensions: 4, shape: (sizes) => ({ shape: 'channel', ...byOverhang(sizes) }) },
    CHAN2: {
      dimensions: 4,
      shape: ([flange, web, width, height]) => ({ shape: 'channel', width, height, web, flange }),
      pose: ON_ITS_SIDE,
    },
    Z: { dimensions: 4, shape: (sizes) => ({ shape: 'z', ...byOverhang(sizes) }) },
    CROSS: {
      dimensions: 4,
      shape: ([arms, web, height, flange]) => ({ shape: 'cross', width: arms + web, height, web, flange }),
    },
    HAT: { dimensions: 4, shape: ([height, wall, width, foot]) => ({ shape: 'hat', width, height, wall, foot }) },
  } satisfies Record<string, LibraryShape>),
);

function byOverhang([overhang, web, clear, height]: number[]): Record<'width' | 'height' | 'web' | 'flange', number> {
  return { width: overhang + web, height, web, flange: (height - clear) / 2 };
}

export function placeLibraryShape({ shape, pose }: LibraryShape, dimensions: number[]): PlacedSection | undefined {
  return placeSection(shape(dimensions), pose ?? UPRIGHT);
}
