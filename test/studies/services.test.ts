import { expect, test } from 'vitest';
import { planChanges, planStudy } from '../../main/services/studies/plan';
import { reduceSharedParts } from '../../main/services/studies/shared-parts';
import { checkSbatchOptions } from '../../main/services/studies/slurm';
import { trendSeries } from '../../renderer/studies/trends';
import { caseColumns, studyReport } from '../../solver/post/study-summary';
import { useScratch } from '../main/support';
import { cantilever, projectOf } from '../model/projects';
import { grid } from './models';

const { path } = useScratch();

test('each part that cases share is reduced once beforehand, and a faulty case is passed over', async () => {
  const project = projectOf({
    ...cantilever({ kind: 'bar', material: 'steel', length: 1, width: 0.02, height: 0.02, divisions: 2 }),
    parameters: [{ id: 'k', name: 'k', value: 1 }],
    bindings: [{ object: 'arm', path: ['mesh', 'width'], expression: 'k / 100' }],
    studies: [{ id: 'study', cases: grid(-1, 2, 3, 2, 4, 3, 2) }],
  });
  const plan = planStudy({ project, folder: path() });
  const stages: string[] = [];
  await reduceSharedParts(plan, [...plan.cases.keys()], (stage) => stages.push(stage));
  expect(stages.filter((stage) => stage.endsWith('reading the mesh'))).toHaveLength(2);
});

test('sbatch gets long options only, and none that would unsettle the array', () => {
  checkSbatchOptions(['--time=1:00', '--exclusive', '--comment=a; b', '--wait-all-nodes=1']);
  for (const option of ['other.sh', '--', '-a0-5', '--array=1-2', '--wrap=true', '--chdir=/'])
    expect(() => checkSbatchOptions([option])).toThrow(option);
});

test('a trend has a line for each setting of the other parameters, or else points', () => {
  const trend = (rows: number[][]) => {
    const cases = rows.map(([a, b]) => ({ parameters: { a, b }, files: {}, problems: [], peaks: [{ max: a * b }] }));
    const report = studyReport([{ name: 'y' }] as never, cases as never, []);
    const columns = caseColumns(report);
    return trendSeries(report.cases, columns, columns[0], columns[2]);
  };
  expect(
    trend([
      [2, 5],
      [1, 5],
      [1, 7],
      [2, 7],
    ]),
  ).toEqual([
    { label: 'b = 5', x: [1, 2], y: [5, 10] },
    { label: 'b = 7', x: [1, 2], y: [7, 14] },
  ]);
  expect(
    trend([
      [2, 5],
      [1, 6],
    ]),
  ).toEqual([{ label: 'y max', x: [1, 2], y: [6, 10], scatter: true }]);
});

test('a gauge that an output reads may be renamed, but not moved', () => {
  const planWith = (gauge: object) => {
    const project = projectOf({
      ...cantilever(),
      parameters: [{ id: 'k', name: 'k', value: 1 }],
      gauges: [{ id: 'gauge', part: 'arm', position: [0.5, 0, 0.01], direction: [1, 0, 0], ...gauge }],
      studies: [
        { id: 'study', cases: grid(1), outputs: [{ name: 's', y: { object: 'gauge', quantity: 'stress.leg1' } }] },
      ],
    });
    return planStudy({ project, folder: path() });
  };
  expect(planChanges(planWith({}), planWith({ name: 'Top' }))).toEqual([]);
  expect(planChanges(planWith({}), planWith({ position: [0.4, 0, 0.01] }))).toEqual(['A strain gauge has changed']);
});
