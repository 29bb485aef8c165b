/** y and z. */
export type SectionPoint = [number, number];

interface Sized {
  /** Overall, along y. */
  width: number;
  /** Overall, along z. */
  height: number;
}

interface Flanged extends Sized {
  /** The thickness of the upright walls. */
  web: number;
  /** The thickness of the level walls. */
  flange: number;
}

/**
 * Round shapes, bars and boxes are drawn about their middle. The others stand on z = 0: an I, T, cross or hat about
 * y = 0, and a channel, L or Z with the back of its web on y = 0 and its lower flange towards +y.
 */
export type SectionShape =
  | { shape: 'rod'; diameter: number }
  | { shape: 'tube'; diameter: number; wall: number }
  | ({ shape: 'bar' } & Sized)
  /** `web` is the wall at -y and `flange` the one at +z; the opposite walls match them unless given. */
  | ({ shape: 'box'; rightWeb?: number; bottomFlange?: number } & Flanged)
  | ({ shape: 'i'; bottomWidth?: number; bottomFlange?: number } & Flanged)
  /** The width of a Z is that of one flange with the web. */
  | ({ shape: 't' | 'channel' | 'l' | 'z' | 'cross' } & Flanged)
  /** The width is that of the crown; a foot stands out on each side. */
  | ({ shape: 'hat'; wall: number; foot: number } & Sized);

/** A section in any axes. The second moments are ∫y², ∫z² and ∫yz about the centroid. */
export interface DrawnSection {
  area: number;
  yy: number;
  zz: number;
  yz: number;
  torsionConstant: number;
  shearAreas: [number, number];
  centroid: SectionPoint;
  shearCentre: SectionPoint;
  stressPoints: SectionPoint[];
}

/** Least y, least z, greatest y, greatest z. */
type Rectangle = [number, number, number, number];
type Drawing = DrawnSection | undefined;

const RECTANGLE_SHEAR = 5 / 6;

/**
 * Areas and second moments are exact. Torsion constants and shear centres of walled shapes are those of thin-wall
 * theory on the walls' centre lines, without fillets. Undefined where the sizes make no such shape.
 */
export function drawSection(shape: SectionShape): Drawing {
  if (Object.values(shape).some((size) => typeof size === 'number' && !(size > 0))) return undefined;
  switch (shape.shape) {
    case 'rod':
      return ring(shape.diameter / 2, 0);
    case 'tube':
      return ring(shape.diameter / 2, shape.diameter / 2 - shape.wall);
    case 'bar':
      return bar(shape);
    case 'box':
      return box(shape, shape.rightWeb ?? shape.web, shape.bottomFlange ?? shape.flange);
    case 'i':
      return iShape(shape, shape.bottomWidth ?? shape.width, shape.bottomFlange ?? shape.flange);
    case 't':
      return iShape(shape, shape.web, 0);
    case 'channel':
    case 'z':
      return channelOrZ(shape, shape.shape === 'z');
    case 'l':
      return angle(shape);
    case 'cross':
      return cross(shape);
    case 'hat':
      return hat(shape, shape.wall, shape.foot);
  }
}

function ring(outer: number, inner: number): Drawing {
  if (inner < 0) return undefined;
  const area = Math.PI * (outer ** 2 - inner ** 2);
  const inertia = (Math.PI * (outer ** 4 - inner ** 4)) / 4;
  // Cowper, "The shear coefficient in Timoshenko's beam theory", 1966: the hollow circle, at ν = 0.3.
  const m2 = (inner / outer) ** 2;
  const shearArea = (area * 7.8 * (1 + m2) ** 2) / (8.8 * (1 + m2) ** 2 + 23.6 * m2);
  const stressPoints = [0, 1, 2, 3, 4, 5, 6, 7].map((eighth): SectionPoint => {
    return [outer * Math.cos((eighth * Math.PI) / 4), outer * Math.sin((eighth * Math.PI) / 4)];
  });
  return {
    area,
    yy: inertia,
    zz: inertia,
    yz: 0,
    torsionConstant: 2 * inertia,
    shearAreas: [shearArea, shearArea],
    centroid: [0, 0],
    shearCentre: [0, 0],
    stressPoints,
  };
}

/** Saint-Venant's series for the solid rectangle. */
function bar({ width, height }: Sized): Drawing {
  const [long, short] = [Math.max(width, height), Math.min(width, height)];
  let series = 0;
  for (let n = 1; n < 200; n += 2) series += Math.tanh((n * Math.PI * long) / (2 * short)) / n ** 5;
  const torsion = ((long * short ** 3) / 3) * (1 - ((192 * short) / (Math.PI ** 5 * long)) * series);
  const shear = RECTANGLE_SHEAR * width * height;
  return ofRectangles([[-width / 2, -height / 2, width / 2, height / 2]], torsion, [shear, shear]);
}

/** Bredt's formula gives the torsion, unless a wall is so thin that the section is in effect open. */
function box({ width, height, web: left, flange: top }: Flanged, right: number, bottom: number): Drawing {
  const [y, z] = [width / 2, height / 2];
  if (left + right > width) return undefined;
  const [b, h] = [width - (left + right) / 2, height - (top + bottom) / 2];
  const walls: Rectangle[] = [
    [-y, -z, y, bottom - z],
    [-y, z - top, y, z],
    [-y, bottom - z, left - y, z - top],
    [y - right, bottom - z, y, z - top],
  ];
  const closed = (4 * (b * h) ** 2) / (b / top + b / bottom + h / left + h / right);
  const open = (b * (top ** 3 + bottom ** 3) + h * (left ** 3 + right ** 3)) / 3;
  const shearAreas: SectionPoint = [(top + bottom) * (width - left - right), (left + right) * (height - top - bottom)];
  const [y0, z0] = [left / 2 - y, bottom / 2 - z];
  const corners: SectionPoint[] = [
    [y0, z0],
    [y0 + b, z0],
    [y0 + b, z0 + h],
    [y0, z0 + h],
  ];
  const isEven = left === right && top === bottom;
  return ofRectangles(
    walls,
    Math.max(closed, open),
    shearAreas,
    isEven ? [0, 0] : cellShearCentre(corners, [bottom, right, top, left]),
  );
}

/** The pole about which a closed cell's warping ω is orthogonal to y and z. Each wall runs from its corner to the next. */
function cellShearCentre(corners: SectionPoint[], thicknesses: number[]): SectionPoint {
  const next = (at: number): number => (at + 1) % corners.length;
  const sum = (term: (at: number) => number): number => corners.reduce((total, _, at) => total + term(at), 0);
  const lengths = corners.map(([y, z], at) => Math.hypot(corners[next(at)][0] - y, corners[next(at)][1] - z));
  const product = (f: number[], g: number[]): number =>
    sum(
      (at) =>
        (lengths[at] *
          thicknesses[at] *
          (f[at] * (2 * g[at] + g[next(at)]) + f[next(at)] * (g[at] + 2 * g[next(at)]))) /
        6,
    );
  const ones = corners.map(() => 1);
  const centre = [0, 1].map(
    (axis) =>
      product(
        ones,
        corners.map((corner) => corner[axis]),
      ) / product(ones, ones),
  );
  const [y, z] = centre.map((middle, axis) => corners.map((corner) => corner[axis] - middle));
  const swept = (at: number): number => y[at] * z[next(at)] - z[at] * y[next(at)];
  const flow = sum(swept) / sum((at) => lengths[at] / thicknesses[at]);
  const ω = corners.map((_, end) => sum((at) => (at < end ? swept(at) - (flow * lengths[at]) / thicknesses[at] : 0)));
  const [yy, zz, yz, ωy, ωz] = [product(y, y), product(z, z), product(y, z), product(ω, y), product(ω, z)];
  const determinant = yy * zz - yz * yz;
  return [centre[0] + (ωz * yy - ωy * yz) / determinant, centre[1] + (ωz * yz - ωy * zz) / determinant];
}

function iShape({ width, height, web, flange }: Flanged, bottomWidth: number, bottom: number): Drawing {
  if (web > Math.min(width, bottomWidth)) return undefined;
  const depth = height - (flange + bottom) / 2;
  const walls: Rectangle[] = [
    [-bottomWidth / 2, 0, bottomWidth / 2, bottom],
    [-web / 2, bottom, web / 2, height - flange],
    [-width / 2, height - flange, width / 2, height],
  ];
  const torsion = (width * flange ** 3 + bottomWidth * bottom ** 3 + depth * web ** 3) / 3;
  const topShare = (flange * width ** 3) / (flange * width ** 3 + bottom * bottomWidth ** 3);
  const flangeShear = RECTANGLE_SHEAR * (width * flange + bottomWidth * bottom);
  const webShear = depth * web * (bottom > 0 ? 1 : RECTANGLE_SHEAR);
  return ofRectangles(walls, torsion, [flangeShear, webShear], [0, bottom / 2 + topShare * depth]);
}

function channelOrZ({ width, height, web, flange }: Flanged, isZ: boolean): Drawing {
  if (web > width) return undefined;
  const [b, h] = [width - web / 2, height - flange];
  const walls: Rectangle[] = [
    [0, 0, width, flange],
    [0, flange, web, h],
    isZ ? [web - width, h, web, height] : [0, h, width, height],
  ];
  const behindWeb = isZ ? 0 : (3 * b * b * flange) / (6 * b * flange + h * web);
  const torsion = (2 * b * flange ** 3 + h * web ** 3) / 3;
  return ofRectangles(walls, torsion, [RECTANGLE_SHEAR * 2 * b * flange, h * web], [web / 2 - behindWeb, height / 2]);
}

function angle({ width, height, web, flange }: Flanged): Drawing {
  if (web > width) return undefined;
  const [b, h] = [width - web / 2, height - flange / 2];
  const walls: Rectangle[] = [
    [0, 0, width, flange],
    [0, flange, web, height],
  ];
  const torsion = (b * flange ** 3 + h * web ** 3) / 3;
  return ofRectangles(walls, torsion, [RECTANGLE_SHEAR * b * flange, RECTANGLE_SHEAR * h * web], [web / 2, flange / 2]);
}

function cross({ width, height, web, flange }: Flanged): Drawing {
  if (flange > height) return undefined;
  const [low, high] = [(height - flange) / 2, (height + flange) / 2];
  const walls: Rectangle[] = [
    [-web / 2, 0, web / 2, height],
    [-width / 2, low, -web / 2, high],
    [web / 2, low, width / 2, high],
  ];
  const torsion = (height * web ** 3 + (width - web) * flange ** 3) / 3;
  return ofRectangles(walls, torsion, [RECTANGLE_SHEAR * width * flange, RECTANGLE_SHEAR * height * web]);
}

function hat({ width, height }: Sized, wall: number, foot: number): Drawing {
  if (wall > height) return undefined;
  const y = width / 2;
  const walls: Rectangle[] = [
    [wall - y, height - wall, y - wall, height],
    [-y, 0, wall - y, height],
    [y - wall, 0, y, height],
    [-y - foot, 0, -y, wall],
    [y, 0, y + foot, wall],
  ];
  const [h, b, c] = [width - wall, height - wall, foot + wall / 2];
  const aboveCrown =
    (b * (3 * h * h * (b + 2 * c) - 8 * c ** 3)) / (h ** 3 + 6 * h * h * (b + c) + 12 * h * c * c + 8 * c ** 3);
  const torsion = ((h + 2 * b + 2 * c) * wall ** 3) / 3;
  return ofRectangles(walls, torsion, [h * wall, 2 * b * wall], [0, height - wall / 2 + aboveCrown]);
}

function ofRectangles(
  walls: Rectangle[],
  torsionConstant: number,
  shearAreas: [number, number],
  shearCentre?: SectionPoint,
): Drawing {
  if (walls.some(([y0, z0, y1, z1]) => y1 < y0 || z1 < z0)) return undefined;
  const moment = (m: number, n: number, [y, z]: SectionPoint): number => {
    const along = (from: number, to: number, power: number): number => (to ** power - from ** power) / power;
    return walls.reduce(
      (sum, [y0, z0, y1, z1]) => sum + along(y0 - y, y1 - y, m + 1) * along(z0 - z, z1 - z, n + 1),
      0,
    );
  };
  const area = moment(0, 0, [0, 0]);
  const centroid: SectionPoint = [moment(1, 0, [0, 0]) / area, moment(0, 1, [0, 0]) / area];
  return {
    area,
    yy: moment(2, 0, centroid),
    zz: moment(0, 2, centroid),
    yz: moment(1, 1, centroid),
    torsionConstant,
    shearAreas,
    centroid,
    shearCentre: shearCentre ?? centroid,
    stressPoints: outerCorners(walls),
  };
}

/** Normal stress is linear over a section, so it peaks at a corner on the bounding box. */
function outerCorners(walls: Rectangle[]): SectionPoint[] {
  const corners = walls.flatMap(([y0, z0, y1, z1]) =>
    [y0, y1].flatMap((y) => [z0, z1].map((z): SectionPoint => [y, z])),
  );
  const picked = new Map<string, SectionPoint>();
  for (const axis of [0, 1]) {
    const values = corners.map((corner) => corner[axis]);
    for (const extreme of [Math.min(...values), Math.max(...values)]) {
      const side = corners.filter((corner) => corner[axis] === extreme).sort((a, b) => a[1 - axis] - b[1 - axis]);
      for (const corner of [side[0], side[side.length - 1]]) picked.set(corner.join(), corner);
    }
  }
  return [...picked.values()];
}
