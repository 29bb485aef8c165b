import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { diskFiles } from '../../main/services/disk';
import { readMesh } from '../../solver/formats/mesh';
import { parseProject } from '../../solver/formats/project';
import { run } from './support';

/** The curves of an example, by name. */
function curvesOf(name) {
  const project = parseProject(JSON.parse(readFileSync(`resources/examples/${name}.limber`, 'utf8')));
  const { history, problems, reduced } = run(
    project,
    readMesh(`resources/examples/${project.parts[0].mesh.path}`, diskFiles),
  );
  expect(problems).toEqual([]);
  for (const { superelement } of reduced.values()) expect(superelement.modeCount).toBeLessThanOrEqual(20);
  const curves = project.graphs.flatMap((graph) => graph.curves);
  return Object.fromEntries(
    curves.map(({ name, y, scale = 1, offset = 0 }) => [
      name,
      history(y.object, y.quantity, y).map((value) => scale * value + offset),
    ]),
  );
}

it('the elastica example ends where the elliptic integrals say', () => {
  const curves = curvesOf('elastica');
  expect(Math.abs(curves['tip deflection'].at(-1) / 0.81061 - 1)).toBeLessThan(0.01);
  expect(Math.abs(curves['tip shortening'].at(-1) / 0.555 - 1)).toBeLessThan(0.01);
});

it('the spin-up example lags and stretches as the beam does', () => {
  const curves = curvesOf('spin-up-reduced');
  expect(Math.abs(Math.min(...curves['tip v']) / -0.574 - 1)).toBeLessThan(0.02);
  expect(Math.abs(curves['tip u'].at(-1) / 5.143e-4 - 1)).toBeLessThan(0.05);
});
