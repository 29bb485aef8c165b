import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { assemble, assembleGeometricStiffness } from '../../solver/fe/assembly';
import { multiply } from '../../solver/fe/dense';
import { elementDofs, stressOperator } from '../../solver/fe/elements';
import { expand, withVectors } from '../../solver/fe/equations';
import { meshGeometry } from '../../solver/fe/geometry';
import { INTERPOLATIONS } from '../../solver/fe/interpolation';
import { inertiaInvariants } from '../../solver/fe/invariants';
import {
  axesOf,
  box,
  dense,
  distance,
  dotOf,
  eigenvalues,
  energy,
  grid,
  largest,
  meshOf,
  onEquations,
  pointOf,
  pointsOf,
  RIGID_FIELDS,
  SECTION,
  SHELLS,
  SOLIDS,
  STEEL,
  times,
  turn,
} from './fixtures';

const { youngsModulus: E, poissonsRatio: ν, shearModulus: G, density } = STEEL;
const RUNS = { seed: 7, numRuns: 4 };
const LINE = [
  [0, 0, 0],
  [1, 0.3, 0.2],
];

/** One element of each kind, in no special position. Its vectors are given in `axes`. */
const SPECIMENS = {
  ...Object.fromEntries([...SOLIDS, ...SHELLS].map((type) => [type, () => ({ type })])),
  ...Object.fromEntries(SHELLS.map((type) => [`offset ${type}`, () => ({ type, offset: 0.07, addedMass: 50 })])),
  beam2: (axes) => ({
    type: 'beam2',
    section: { ...SECTION, shearCentre: [0.03, -0.05], addedMass: 9, stressPoints: [[0.05, 0.1]] },
    zDirection: turn(axes, [0.2, 0.1, 1]),
    offsets: [turn(axes, [0.1, 0.05, 0]), turn(axes, [0, -0.1, 0.2])],
  }),
  'spot weld': (axes) => ({ type: 'beam2', section: SECTION, zDirection: turn(axes, [0, 0, 1]), effectiveLength: 0.4 }),
  bush: (axes) => ({ type: 'bush', stiffness: [1e9, 2e9, 3e9, 4e8, 5e8, 6e8], axes }),
};

function specimen(name, noise, axes = axesOf([1e-300, 0, 0]), shift = [0, 0, 0]) {
  const element = { material: STEEL, thickness: 0.1, ...SPECIMENS[name](axes) };
  const points = (INTERPOLATIONS[element.type]?.nodes ?? LINE).map(([x, y, z = 0], node) => {
    const distorted = [1.3 * x + 0.2 * y, y + 0.1 * x * y, z + 0.1 * x * y].map(
      (value, k) => value + noise[3 * node + k],
    );
    return turn(axes, distorted).map((value, k) => value + shift[k]);
  });
  return meshOf(points, [{ ...element, nodes: [...points.keys()] }]);
}

const numbers = (length, size) =>
  fc.array(
    fc.integer({ min: -1000, max: 1000 }).map((k) => (k * size) / 1000),
    { minLength: length, maxLength: length },
  );
const noises = numbers(60, 0.03);
const arbitrary = (size) => Float64Array.from({ length: size }, (_, k) => Math.sin(3 * k * k + 1));
const turnAll = (axes, vector) => vector.map((_, k) => turn(axes, vector.subarray(k - (k % 3)))[k % 3]);

function stressesOf(mesh, element, displacements) {
  const dofs = elementDofs(element);
  const { matrix, rowsPerNode } = stressOperator(element, meshGeometry(mesh));
  const values = multiply(
    matrix,
    dofs.map((dof) => displacements[dof]),
    dofs.length,
  );
  return element.nodes.map((_, a) => [...values.subarray(a * rowsPerNode, (a + 1) * rowsPerNode)]);
}

describe.each(Object.keys(SPECIMENS))('%s', (name) => {
  test('has exactly six rigid modes', () => {
    fc.assert(
      fc.property(noises, (noise) => {
        const assembly = assemble(specimen(name, noise));
        const values = eigenvalues(dense(assembly.stiffness));
        expect(largest(values.slice(0, 6)) / values.at(-1)).toBeLessThan(1e-13);
        expect(values[6] / values.at(-1)).toBeGreaterThan(1e-6);
        for (const field of RIGID_FIELDS) {
          expect(largest(times(assembly.stiffness, onEquations(assembly, field))) / values.at(-1)).toBeLessThan(1e-13);
        }
      }),
      RUNS,
    );
  });

  test('is the same in any frame', () => {
    fc.assert(
      fc.property(
        noises,
        numbers(3, 3).filter((vector) => largest(vector) > 0),
        numbers(3, 100),
        (noise, rotation, shift) => {
          const axes = axesOf(rotation);
          const [plain, moved] = [specimen(name, noise), specimen(name, noise, axes, shift)].map((mesh) =>
            assemble(mesh),
          );
          const u = arbitrary(plain.size);
          const matricesOf = (assembly, state) => [
            assembly.stiffness,
            assembly.mass,
            assembleGeometricStiffness(assembly, expand(assembly, state)),
          ];
          const turned = matricesOf(moved, turnAll(axes, u));
          matricesOf(plain, u).forEach((matrix, k) => {
            const forces = times(matrix, u);
            expect(distance(times(turned[k], turnAll(axes, u)), turnAll(axes, forces))).toBeLessThanOrEqual(
              1e-9 * largest(forces),
            );
          });
        },
      ),
      RUNS,
    );
  });

  test.skipIf(name === 'bush').each(['consistent', 'lumped'])(
    'has %s mass that its invariants and mass properties agree with',
    (massMatrix) => {
      const assembly = assemble(
        specimen(
          name,
          arbitrary(60).map((value) => 0.03 * value),
        ),
        { massMatrix },
      );
      const { mass, centre, inertia } = assembly.massProperties;
      expect(eigenvalues(dense(assembly.mass))[0]).toBeGreaterThan(-1e-12 * mass);
      const columns = [
        ...RIGID_FIELDS.map((field) =>
          onEquations(assembly, (x, y, z) => field(x - centre[0], y - centre[1], z - centre[2])),
        ),
        arbitrary(assembly.size),
      ];
      const basis = Float64Array.from({ length: 7 * assembly.size }, (_, k) => columns[k % 7][Math.floor(k / 7)]);
      const invariants = withVectors(basis, 7, (vectors) => inertiaInvariants(assembly, vectors));
      const at = (a, b, i, j) => invariants[49 * (3 * a + b) + 7 * i + j];
      for (let i = 0; i < 7; i++) {
        for (let j = 0; j < 7; j++) {
          const entry = energy(assembly.mass, columns[i], columns[j]);
          expect((at(0, 0, i, j) + at(1, 1, i, j) + at(2, 2, i, j) - entry) / mass).toBeCloseTo(0, 11);
          if (i === 6 || j === 6) continue;
          expect((entry - (i > 2 && j > 2 ? inertia[3 * i + j - 12] : i === j ? mass : 0)) / mass).toBeCloseTo(0, 11);
        }
      }
      // Turning about z moves material by (−y, x, 0), and about x by (0, −z, y).
      expect((at(0, 1, 5, 5) - inertia[1]) / mass).toBeCloseTo(0, 11);
      expect((at(0, 1, 5, 3) + inertia[5]) / mass).toBeCloseTo(0, 11);
      expect(at(1, 0, 5, 3) / mass).toBeCloseTo(0, 11);
    },
  );
});

/** Moves the inner nodes of the unit square or cube. */
function distort(u, v, w, solid) {
  const inner = [u, v, solid ? w : 0.5].every((x) => x > 0 && x < 1) ? 0.09 : 0;
  return [
    2 * u + inner * Math.sin(17 * u + 29 * v),
    v + inner * Math.cos(23 * u - 11 * v + w),
    solid ? w + inner * Math.sin(9 * u + 5 * v + 7 * w) : 0,
  ];
}

function expectPatch(mesh, field, inner, stress) {
  const assembly = assemble(mesh);
  const u = onEquations(assembly, field);
  const forces = expand(assembly, times(assembly.stiffness, u));
  expect(inner.length).toBeGreaterThan(0);
  for (const node of inner)
    expect(largest(forces.subarray(6 * node, 6 * node + 6)) / largest(forces)).toBeLessThan(1e-9);
  const displacements = expand(assembly, u);
  for (const element of mesh.elements) {
    stressesOf(mesh, element, displacements).forEach((values, a) => {
      expect(distance(values, stress(...pointOf(mesh, element.nodes[a]))) / E).toBeLessThan(1e-10);
    });
  }
}

const isInner = (...coordinates) => coordinates.every((x) => x > 0 && x < 1);

describe.each(SOLIDS)('a mesh of %s', (type) => {
  test('passes the patch test', () => {
    const mesh = grid(type, [3, 2, 2], (u, v, w) => distort(u, v, w, true), {}, true);
    const λ = (2 * G * ν) / (1 - 2 * ν);
    const stress = [...[1, 5, 10].map((strain) => 16 * λ + 2 * G * strain), 6 * G, 14 * G, 10 * G];
    expectPatch(
      mesh,
      (x, y, z) => [x + 2 * y + 3 * z, 4 * x + 5 * y + 6 * z, 7 * x + 8 * y + 10 * z],
      mesh.where(isInner),
      () => stress,
    );
  });

  test('has the mass properties of its box', () => {
    const { mass, centre, inertia } = assemble(box(type, [2, 1, 1], [3, 2, 1])).massProperties;
    expect(mass / density).toBeCloseTo(6, 11);
    expect(distance(centre, [1.5, 1, 0.5])).toBeLessThan(1e-12);
    expect(
      distance(
        inertia.map((value) => (12 * value) / mass),
        [5, 0, 0, 0, 10, 0, 0, 0, 13],
      ),
    ).toBeLessThan(1e-11);
  });
});

test.each(['tet10', 'wedge15', 'hex8', 'hex20'])('a box of %s bends exactly', (type) => {
  const mesh = box(type, [3, 2, 2], [9, 1, 0.3]);
  expectPatch(
    mesh,
    (x, y, z) => [x * z, -ν * y * z, -(x * x + ν * (z * z - y * y)) / 2],
    mesh.where(isInner),
    (x, y, z) => [E * z, 0, 0, 0, 0, 0],
  );
});

const planeStress = (xx, yy, xy) => [
  (E * (xx + ν * yy)) / (1 - ν * ν),
  (E * (yy + ν * xx)) / (1 - ν * ν),
  0,
  G * xy,
  0,
  0,
];
const PATCHES = [
  ...SHELLS.map((type) => [type, type]),
  ['tri3 and quad4', (i, j) => ((i + j) % 2 ? 'tri3' : 'quad4')],
  ['tri6 and quad8', (i, j) => ((i + j) % 2 ? 'tri6' : 'quad8')],
];

describe.each(PATCHES)('a mesh of %s', (_, type) => {
  const patch = (properties) => grid(type, [3, 3], (u, v) => distort(u, v, 0, false), properties, true);
  const inner = patch().where((u, v) => isInner(u, v));

  test.each([1, 0])('passes the membrane patch test with bending ratio %d', (bendingRatio) => {
    const stress = planeStress(1, 5, 6);
    expectPatch(
      patch({ bendingRatio }),
      (x, y) => [x + 2 * y, 4 * x + 5 * y, 0, 0, 0, 1],
      inner,
      () => [...stress, ...stress],
    );
  });

  test.each([0.5, 0.01])('passes the bending patch test at thickness %d', (thickness) => {
    const top = planeStress(-2, -6, -4).map((value) => (value * thickness) / 2);
    const field = (x, y) => [0, 0, x * x + 2 * x * y + 3 * y * y, 2 * x + 6 * y, -2 * x - 2 * y, 0];
    expectPatch(patch({ thickness }), field, inner, () => [...top, ...top.map((value) => -value)]);
  });

  test.each([0.25, 1, 8])('stores the energy of bending in its plane at aspect ratio %d', (length) => {
    const assembly = assemble(
      box(type, [1, 1], [length, 1, 0], { material: { ...STEEL, poissonsRatio: 0, shearModulus: E / 2 } }),
    );
    const u = onEquations(assembly, (x, y) => [x * (y - 0.5), (-x * x) / 2, 0, 0, 0, -x]);
    expect(energy(assembly.stiffness, u) / ((E * 0.1 * length) / 12)).toBeCloseTo(1, 9);
  });

  test('has the mass properties of its plate, offset included', () => {
    const { mass, centre, inertia } = assemble(
      box(type, [2, 1], [3, 2, 0], { thickness: 1, offset: 0.5 }),
    ).massProperties;
    expect(mass / density).toBeCloseTo(6, 11);
    expect(distance(centre, [1.5, 1, 0.5])).toBeLessThan(1e-12);
    expect(
      distance(
        inertia.map((value) => (12 * value) / mass),
        [5, 0, 0, 0, 10, 0, 0, 0, 13],
      ),
    ).toBeLessThan(1e-11);
  });
});

test.each(SHELLS)('a warped %s membrane has no rotations, and moves rigidly without force', (type) => {
  const mesh = specimen(
    type,
    arbitrary(60).map((value) => 0.03 * value),
  );
  mesh.elements[0].bendingRatio = 0;
  const assembly = assemble(mesh);
  expect(assembly.size).toBe(3 * mesh.nodeIds.length);
  for (const field of RIGID_FIELDS)
    expect(largest(times(assembly.stiffness, onEquations(assembly, field))) / E).toBeLessThan(1e-13);
});

test.each([...SOLIDS, 'beam2'])('the geometric stiffness of %s turns its forces with it', (name) => {
  const assembly = assemble(
    specimen(
      name,
      arbitrary(60).map((value) => 0.03 * value),
    ),
  );
  const u = arbitrary(assembly.size);
  const forces = expand(assembly, times(assembly.stiffness, u));
  const geometric = assembleGeometricStiffness(assembly, expand(assembly, u));
  // Turning by θ about z draws each node in by ½ θ² (x, y, 0), and the stress works against the strain of that.
  const work = pointsOf(assembly.mesh).reduce((sum, [x, y], node) => sum + dotOf([x, y], forces.subarray(6 * node)), 0);
  expect(energy(geometric, onEquations(assembly, RIGID_FIELDS[5])) / work).toBeCloseTo(1, 9);
});
