import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { elementStiffness } from '../../solver/fe/elements';
import { meshGeometry } from '../../solver/fe/geometry';
import { frameShape } from '../../solver/fe/nonlinear/element-frame';
import { ElementInAxes, FloatingElement } from '../../solver/fe/nonlinear/finite-element';
import { FollowingFrame } from '../../solver/fe/nonlinear/following-frame';
import { nodalStiffness } from '../../solver/fe/nonlinear/nodal-stiffness';
import { secondOrderDeformation } from '../../solver/fe/nonlinear/second-order';
import { nonlinearStructure } from '../../solver/fe/nonlinear/structure';
import { identityRotation, identityQuaternion, toMatrix, turn } from '../../solver/linalg/rotation';
import { matrixProduct } from '../../solver/linalg/small-matrix';
import { transform, vec3 } from '../../solver/linalg/vector3';
import { ALL, beamMesh, distance, grid, largest, material, meshOf, pointsOf, SHELLS, SOLIDS } from '../fe/fixtures';

const stuff = material(100, 0.3);
const distorted = (u, v, w = 0) => [1.2 * u + 0.2 * v * u, v + 0.1 * u - 0.15 * u * w, 0.8 * w + 0.1 * u * v * w];
const cell = (type, rest = {}) => grid(type, [1, 1, 1], distorted, { material: stuff, ...rest }, true);
const line = (element) =>
  meshOf(
    [
      [0, 0, 0],
      [1, 0.3, 0.2],
    ],
    [{ nodes: [0, 1], ...element }],
  );

const CONTINUA = {
  ...Object.fromEntries(SOLIDS.map((type) => [type, cell(type)])),
  ...Object.fromEntries(['tri3', 'quad4'].map((type) => [`${type} membrane`, cell(type, { bendingRatio: 0 })])),
};
const MESHES = {
  ...CONTINUA,
  ...Object.fromEntries(SHELLS.map((type) => [type, cell(type)])),
  'quad8 membrane': cell('quad8', { bendingRatio: 0 }),
  bar: line({ type: 'rod2', material: stuff, area: 0.1, torsionConstant: 0 }),
  bush: line({ type: 'bush', stiffness: [1, 2, 3, 4, 5, 6] }),
  beam: beamMesh(1, 1, {
    material: stuff,
    offsets: [
      [0, 0.1, 0],
      [0, 0, 0.1],
    ],
  }),
  'pinned beam': beamMesh(1, 1, { material: stuff, pins: [[4, 5], []] }),
  'averaging spider': (() => {
    const mesh = cell('hex8');
    const independents = [0, 1, 2, 3].map((node) => ({ node, dofs: [0, 1, 2], weight: 1 + node }));
    const constraint = { id: 1, type: 'averaging', reference: { node: 8, dofs: ALL }, independents };
    return meshOf([...pointsOf(mesh), [0.4, 0.6, -0.3]], mesh.elements, { constraints: [constraint] });
  })(),
};

/** The last member of a mesh, strained by `size` and then turned and moved as a whole. */
function placed(mesh, formulation, rotation = [0, 0, 0], size = 0, axes = identityRotation()) {
  const { nodes, law, shape, floats } = nonlinearStructure(mesh, { interfaceNodes: [], formulation }).members.at(-1);
  const whole = turn(identityQuaternion(), identityQuaternion(), vec3(rotation));
  const matrix = toMatrix(new Float64Array(9), whole);
  const noise = (node, k) => vec3([1, 2, 3].map((i) => size * Math.sin(7 * node + 3 * i * i + k)));
  const poses = nodes.map((node) => ({
    position: transform(
      vec3(),
      matrix,
      noise(node, 0).map((x, k) => x + 2 + mesh.coordinates[3 * node + k]),
    ),
    quaternion: turn(
      identityQuaternion(),
      whole,
      noise(node, 1).map((x) => 3 * x),
    ),
  }));
  const element = floats ? new FloatingElement(law, shape, poses) : new ElementInAxes(law, shape.rest, poses, axes);
  const [strains, count] = [new Float64Array(law.strainCount), law.dofsPerNode * nodes.length];
  const evaluate = () => {
    const [forces, tangent] = [new Float64Array(count), new Float64Array(count * count)];
    element.measure(strains);
    element.resist(strains, forces);
    element.tangent(tangent, 1, 1);
    return { forces, tangent, energy: law.work(strains, strains) / 2 };
  };
  const move = (dof, step) => {
    const [pose, k] = [poses[Math.floor(dof / law.dofsPerNode)], dof % law.dofsPerNode];
    if (k < 3) pose.position[k] += step;
    else turn(pose.quaternion, pose.quaternion, vec3([3, 4, 5].map((axis) => (axis === k ? step : 0))));
  };
  return { evaluate, move, count };
}

function expectDerivatives({ evaluate, move, count }) {
  const { forces, tangent } = evaluate();
  const [slopes, changes, h] = [new Float64Array(count), new Float64Array(count * count), 1e-5];
  for (let dof = 0; dof < count; dof++) {
    const [after, before] = [h, -2 * h, h].map((step) => (move(dof, step), evaluate()));
    slopes[dof] = (after.energy - before.energy) / (2 * h);
    for (let row = 0; row < count; row++)
      changes[row * count + dof] = (after.forces[row] - before.forces[row]) / (2 * h);
  }
  expect(distance(forces, slopes) / largest(forces)).toBeLessThan(1e-7);
  expect(distance(tangent, changes) / largest(tangent)).toBeLessThan(1e-6);
}

describe('a nonlinear element', () => {
  it.each(Object.keys(MESHES))('%s has the forces and the tangent that its energy gives', (name) => {
    expectDerivatives(placed(MESHES[name], undefined, [1, -2, 0.7], 0.05));
  });

  it.each(['elementFrame', 'corotational'])('has them in the %s formulation too', (formulation) => {
    for (const name of ['hex8', 'quad4 membrane'])
      expectDerivatives(placed(MESHES[name], formulation, [2, 1, -1], 0.05));
  });

  it.each(Object.keys(MESHES))('%s keeps its energy however it is turned', (name) => {
    const { energy } = placed(MESHES[name], undefined, [0, 0, 0], 0).evaluate();
    const scale = placed(MESHES[name], undefined, [0, 0, 0], 0.05).evaluate().energy;
    const angle = fc.double({ min: -4, max: 4, noNaN: true });
    fc.assert(
      fc.property(fc.tuple(angle, angle, angle), (rotation) => {
        expect(Math.abs(placed(MESHES[name], undefined, rotation).evaluate().energy - energy)).toBeLessThan(
          1e-14 * scale,
        );
      }),
      { seed: 1, numRuns: 5 },
    );
  });

  it.each(SOLIDS)('%s starts with the stiffness of the linear element', (type) => {
    const mesh = MESHES[type];
    const linear = elementStiffness(mesh.elements.at(-1), meshGeometry(mesh));
    expect(distance(linear.slice(), placed(mesh).evaluate().tangent) / largest(linear)).toBeLessThan(1e-12);
  });

  it('gives a stretched bar the force of a Saint Venant-Kirchhoff material', () => {
    const bar = placed(
      meshOf(
        [
          [0, 0, 0],
          [2, 0, 0],
        ],
        MESHES.bar.elements,
      ),
    );
    bar.move(3, 1);
    expect(bar.evaluate().forces[3]).toBeCloseTo((100 * 0.1 * 1.5 * (1.5 ** 2 - 1)) / 2, 12);
  });
});

describe('the floating frame formulations', () => {
  const bodyAxes = toMatrix(
    new Float64Array(9),
    turn(identityQuaternion(), identityQuaternion(), vec3([0.9, -1.7, 1])),
  );

  it.each(Object.keys(CONTINUA))('agree with the total Lagrangian %s to round-off', (name) => {
    const total = placed(MESHES[name], 'totalLagrangian', [1, -2, 0.7], 0.1).evaluate();
    for (const formulation of ['bodyFrame', 'elementFrame']) {
      const { forces, tangent } = placed(MESHES[name], formulation, [1, -2, 0.7], 0.1, bodyAxes).evaluate();
      expect(distance(forces, total.forces) / largest(forces)).toBeLessThan(1e-12);
      expect(distance(tangent, total.tangent) / largest(tangent)).toBeLessThan(1e-12);
    }
  });

  it('differ from the co-rotational one in proportion to the strain', () => {
    const [coarse, fine] = [1e-2, 1e-3].map((size) => {
      const [total, simple] = ['totalLagrangian', 'corotational'].map(
        (formulation) => placed(MESHES.hex8, formulation, [1, -2, 0.7], size).evaluate().forces,
      );
      return distance(total, simple) / largest(total);
    });
    expect(coarse / fine).toBeCloseTo(10, 0);
  });
});

it.each(['hex8', 'quad4', 'beam'])('the second-order deformation of a %s leaves an error of third order', (name) => {
  const mesh = MESHES[name];
  const { nodes, matrix, shape } = nodalStiffness(mesh.elements[0], meshGeometry(mesh));
  const width = shape.dofsPerNode;
  const size = width * nodes.length;
  const [coarse, fine] = [1e-2, 1e-3].map((amplitude) => {
    const u = new Float64Array(size).map((_, i) => amplitude * Math.sin(3 * i * i));
    const poses = nodes.map((node, a) => ({
      position: vec3([0, 1, 2].map((k) => mesh.coordinates[3 * node + k] + u[width * a + k])),
      quaternion: turn(identityQuaternion(), identityQuaternion(), width === 6 ? u.slice(6 * a + 3) : vec3()),
    }));
    const frame = new FollowingFrame(frameShape(mesh.coordinates, nodes, width, shape.turns), poses);
    frame.update();
    const error = secondOrderDeformation(shape, u, 1).map((value, i) => value + u[i] - frame.displacements[i]);
    return largest(matrixProduct(matrix, error, size, size, 1));
  });
  expect(Math.log10(coarse / fine)).toBeCloseTo(3, 1);
});
