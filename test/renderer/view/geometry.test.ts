import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { axesAlong, turn, X, Y, Z } from '../../../renderer/view/geometry/frame';
import { gridFor, gridPoint } from '../../../renderer/view/geometry/grid';
import { Orbit, upDirection } from '../../../renderer/view/geometry/orbit';
import { prism, roundOutline, squareOutline } from '../../../renderer/view/geometry/shapes';
import { deformedPositions, hitTriangles, packModes, shadeSurface } from '../../../renderer/view/geometry/surface';
import { draggedAngle, draggedDistance } from '../../../renderer/view/picking/gizmo';
import { bentFrames } from '../../../renderer/view/pieces/bodies';
import { GLYPHS } from '../../../renderer/view/pieces/glyphs';
import { arcThrough } from '../../../renderer/view/pieces/tracks';

const v = (x, y, z) => new Vector3(x, y, z);
const expectNear = (a, b, tolerance = 1e-9) => expect(Vector3.Distance(a, b)).toBeLessThan(tolerance);
const coordinate = fc.integer({ min: -100, max: 100 }).map((value) => value / 100);
const vector = fc.tuple(coordinate, coordinate, coordinate).map((values) => v(...values));
const direction = vector.filter((value) => value.length() > 0.1).map((value) => value.normalize());
const camera = fc
  .record({ vertical: direction, azimuth: coordinate, elevation: coordinate, orthographic: fc.boolean() })
  .map((settings) => Object.assign(new Orbit(), { width: 800, height: 500, ...settings }));
const check = (...args) => fc.assert(fc.property(...args), { seed: 2, numRuns: 50 });

describe('the camera', () => {
  test('has gravity downward, x to the right and a right-handed frame', () => {
    const orbit = Object.assign(new Orbit(), { vertical: upDirection([0, -9.81, 0]), azimuth: 0, elevation: 0 });
    const { right, up, back } = orbit.axes();
    [right, up, back].forEach((axis, index) => expectNear(axis, [X, Y, Z][index]));
    expectNear(upDirection([0, 0, 0]), Z);
  });

  test('casts a ray through the point that it projects', () =>
    check(camera, vector, (orbit, point) => {
      const ray = orbit.ray(orbit.projector()(point));
      expect(point.subtract(ray.origin).cross(ray.direction).length()).toBeLessThan(1e-9);
    }));

  test('fits any points in m or mm', () =>
    check(camera, fc.array(vector, { minLength: 1 }), fc.constantFrom(1, 1000), (orbit, unscaled, scale) => {
      const points = unscaled.map((point) => point.scale(scale));
      orbit.fit(points, scale);
      for (const { x, y } of points.map(orbit.projector())) expect(x > 0 && x < 800 && y > 0 && y < 500).toBe(true);
    }));

  test('zooms about the pointer', () =>
    check(camera, (orbit) => {
      const point = orbit.target.add(orbit.axes().right);
      const before = orbit.projector()(point);
      orbit.zoom(0.4, before);
      expect(orbit.projector()(point).x).toBeCloseTo(before.x, 6);
    }));

  test('snaps to round places on the plane that it sees, and drags by round steps', () => {
    const orbit = Object.assign(new Orbit(), { width: 800, height: 500, azimuth: 0, elevation: 0 });
    const pixel = (...point) => orbit.projector()(v(...point));
    expect(gridPoint(gridFor(orbit), orbit, pixel(0.61, 0, 0.39)).asArray()).toEqual([0.6, 0, 0.4]);
    expect(draggedDistance(orbit, v(0, 0, 0), X, pixel(0.1, 0, 0), pixel(0.402, 0, 0.3))).toBe(0.3);
    expect(draggedAngle(orbit, v(0, 0, 0), Y, [pixel(0, 0, 1), pixel(1, 0, 0.02)], 5)).toBe(90);
  });
});

test('axes follow the directions given', () =>
  check(direction, direction, (z, x) => {
    fc.pre(z.cross(x).length() > 0.1);
    expectNear(turn(axesAlong(z, x), Z), z);
    expectNear(turn(axesAlong(z, x), Y), z.cross(x).normalize());
  }));

test('every shape is wound the way its normals point', () => {
  const sections = [prism(squareOutline(2, 1), 2, squareOutline(1, 0.5)), prism(roundOutline(1, 8), 2)];
  for (const [name, { vertices, indices }] of Object.entries({ ...GLYPHS, ...sections })) {
    for (let first = 0; first < indices.length; first += 3) {
      const corners = indices.slice(first, first + 3).map((index) => vertices[index]);
      const [a, b, c] = corners.map(({ position, along }) => position.add(Z.scale(6 * along)));
      expect(b.subtract(a).cross(c.subtract(a)).dot(corners[0].normal), name).toBeGreaterThan(-1e-12);
    }
  }
});

test('a beam under an end load is drawn on the elastic line', () => {
  const tip = 1e-3;
  const start = { position: v(0, 0, 0), rotation: Quaternion.Identity() };
  const end = { position: v(tip, 0, 1), rotation: axesAlong(v(1.5 * tip, 0, 1)) };
  bentFrames(start, end, 4).forEach(({ position }, index) => {
    const s = index / 4;
    expect(position.x).toBeCloseTo((tip * s * s * (3 - s)) / 2, 8);
  });
});

test('a cam arc runs through its middle triad, also the long way round', () => {
  const frames = arcThrough(v(3, 0, 0), v(1, 0, 0), v(2, -1, 0), 6);
  expectNear(frames[2].position, v(2, 1, 0));
  expectNear(frames[6].position, v(2, -1, 0));
  expectNear(turn(frames[0].rotation, Z), Y);
  expectNear(arcThrough(v(0, 0, 0), v(1, 0, 0), v(4, 0, 0), 2)[1].position, v(2, 0, 0));
});

describe('surfaces', () => {
  // Two triangles in z = 0, wound opposite ways, and one folded square to them.
  const positions = Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0, 0, 0, 1);
  const triangles = Uint32Array.of(0, 1, 2, 1, 2, 3, 0, 1, 4);

  test('vertices are split at a crease, and only there', () => {
    const { attributes } = shadeSurface(positions, triangles);
    expect([...attributes.vertex]).toEqual([0, 1, 2, 3, 0, 1, 4]);
    expect([...attributes.normal.subarray(3, 6)]).toEqual([0, 0, 1]);
  });

  test('the packed basis sums, as the shader reads it, to the deformed shape', () => {
    const shapes = {
      count: 5,
      vertexCount: 5,
      values: Float32Array.from({ length: 75 }, (_, index) => Math.sin(index)),
    };
    const coordinates = [0.5, -1, 2, 0, 3];
    const packed = new Float32Array(15 * 8);
    packModes(shapes, packed);
    deformedPositions(positions, shapes, coordinates).forEach((value, row) => {
      const sum = coordinates.reduce((total, amplitude, mode) => total + amplitude * packed[8 * row + mode], 0);
      expect(positions[row] + sum).toBeCloseTo(value, 5);
    });
  });

  test('a ray finds the triangle ahead of it from either side', () => {
    const hit = (origin, along) => hitTriangles({ origin, direction: along }, positions, triangles);
    expect(hit(v(0.8, 0.8, 2), Z.negate())).toEqual({ triangle: 1, distance: 2 });
    expect(hit(v(0.2, 0.2, -3), Z)).toEqual({ triangle: 0, distance: 3 });
    expect(hit(v(0.8, 0.8, 2), Z)).toBeUndefined();
  });
});
