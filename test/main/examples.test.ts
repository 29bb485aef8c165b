import { expect, test } from 'vitest';
import { checkModel, loadModel, runModel } from '../../main/library';
import { examplePath, listExamples } from '../../main/services/examples';
import { useScratch } from './support';

const scratch = useScratch();

/** `LIMBER_WHOLE_EXAMPLES=1` runs each example to its end. */
const STEPS = process.env.LIMBER_WHOLE_EXAMPLES ? Infinity : 40;

test.each(listExamples())('$id is pictured, and is checked and run with no warning', async (example) => {
  const model = loadModel(examplePath(example.id));
  const { name, graphs, analysis } = model.project;
  expect([name, example.description, example.thumbnail].map(Boolean)).toEqual([true, true, true]);
  const checked = checkModel(model);

  analysis.endTime = Math.min(analysis.endTime, analysis.startTime + STEPS * analysis.timeStep);
  if (analysis.frequency) analysis.frequency.points = Math.min(analysis.frequency.points, STEPS);
  const results = await runModel(model, scratch.path('out'));
  expect(results.state).toBe('finished');
  expect([...checked, ...results.problems].filter(({ severity }) => severity !== 'note')).toEqual([]);
  const curves = graphs.flatMap(({ curves }) => curves);
  expect(curves.length).toBeGreaterThan(0);
  for (const { name, y } of curves) expect(results.read(y).some(Number.isFinite), name).toBe(true);
});

test('the cam lifts its valve by the height of its lobe, and throws it at twice the speed', async () => {
  const model = loadModel(examplePath('valve-cam'));
  const lift = async (speed: number) => {
    model.project.analysis.endTime = 4 / speed;
    const results = await runModel(model, scratch.path('out'), { parameters: { speed } });
    return Math.max(...results.read({ object: 'guide', quantity: 'tz.position' }));
  };
  expect(await lift(157)).toBeCloseTo(0.007, 4);
  expect(await lift(314)).toBeGreaterThan(0.0075);
});
