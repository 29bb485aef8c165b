import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector';
import { rotationBetween, turn, Z } from './frame';

/** A vertex is drawn at size · position + along · length · z, so a shape stretches without thinning. */
interface ShapeVertex {
  position: Vector3;
  normal: Vector3;
  along: number;
}

/** Triangles run anticlockwise, seen from outside. */
export interface Shape {
  vertices: ShapeVertex[];
  indices: number[];
}

export type Point2 = readonly [number, number];

/** Joins rows of equal length with quadrilaterals. The outside is along (step in a row) × (step to the next row). */
function sheet(rows: ShapeVertex[][]): Shape {
  const width = rows[0].length;
  const vertices = rows.flat();
  const indices: number[] = [];
  // A row that closes to a point, as at a pole or the middle of a cap, needs half the triangles.
  const isEdge = (a: number): boolean => !vertices[a].position.equalsWithEpsilon(vertices[a + 1].position, 1e-12);
  for (let row = 0; row + 1 < rows.length; row++) {
    for (let a = row * width; a + 1 < (row + 1) * width; a++) {
      if (isEdge(a)) indices.push(a, a + 1, a + width + 1);
      if (isEdge(a + width)) indices.push(a, a + width + 1, a + width);
    }
  }
  return { vertices, indices };
}

export function joined(...shapes: Shape[]): Shape {
  let count = 0;
  const indices = shapes.flatMap((shape) => {
    const first = count;
    count += shape.vertices.length;
    return shape.indices.map((index) => first + index);
  });
  return { vertices: shapes.flatMap((shape) => shape.vertices), indices };
}

/** Turns the shape's z axis to `direction`, then shifts it. */
export function placed({ vertices, indices }: Shape, direction: Vector3, shift: Vector3 = Vector3.Zero()): Shape {
  const rotation: Quaternion = rotationBetween(Z, direction);
  const moved = vertices.map(({ position, normal, along }) => ({
    position: turn(rotation, position).addInPlace(shift),
    normal: turn(rotation, normal),
    along,
  }));
  return { vertices: moved, indices };
}

/** `sides` + 1 points round the unit circle. */
export function circle(sides: number, sweep: number = 2 * Math.PI): Point2[] {
  return Array.from({ length: sides + 1 }, (_, k) => [Math.cos((sweep * k) / sides), Math.sin((sweep * k) / sides)]);
}

function ring(radius: number, z: number, along: number, [out, up]: Point2, sides: number): ShapeVertex[] {
  return circle(sides).map(([cos, sin]) => ({
    position: new Vector3(radius * cos, radius * sin, z),
    normal: new Vector3(out * cos, out * sin, up).normalize(),
    along,
  }));
}

type ProfilePoint = readonly [radius: number, z: number, along?: number];

/** Turns a profile about z. It is listed from the bottom up, and keeps its corners sharp. */
export function lathe(profile: ProfilePoint[], sides: number = 16): Shape {
  const bands = profile.slice(1).map(([radius, z, along = 0], index) => {
    const [fromRadius, fromZ, fromAlong = 0] = profile[index];
    const normal: Point2 = [z - fromZ + 100 * (along - fromAlong), fromRadius - radius];
    return sheet([ring(fromRadius, fromZ, fromAlong, normal, sides), ring(radius, z, along, normal, sides)]);
  });
  return joined(...bands);
}

export function cylinder(radius: number, from: number, to: number, sides: number = 16): Shape {
  const profile: ProfilePoint[] = [
    [0, from],
    [radius, from],
    [radius, to],
    [0, to],
  ];
  return lathe(profile, sides);
}

/** A cylinder over a share of the length. */
export function bar(radius: number, from: number = 0, to: number = 1, sides: number = 10): Shape {
  const { vertices, indices } = cylinder(radius, from, to, sides);
  return {
    vertices: vertices.map(({ position: { x, y, z }, normal }) => ({
      position: new Vector3(x, y, 0),
      normal,
      along: z,
    })),
    indices,
  };
}

export function cone(radius: number, base: number, tip: number, along: number = 0, sides: number = 12): Shape {
  const profile: ProfilePoint[] = [
    [0, base, along],
    [radius, base, along],
    [0, tip, along],
  ];
  return lathe(tip > base ? profile : profile.reverse(), sides);
}

/** Up to `top` radians from its lowest point. */
export function sphere(radius: number, sides: number = 14, top: number = Math.PI): Shape {
  const meridian = circle(Math.ceil(sides / 2), top);
  return sheet(meridian.map(([cos, sin]) => ring(radius * sin, -radius * cos, 0, [sin, -cos], sides)));
}

/** An outline in the x-y plane, anticlockwise, with a normal at each point. A corner appears twice. */
export type Outline = { point: Point2; normal: Point2 }[];

export function roundOutline(diameter: number, sides: number): Outline {
  return circle(sides).map(([cos, sin]) => ({
    point: [(cos * diameter) / 2, (sin * diameter) / 2],
    normal: [cos, sin],
  }));
}

export function squareOutline(width: number, height: number): Outline {
  return circle(4)
    .slice(0, 4)
    .flatMap(([x, y]) =>
      [-1, 1].map((side) => ({
        point: [((x - side * y) * width) / 2, ((y + side * x) * height) / 2] as const,
        normal: [x, y] as const,
      })),
    );
}

/** A closed prism along z, with `segments` + 1 rings spread over the length. `hole` has as many points as `outline`. */
export function prism(outline: Outline, segments: number, hole?: Outline): Shape {
  const row = (of: Outline, along: number, normal?: Vector3, sign = 1): ShapeVertex[] =>
    of.map(({ point: [x, y], normal: [nx, ny] }) => ({
      position: new Vector3(x, y, 0),
      normal: normal ?? new Vector3(sign * nx, sign * ny, 0),
      along,
    }));
  const stations = Array.from({ length: segments + 1 }, (_, index) => index / segments);
  const inner = hole ?? outline.map(({ normal }) => ({ point: [0, 0] as const, normal }));
  return joined(
    sheet([row(inner, 0, Z.negate()), row(outline, 0, Z.negate())]),
    sheet(stations.map((along) => row(outline, along))),
    sheet([row(outline, 1, Z), row(inner, 1, Z)]),
    ...(hole ? [sheet(stations.map((along) => row(hole, 1 - along, undefined, -1)))] : []),
  );
}

export function box(width: number, height: number, from: number, to: number): Shape {
  const { vertices, indices } = prism(squareOutline(width, height), 1);
  const fixed = vertices.map(({ position: { x, y }, normal, along }) => ({
    position: new Vector3(x, y, from + along * (to - from)),
    normal,
    along: 0,
  }));
  return { vertices: fixed, indices };
}

/** A wire wound about z, which rises from one share of the length to another. */
export function coil(radius: number, wire: number, turns: number, from: number = 0, to: number = 0): Shape {
  const path = circle(Math.ceil(20 * turns), 2 * Math.PI * turns);
  const rows = path.map(([cos, sin], index) =>
    circle(6).map(([out, down]) => ({
      position: new Vector3((radius + wire * out) * cos, (radius + wire * out) * sin, -wire * down),
      normal: new Vector3(out * cos, out * sin, -down),
      along: from + ((to - from) * index) / (path.length - 1),
    })),
  );
  return sheet(rows);
}

/** From the origin to the end of the length, where its head of fixed size ends at `reach`. */
export function arrow(shaft: number, head: number, reach: number = 0, sides: number = 10): Shape {
  const neck = reach - 2.8 * head;
  const profile: ProfilePoint[] = [
    [0, 0],
    [shaft, 0],
    [shaft, neck, 1],
    [head, neck, 1],
    [0, reach, 1],
  ];
  return lathe(profile, sides);
}

const radii = new WeakMap<Shape, number>();

/** How far a shape of size 1 reaches from its origin, or from the line along which it stretches. */
export function radiusOf(shape: Shape): number {
  const radius =
    radii.get(shape) ?? shape.vertices.reduce((most, { position }) => Math.max(most, position.length()), 0);
  radii.set(shape, radius);
  return radius;
}
