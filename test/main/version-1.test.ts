// Every release must open these files. Never write them anew.

import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { loadModel, readResults, runModel } from '../../main/library';
import { readModelFile } from '../../main/services/model-file';
import { FinishedRun } from '../../main/services/post/finished-run';
import { RunReader } from '../../main/services/results/run-reader';
import { runnableProject } from '../../solver/analysis/inputs/project';
import { COLLECTIONS } from '../../solver/model/project';
import { CANTILEVER_DEFLECTION } from '../model/projects';
import { useScratch } from './support';

const scratch = useScratch();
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

test('so do those with every collection, and the project still runs to the same figures', async () => {
  const model = loadModel(fixture('every-collection/project.limber'));
  // A collection that is added later needs a fixture of its own.
  expect(COLLECTIONS.filter((collection) => model.project[collection].length === 0)).toEqual([]);
  expect(new RunReader(fixture('every-collection/results')).project()).toEqual(model.project);
  const exact = [CANTILEVER_DEFLECTION, 5 / (0.02 ** 3 / 6), 1 / 0.1, (4 * 10) / 200];
  for (const results of [readResults(fixture('every-collection')), await runModel(model, scratch.path('out'))]) {
    const ratios = model.project.graphs[0].curves.map(({ y }, curve) => results.read(y)[2] / exact[curve]);
    expect(ratios).toEqual(exact.map(() => expect.closeTo(1, 2)));
  }
});

test('a run gives stress and shapes from the parts that it kept, which no later build reduces alike', () => {
  const run = new FinishedRun({ folder: fixture('kept-parts/results') });
  for (const part of ['linear', 'nonlinear']) {
    const gauge = run.project.gauges.find((own) => own.part === part);
    // Renamed, so that it is recovered anew and not read from the rows.
    const gauges = [{ ...gauge, name: 'Renamed' }];
    const moved = new FinishedRun({ folder: run.reader.folder, current: { ...run.project, gauges } });
    const [stored, recovered] = [run, moved].map((own) =>
      own.read({ object: gauge.id, quantity: 'stress.leg1' }).at(-1),
    );
    expect(recovered / stored).toBeCloseTo(1, 9);
    // M / W halfway along a cantilever under its own weight.
    expect(Math.abs(recovered) / ((7800 * 9.81 * 0.01 * 0.25 ** 2) / 2 / (0.01 ** 2 / 6))).toBeCloseTo(1, 1);
    expect(run.surface(part).basis.count).toBeGreaterThan(6);
  }
});
