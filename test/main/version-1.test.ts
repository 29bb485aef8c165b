// Every release must open these files. Never write them anew.

import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { readModelFile } from '../../main/services/model-file';
import { RunReader } from '../../main/services/results/run-reader';
import { runnableProject } from '../../solver/analysis/inputs';

const fixture = (name: string) => resolve(__dirname, '../fixtures/version-1', name);

test('a project and a run of format version 1 open', () => {
  const { project } = readModelFile(fixture('project.limber'));
  const run = new RunReader(fixture('results'));
  expect(runnableProject(project).problems).toEqual([]);
  expect(run.project()).toEqual(project);
  expect(run.summary()).toMatchObject({ state: 'finished', rowCount: 11 });
  const [times, positions] = run.quantities([{ quantity: 'time' }, project.graphs[0].curves[0].y]).values;
  times.forEach((time, row) => expect(positions[row]).toBeCloseTo(0.1 * Math.cos(10 * time) - 0.1, 7));
  expect(run.modes()[0].frequencies[0]).toBeCloseTo(10 / (2 * Math.PI), 6);
});
