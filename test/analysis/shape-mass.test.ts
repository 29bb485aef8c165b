import { expect, test } from 'vitest';
import { resolveProject } from '../../solver/analysis/inputs/project';
import { parseProject } from '../../solver/formats/project';
import { applyParameters } from '../../solver/model/apply-parameters';

const BAR = { kind: 'bar', material: 'steel', length: 1, width: 0.1, height: 0.2 };

function block(part = {}, path = ['shape', 'length']) {
  return parseProject({
    format: 'limber',
    version: 1,
    units: { length: 'm', mass: 'kg' },
    parameters: [{ id: 'span', name: 'span', value: 1 }],
    bindings: [{ object: 'block', path, expression: 'span' }],
    materials: [{ id: 'steel', youngsModulus: 2e11, poissonsRatio: 0.3, density: 1000 }],
    triads: [{ id: 'pin', position: [0, 0, 0] }],
    parts: [{ id: 'block', kind: 'generic', triads: ['pin'], massFromShape: true, mass: 20, shape: BAR, ...part }],
  });
}

test('an overridden size gives the mass, centre and inertia of the new shape, and says so', () => {
  const { project, problems } = resolveProject(applyParameters(block(), { span: 3 }));
  expect(project.parts[0]).toMatchObject({
    mass: 60,
    centreOfMass: [1.5, 0, 0],
    inertia: { xx: 0.25, yy: expect.closeTo(5 * 9.04, 6), zz: expect.closeTo(5 * 9.01, 6) },
  });
  expect(problems).toMatchObject([{ severity: 'note', object: 'block' }]);
  expect(resolveProject(block()).problems).toEqual([]);
});

test('a part with a mass of its own keeps it', () => {
  const { project } = resolveProject(applyParameters(block({ massFromShape: false }), { span: 3 }));
  expect(project.parts[0].mass).toBe(20);
});

test('a mass that cannot come from the shape is refused', () => {
  expect(() => resolveProject(block({}, ['mass']))).toThrow(/Remove the binding/);
  expect(() => resolveProject({ ...block({ shape: undefined }), bindings: [] })).toThrow(/built-in shape/);
});
