import { formatNumber } from '../../solver/model/units';
import type { CaseColumn, CaseReport } from '../../solver/post/study-summary';
import type { ChartSeries } from '../plots/chart/series';

/** As many as there are colours to tell them apart. */
const MOST_LINES = 8;

/** One line for each set of the other inputs, as in a small grid; else a point for each case. */
export function trendSeries(cases: CaseReport[], columns: CaseColumn[], x: CaseColumn, y: CaseColumn): ChartSeries[] {
  const points = cases
    .filter((item) => x.cell(item) !== undefined && y.cell(item) !== undefined)
    .sort((a, b) => Number(x.cell(a)) - Number(x.cell(b)));
  const seriesOf = (label: string, items: CaseReport[]): ChartSeries => ({
    label,
    x: items.map((item) => Number(x.cell(item))),
    y: items.map((item) => Number(y.cell(item))),
  });
  const others = columns.filter((column) => column.role !== 'result' && column !== x);
  const groups = new Map<string, CaseReport[]>();
  for (const item of points) {
    const key = JSON.stringify(others.map((column) => column.cell(item)));
    if (groups.get(key)?.push(item) === undefined) groups.set(key, [item]);
  }
  if (x.role === 'result' || groups.size > MOST_LINES || groups.size === points.length)
    return [{ ...seriesOf(y.title, points), scatter: true }];
  const setting = ({ title, cell }: CaseColumn, item: CaseReport): string => {
    const value = cell(item);
    return `${title} = ${typeof value === 'number' ? formatNumber(value) : (value ?? 'as modelled')}`;
  };
  return [...groups.values()].map((items) =>
    seriesOf(others.map((column) => setting(column, items[0])).join(', ') || y.title, items),
  );
}
