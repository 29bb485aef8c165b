import { Vector3 } from '@babylonjs/core/Maths/math.vector';
import { X, Y } from '../geometry/frame';
import { arrow, bar, box, coil, cone, cylinder, joined, lathe, placed, sphere, type Shape } from '../geometry/shapes';

// The shapes of the symbols. Each is about 1 in radius, and has its axis along z.

function hoop(radius: number, wire: number): Shape {
  return coil(radius, wire, 1);
}

function sleeve(inner: number, outer: number, half: number): Shape {
  return lathe([
    [inner, -half],
    [outer, -half],
    [outer, half],
    [inner, half],
    [inner, -half],
  ]);
}

/** Three quarters of a turn about z, with a head. */
function turningArrow(radius: number): Shape {
  return joined(coil(radius, 0.09, 0.75), placed(cone(0.28, 0, 0.75), X, new Vector3(0, -radius, 0)));
}

export const GLYPHS = {
  triad: sphere(0.28, 8),
  coarseTriad: sphere(0.32, 4),
  mass: sphere(0.8, 18),
  axis: arrow(0.05, 0.16, 1.9, 6),
  wire: bar(0.07, 0, 1, 6),
  rail: bar(0.14),
  strut: bar(0.3, 0.45, 1),

  /** Its apex is at the origin, and it stands on a plate below. */
  ground: joined(cone(0.85, -1.35, 0, 0, 4), box(2.1, 2.1, -1.55, -1.35)),
  heldTranslation: cone(0.34, -1.2, -0.25, 0, 8),
  heldRotation: joined(cylinder(0.05, -1.6, 0, 6), cylinder(0.34, -1.62, -1.45, 8)),

  hinge: joined(cylinder(0.62, -0.85, -0.33), cylinder(0.62, 0.33, 0.85), cylinder(0.14, -1.5, 1.5, 8)),
  leaf: joined(cylinder(0.62, -0.28, 0.28), placed(box(0.5, 0.16, 0, 1.15), X)),
  ball: sphere(0.66, 18),
  socket: joined(sphere(0.82, 18, Math.PI / 2), sleeve(0.6, 0.9, 0.06)),
  pin: joined(cylinder(0.2, -1, 1, 8), cylinder(0.38, -1.15, -0.75), cylinder(0.38, 0.75, 1.15)),
  hoop: hoop(0.95, 0.11),
  gimbal: joined(hoop(0.9, 0.07), placed(hoop(0.9, 0.07), X), placed(hoop(0.9, 0.07), Y)),
  block: box(1.05, 1.05, -0.52, 0.52),
  carriage: box(1.1, 1.1, -0.95, 0.95),
  gauge: box(0.5, 0.5, -0.9, 0.9),
  guide: box(0.36, 0.36, -2.2, 2.2),
  sleeve: sleeve(0.2, 0.6, 0.95),
  roller: placed(cylinder(0.7, -0.3, 0.3), Y),
  gear: joined(
    sleeve(0.95, 1.25, 0.12),
    ...Array.from({ length: 12 }, (_, tooth) =>
      placed(
        box(0.26, 0.26, 1.2, 1.52),
        new Vector3(Math.cos((tooth * Math.PI) / 6), Math.sin((tooth * Math.PI) / 6), 0),
      ),
    ),
  ),

  spring: joined(
    bar(0.11, 0, 0.14),
    bar(0.11, 0.86, 1),
    coil(0.85, 0.11, 8, 0.14, 0.86),
    bar(0.95, 0.13, 0.145, 16),
    bar(0.95, 0.855, 0.87, 16),
  ),
  smallSpring: joined(
    ...[-0.3, 0, 0.3].map((z) => placed(hoop(1.05, 0.07), new Vector3(0, 0.12, 1), new Vector3(0, 0, z))),
  ),
  damper: joined(bar(0.14), bar(0.5, 0.22, 0.6, 16)),

  /** Its tip is at the origin. */
  push: joined(cylinder(0.13, -4.2, -1.3, 8), cone(0.42, -1.5, -0.25)),
  twist: joined(turningArrow(1.6), cylinder(0.06, -1, 2, 6)),
  vector: arrow(0.12, 0.38),
} satisfies Record<string, Shape>;
