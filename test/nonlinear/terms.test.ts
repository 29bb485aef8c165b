import fc from 'fast-check';
import { expect, it } from 'vitest';
import { frameShape } from '../../solver/fe/nonlinear/element-frame';
import { geometricForces, secondOrderDeformation } from '../../solver/fe/nonlinear/second-order';
import { meshRegions } from '../../solver/fe/regions';
import { Products } from '../../solver/mechanism/kernels/products';
import { Runtime } from '../../solver/mechanism/kernels/runtime';
import { matrixProduct, tabulate, transposed } from '../../solver/linalg/small-matrix';
import { distance, dotOf, grid, pointOf } from '../fe/fixtures';

const noise = (count, seed) => Float64Array.from({ length: count }, (_, k) => Math.sin(seed + 7 * k * k));

it('the prongs of a hairpin share no region, however near they are', () => {
  const mesh = grid('quad4', [40, 1], (u, v) => [Math.abs(2 * u - 1), 0.01 * Math.sign(u - 0.5), 0.02 * v]);
  const { count, ofNode, neighbours } = meshRegions(mesh, [...mesh.elements.keys()], 6);
  const regionsOf = (side) =>
    new Set(ofNode.filter((_, node) => pointOf(mesh, node)[0] > 0.5 && side * pointOf(mesh, node)[1] > 0));
  expect([...regionsOf(1)].filter((region) => regionsOf(-1).has(region))).toEqual([]);
  expect([count, neighbours.length]).toEqual([6, 10]);
});

it('the geometric forces are the gradient of the work on the second-order deformation', () => {
  const shape = frameShape(noise(9, 1), [0, 1, 2], 6, [true, true, false]);
  const [motion, forces] = [noise(18, 2), noise(18, 3)];
  // An element's forces balance.
  for (let k = 0; k < 3; k++) forces[k] = -forces[6 + k] - forces[12 + k];
  const gradient = motion.map((_, dof) => {
    const pair = tabulate(18, 2, (row, column) => (column ? Number(row === dof) : motion[row]));
    return dotOf(
      forces,
      secondOrderDeformation(shape, pair, 2).filter((_, at) => at % 3 === 1),
    );
  });
  expect(distance(geometricForces(shape, motion, forces, 1), gradient)).toBeLessThan(1e-12);
});

it('the kernels multiply matrices of any size', () => {
  const runtime = new Runtime();
  const products = new Products(runtime);
  const size = fc.integer({ min: 1, max: 21 });
  const agrees = (rows, inner, columns) => {
    const [a, b] = [noise(rows * inner, 1), noise(inner * columns, 2)].map((values) => runtime.copyOf(values));
    const ones = (count) => runtime.doubles(count).fill(1);
    const expected = (width) => matrixProduct(a, b, rows, inner, width).map((value) => 1 - 2 * value);
    const turned = runtime.copyOf(transposed(a, rows, inner));
    expect(distance(products.multiply(ones(rows * columns), a, b, inner, -2), expected(columns))).toBeLessThan(1e-13);
    expect(
      distance(products.multiplyTransposed(ones(rows * columns), turned, b, inner, -2), expected(columns)),
    ).toBeLessThan(1e-13);
    expect(distance(products.apply(ones(rows), a, b, -2), expected(1))).toBeLessThan(1e-13);
  };
  fc.assert(fc.property(size, size, size, agrees), { seed: 1, numRuns: 60 });
});
