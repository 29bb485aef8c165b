import { expect, test } from 'vitest';
import { makeMesh } from '../../solver/analysis/inputs/mesh';
import { feParts, partRecipe } from '../../solver/analysis/inputs/part';
import { attachTriads } from '../../solver/analysis/inputs/part-reduction';
import { tableProblems, loadTables } from '../../solver/analysis/inputs/tables';
import { massProperties } from '../../solver/fe/mass-properties';
import { memoryFiles } from '../../solver/formats/files';
import type { Project } from '../../solver/model/project';
import { beamDeck, cantilever, projectOf } from '../model/projects';

const files = memoryFiles({ '/p/Mesh/arm.nas': beamDeck({ millimetres: true }), '/p/load.csv': 't;F\n0;1,5\n1;2,5\n' });
const fromFile = () =>
  projectOf(cantilever({ kind: 'file', path: 'mesh\\ARM.nas', units: { length: 'mm', mass: 't' } }));

function attached(project: Project) {
  const recipe = partRecipe(project, '/p', feParts(project)[0]);
  const { mesh, interfaceNodes } = attachTriads(makeMesh(recipe.mesh, files), recipe);
  return { mesh, ids: interfaceNodes.map((node) => mesh.nodeIds[node]) };
}

test("a mesh is converted to the project's units, and its nodes are found in the part's axes", () => {
  const project = fromFile();
  Object.assign(project.parts[0], { position: [1, 0, 0], orientation: { z: [0, 0, 1], x: [-1, 0, 0] } });
  const { mesh, ids } = attached(project);
  expect(ids).toEqual([11, 1]);
  expect(massProperties(mesh).mass).toBeCloseTo(7850 * 4e-4, 9);
});

test('a triad away from its node is refused by name', () => {
  const project = fromFile();
  project.triads[1].position = [0.97, 0, 0];
  expect(() => attached(project)).toThrow(/On part 'arm', triad 'tip' is 0.03 from the nearest node, 11/);
  project.positionTolerance = 0.04;
  expect(attached(project).ids).toEqual([1, 11]);
  feParts(project)[0].attachments[1].node = 5;
  expect(() => attached(project)).toThrow(/is 0.57 from its node, 5/);
  feParts(project)[0].attachments[1].node = 99;
  expect(() => attached(project)).toThrow(/names node 99/);
});

test('two triads cannot share a node', () => {
  const project = fromFile();
  project.triads[1].position = [0, 0, 0];
  expect(() => attached(project)).toThrow(/as is triad 'root'/);
});

test('a spider gets a node at its triad', () => {
  const project = projectOf(cantilever());
  project.triads[1].position = [0.5, 0, 0.2];
  feParts(project)[0].attachments[1].spider = { kind: 'spreading', set: 'TOP' };
  const { mesh, ids } = attached(project);
  expect(ids[1]).toBe(mesh.nodeIds.at(-1));
  expect([...mesh.coordinates.slice(-3)]).toEqual([0.5, 0, 0.2]);
  feParts(project)[0].attachments[1].spider.set = 'lid';
  expect(() => attached(project)).toThrow(/node set "lid".*start/);
});

test('tables are read for their functions', () => {
  const model = (path: string) => ({
    project: projectOf({ functions: [{ kind: 'table', id: 'f', path }] }),
    folder: '/p',
    files,
  });
  expect([...loadTables(model('load.csv')).get('f').columns[1].values]).toEqual([1.5, 2.5]);
  expect(() => loadTables(model('lost.csv'))).toThrow(/Function 'f' needs the file "\/p\/lost.csv"/);
});

test.each([
  ['t [s],F [N]', {}, []],
  ['t,F [counts]', {}, []],
  ['t [s],F [kN]', {}, [/"F \[kN\]".*Scale the function by 1000,/]],
  ['t [s],F [kN]', { scale: 1000 }, []],
  ['t,rate\nms,deg/s', {}, [/Multiply the column by 0.001 in the file/, /by 0.0174533,/]],
  ['t,a (g)', {}, [/Scale the function, unless/]],
])("a column in another unit than the project's is pointed out: %j %j", (headings, more, expected) => {
  const project = projectOf({ functions: [{ id: 'f', kind: 'table', path: 'a.csv', ...more }] });
  const tables = loadTables({
    project,
    folder: '/p',
    files: memoryFiles({ '/p/a.csv': `${headings}\n0,1.5\n1,2.5\n` }),
  });
  expect(tableProblems(project, tables).map(({ message }) => message)).toEqual(
    expected.map((pattern) => expect.stringMatching(pattern)),
  );
});
