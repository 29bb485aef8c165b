import { InputError } from '../../solver/base/errors';
import { statOf } from '../services/disk';
import { FatigueStudy, type FatigueSource } from '../services/post/fatigue';
import { gaugeTable, hotSpotTable } from '../services/report/fatigue-tables';
import { JSON_OPTION, defineCommand } from './command';
import { TABLE_OPTIONS, countTable } from './fatigue-table';
import { DUTY_OPTIONS, MODEL_OPTION, withRun } from './run-options';
import { printProblem, printResult, showProgress } from './terminal';
import { textTable } from './text-table';

const RUN_OPTIONS = { ...MODEL_OPTION, ...DUTY_OPTIONS };

async function printHotSpots(source: FatigueSource, json?: boolean): Promise<void> {
  const study = new FatigueStudy(source, showProgress);
  const { hotSpots, gauges, duration, problems } = await study.assess();
  const { project } = study.run;
  problems.forEach(printProblem);
  const spots = hotSpots.map(({ check, part, node, position, layer, isConstrained, damage, life, largestRange }) => {
    return { check, part, node, position, layer, isConstrained, damage, life, largestRange };
  });
  const [ofSpots, ofGauges] = [hotSpotTable(project, hotSpots), gaugeTable(project, gauges)].map(
    ({ header = [], rows }) => textTable(header, rows),
  );
  const text = [hotSpots.length ? ofSpots : 'No stress range does any damage.', ...(gauges.length ? [ofGauges] : [])];
  printResult(json, { units: project.units, duration, hotSpots: spots, gauges, problems }, text.join('\n\n'));
}

export const command = defineCommand({
  argument: 'TABLE|RUN|MODEL',
  options: { ...TABLE_OPTIONS, ...RUN_OPTIONS, ...JSON_OPTION },
  async run(path, values) {
    const isRun = statOf(path)?.isDirectory() || /\.(limber|fmm)$/i.test(path);
    const stray = Object.keys(isRun ? TABLE_OPTIONS : RUN_OPTIONS).find((name) => name in values);
    if (stray && isRun) throw new InputError(`--${stray} is for a table. A run takes its project's fatigue checks.`);
    if (stray) throw new InputError(`--${stray} is for a run, not a table.`);
    if (isRun) await withRun(path, values, (source) => printHotSpots(source, values.json));
    else countTable(path, values, values.json);
  },
});
