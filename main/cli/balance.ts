import { freeBodyReader, type FreeBody } from '../../solver/analysis/floating/free-body';
import { WRENCH_NAMES, wrenchCells } from '../../solver/analysis/floating/wrench-text';
import { InputError } from '../../solver/base/errors';
import type { Project } from '../../solver/model/project';
import { Columns } from '../../solver/model/result-layout';
import { FinishedRun } from '../services/post/finished-run';
import { JSON_OPTION, defineCommand, numberOption } from './command';
import { withRun } from './run-options';
import { printResult } from './terminal';
import { textTable } from './text-table';

function bodyOption({ parts, beams }: Project, text: string): string {
  const bodies = [...parts, ...beams];
  const [body, other] = bodies.some(({ id }) => id === text)
    ? [{ id: text }]
    : bodies.filter(({ name }) => name === text);
  if (body && !other) return body.id;
  throw new InputError(
    `--body needs the id of a part or beam, or a name that only one has. Ids: ${
      bodies
        .slice(0, 20)
        .map(({ id }) => id)
        .join(', ') || 'none'
    }.`,
  );
}

function nearestRow(times: Float64Array, text?: string): number {
  if (text === undefined) return times.length - 1;
  const [time, first, last] = [numberOption('time', text), times[0], times[times.length - 1]];
  const slack = 1e-9 * (last - first);
  if (time < first - slack || time > last + slack)
    throw new InputError(`--time must lie in the run, from ${first} to ${last}.`);
  return times.reduce((best, each, row) => (Math.abs(each - time) < Math.abs(times[best] - time) ? row : best), 0);
}

function describe(time: number, { actions, leftOver }: FreeBody): string {
  const labels = [...actions.map(({ kind, label }) => [label, kind]), ['Left over, about the centre of mass', '']];
  const cells = wrenchCells([...actions, leftOver].map(({ force, moment }) => [...force, ...moment]));
  return textTable(
    [`At ${Number(time.toPrecision(9))}`, 'Kind', ...WRENCH_NAMES],
    labels.map((label, row) => [...label, ...cells[row]]),
  );
}

export const command = defineCommand({
  argument: 'RUN|MODEL',
  options: {
    body: { value: 'ID', help: 'A part or a beam, by its id or name', required: true },
    time: { value: 'T', help: 'The stored instant nearest to it, or a load factor; the last by default' },
    ...JSON_OPTION,
  },
  run: (path, values) =>
    withRun(path, {}, (source) => {
      const { project, layout, times, reader } = new FinishedRun(source);
      if (layout.axis === 'frequency') throw new InputError('A frequency sweep has no free-body diagram. Run in time.');
      const row = nearestRow(times, values.time);
      const body = freeBodyReader(
        project,
        new Columns(layout),
        bodyOption(project, values.body),
      )(reader.rows(row, 1).values);
      printResult(values.json, { time: times[row], ...body }, describe(times[row], body));
    }),
});
