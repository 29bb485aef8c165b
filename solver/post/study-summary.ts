import type { StudyCase } from '../analysis/study-cases';
import type { Problem } from '../base/errors';
import { csvText } from '../formats/csv';
import type { Output, Peaks } from './study-outputs';

const YEAR = 365.25 * 86400;

type CaseState = 'pending' | 'finished' | 'failed';

export interface CaseOutcome {
  state: CaseState;
  problems: Problem[];
  /** Of each output, once it has finished. */
  peaks?: Peaks[];
}

export type CaseReport = StudyCase & CaseOutcome;

export interface Extreme {
  value: number;
  /** The name of the case. */
  case: string;
  at: number;
}

/** One output over all cases. The sums are given only when every case has finished. */
export interface OutputSummary {
  name: string;
  /** Empty where there is none, or it is unknown. */
  unit: string;
  min?: Extreme;
  max?: Extreme;
  /** Over the service life. */
  damage?: number;
  /** In seconds. Absent, too, where there is no damage. */
  life?: number;
  equivalentRange?: number;
}

export interface StudyReport {
  counts: Record<CaseState, number>;
  serviceLife: number;
  outputs: OutputSummary[];
  cases: CaseReport[];
  notes: Problem[];
}

function summarise(
  { name, unit, fatigue, equivalentSlope }: Output,
  index: number,
  cases: CaseReport[],
  serviceLife: number,
): OutputSummary {
  const summary: OutputSummary = { name, unit };
  const finished = cases.flatMap((item) => (item.peaks ? [{ ...item.peaks[index], item }] : []));
  for (const { min, minAt, max, maxAt, item } of finished) {
    if (min < (summary.min?.value ?? Infinity)) summary.min = { value: min, case: item.name, at: minAt };
    if (max > (summary.max?.value ?? -Infinity)) summary.max = { value: max, case: item.name, at: maxAt };
  }
  if (finished.length < cases.length) return summary;
  const expected = (term: (peaks: Peaks) => number): number =>
    finished.reduce((sum, peaks) => sum + peaks.item.probability * term(peaks), 0);
  if (fatigue) {
    const rate = expected(({ damage = 0, duration }) => damage / duration);
    Object.assign(summary, { damage: rate * serviceLife }, rate > 0 && { life: 1 / rate });
  }
  if (equivalentSlope)
    summary.equivalentRange =
      expected(({ equivalentRange = 0 }) => equivalentRange ** equivalentSlope) ** (1 / equivalentSlope);
  return summary;
}

export function studyReport(outputs: Output[], cases: CaseReport[], notes: Problem[], serviceLife = YEAR): StudyReport {
  const counts = { finished: 0, failed: 0, pending: 0 };
  for (const { state } of cases) counts[state]++;
  const summaries = outputs.map((output, index) => summarise(output, index, cases, serviceLife));
  const missing = cases.length - counts.finished;
  const message = `${missing} of ${cases.length} cases have no results. The extremes and envelopes leave them out, and no damage is summed.`;
  const incomplete: Problem[] = missing > 0 ? [{ severity: 'warning', message }] : [];
  return { counts, serviceLife, outputs: summaries, cases, notes: [...notes, ...incomplete] };
}

/** A column of the table of cases. */
export interface CaseColumn {
  title: string;
  role: 'parameter' | 'file' | 'result';
  unit?: string;
  cell(item: CaseReport): number | string | undefined;
}

const PEAK_TITLES: [keyof Peaks, string][] = [
  ['min', 'min'],
  ['max', 'max'],
  ['mean', 'mean'],
  ['standardDeviation', 'deviation'],
  ['last', 'last'],
  ['damage', 'damage'],
  ['equivalentRange', 'equivalent range'],
];

export function caseColumns({ cases, outputs }: StudyReport): CaseColumn[] {
  const inputs = (role: 'parameter' | 'file', key: 'parameters' | 'files'): CaseColumn[] =>
    [...new Set(cases.flatMap((item) => Object.keys(item[key])))].map((title) => ({
      title,
      role,
      cell: (item) => (Object.hasOwn(item[key], title) ? item[key][title] : undefined),
    }));
  const sample = cases.find(({ peaks }) => peaks)?.peaks;
  const results = outputs.flatMap(({ name, unit }, output) =>
    PEAK_TITLES.filter(([key]) => sample?.[output][key] !== undefined).map(([key, title]): CaseColumn => ({
      title: `${name} ${title}`,
      role: 'result',
      unit: key === 'damage' ? '' : unit,
      cell: ({ peaks }) => peaks?.[output][key],
    })),
  );
  return [...inputs('parameter', 'parameters'), ...inputs('file', 'files'), ...results];
}

export function messageOfCase({ problems }: CaseOutcome): string {
  return problems
    .filter(({ severity }) => severity !== 'note')
    .map(({ message }) => message)
    .join(' ');
}

export function casesCsv(report: StudyReport): string {
  const columns = caseColumns(report);
  const header = ['case', 'state', 'probability', ...columns.map(({ title }) => title), 'message'];
  const rows = report.cases.map((item) => [
    item.name,
    item.state,
    item.probability,
    ...columns.map((column) => column.cell(item)),
    messageOfCase(item),
  ]);
  const text = (cell: number | string | undefined): number | string =>
    typeof cell === 'string' ? csvText(cell) : (cell ?? '');
  return [header, ...rows].map((cells) => `${cells.map(text).join(',')}\n`).join('');
}
