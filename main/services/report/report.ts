import { basename, join } from 'node:path';
import { BALANCE_CURVES, ENERGY_TERMS } from '../../../solver/analysis/energy-watch';
import { InputError, describeProblem, type Problem, type Progress } from '../../../solver/base/errors';
import { extensionOf } from '../../../solver/formats/files';
import { analysisSchema } from '../../../solver/model/analysis';
import { describeObject } from '../../../solver/model/check-names';
import { capitalised } from '../../../solver/base/words';
import { displayName } from '../../../solver/model/project';
import { withUnit } from '../../../solver/model/quantity-labels';
import { locate } from '../../../solver/model/references';
import { formatNumber, unitLabel } from '../../../solver/model/units';
import { spanOf } from '../../../solver/post/colour-scale';
import { envelopeOf } from '../../../solver/post/contours';
import { statistics, withoutGaps } from '../../../solver/post/signal-tools';
import { hashOfFile, writeAtomically } from '../disk';
import { VERSION } from '../installation';
import { FatigueStudy, type FatigueSource } from '../post/fatigue';
import type { FinishedRun } from '../post/finished-run';
import { chartsOf, plottedCurve } from '../post/graphs';
import { RUN_FILES, readRecord } from '../results/run-record';
import { chartFigure } from './charts';
import { table, type Report, type ReportBlock } from './document';
import { fatigueSection, fatigueVerdict } from './fatigue-section';
import { nameWithId } from './fatigue-tables';
import { reportHtml } from './html';
import { loadPrinting } from './load-printing';
import { PLAIN_COLOUR, describedRows, modelSection, partSections } from './model-sections';
import { pictureFigure } from './pictures';

function dateText(milliseconds: number): string {
  return `${new Date(milliseconds).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
}

function graphSection(run: FinishedRun): ReportBlock[] {
  const blocks = run.project.graphs.flatMap((graph): ReportBlock[] => {
    const curves = graph.curves.map((curve) => plottedCurve(run, curve));
    const rows = curves.map(({ name, unit, along, y }) => {
      const { min, max, mean, rms } = statistics(withoutGaps({ x: along, y }));
      return [withUnit(name, unit), ...[min, max, mean, rms].map((value) => formatNumber(value, 5))];
    });
    return [
      ...chartsOf(curves).map(
        (chart) => ({ kind: 'figure', caption: displayName(graph), ...chartFigure([chart]) }) as const,
      ),
      table(['Curve', 'Minimum', 'Maximum', 'Mean', 'RMS'], rows),
    ];
  });
  return blocks.length ? [{ kind: 'heading', text: 'Results' }, ...blocks] : [];
}

function energySection(run: FinishedRun): ReportBlock[] {
  const curves = BALANCE_CURVES.map((curve) => plottedCurve(run, { id: curve.name, ...curve }));
  const peakOf = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const peaks = curves.map(({ y }) => peakOf(y));
  const [drift, largest] = [peaks[peaks.length - 1], Math.max(...peaks.slice(0, -1))];
  const unit = unitLabel('energy', run.project.units);
  const caption =
    'The check-sum is kinetic, potential, strain and lost energy, less the input. It drifts by at most ' +
    `${formatNumber(drift, 3)} ${unit}, ${formatNumber((100 * drift) / largest || 0, 2)}% of the largest term.`;
  const last = run.reader.rows(run.times.length - 1, 1).values;
  let start = 0;
  const rows = run.layout.blocks.flatMap(({ object, fields }) => {
    const values = Object.keys(ENERGY_TERMS).map((term) =>
      fields.includes(term) ? last[start + fields.indexOf(term)] : NaN,
    );
    start += fields.length;
    const owner = locate(run.project, object);
    const name = owner ? capitalised(describeObject(owner)) : 'Whole system';
    return values.some(Boolean) ? [[name, ...values.map((value) => formatNumber(value, 4))]] : [];
  });
  return [
    { kind: 'heading', text: 'Energy balance' },
    { kind: 'figure', caption, ...chartFigure(chartsOf(curves)) },
    table([withUnit('At the end', unit), ...Object.values(ENERGY_TERMS)], rows),
  ];
}

/** With the row of the summary. */
function stressSection(run: FinishedRun): { blocks: ReportBlock[]; summary: string[][] } {
  const unit = unitLabel('stress', run.project.units);
  const peaks = run.parts.flatMap(({ recipe: { id, label } }) => {
    const [field, { geometry }] = [run.stressField(id), run.surface(id)];
    if (field.vertices.length === 0) return [];
    const progress = (done: number): void => run.progress?.(`Finding the peak stress of ${label}`, done);
    const contour = { of: 'stress', measure: 'vonMises', side: 'both' } as const;
    const { values, points } = envelopeOf(field, run.coordinates(id), contour, progress);
    const scale = { from: 0, to: spanOf([values]).to };
    const vertex = values.indexOf(scale.to);
    const where = `node ${geometry.nodeIds[vertex]}${field.isConstrained[points[vertex]] ? ', where the mesh is constrained' : ''}`;
    const text = `${formatNumber(scale.to, 4)} ${unit} on ${nameWithId(run.project, id)}, ${where}`;
    const bodies = [{ geometry, pose: {}, colour: PLAIN_COLOUR, values }];
    const legend = { title: withUnit('von Mises', unit), scale };
    const picture = pictureFigure({ bodies, struts: [], marks: [], legend });
    const block: ReportBlock = {
      kind: 'figure',
      caption: `The highest von Mises stress over the run: ${text}.`,
      ...picture,
    };
    return { peak: scale.to, text, block };
  });
  const [worst] = peaks.toSorted((a, b) => b.peak - a.peak);
  if (!worst) return { blocks: [], summary: [] };
  return {
    blocks: [{ kind: 'heading', text: 'Stress' }, ...peaks.map(({ block }) => block)],
    summary: [['Highest von Mises stress', worst.text]],
  };
}

function recordSection({ reader: { folder } }: FinishedRun, problems: Problem[]): ReportBlock[] {
  const { program, inputs } = readRecord(folder);
  const files = new Map(inputs.map(({ path, hash }) => [hash, basename(path)]));
  return [
    { kind: 'heading', text: 'Record' },
    table(undefined, [
      ['Solved by', `Limber ${program}`],
      ['Reported by', `Limber ${VERSION}, ${dateText(Date.now())}`],
    ]),
    table(
      ['Input', 'SHA-256'],
      [
        ['The model as it was run', hashOfFile(join(folder, RUN_FILES.model))],
        ...[...files].map(([hash, name]) => [name, hash]),
      ],
    ),
    table(
      ['Notes'],
      problems.filter(({ severity }) => severity === 'note').map((note) => [describeProblem(note)]),
    ),
  ];
}

function finished(blocks: ReportBlock[]): ReportBlock[] {
  let [sections, figures] = [0, 0];
  return blocks
    .filter((block) => block.kind !== 'table' || block.rows.length > 0)
    .map((block) => {
      if (block.kind === 'figure') return { ...block, caption: `Figure ${++figures}. ${block.caption}` };
      return block.kind === 'heading' ? { ...block, text: `${++sections} ${block.text}` } : block;
    });
}

/** `remarks` are warnings that only the caller knows of. */
async function composeReport(source: FatigueSource, remarks: Problem[], progress?: Progress): Promise<Report> {
  const study = new FatigueStudy(source, progress);
  const { run } = study;
  const { project, times, layout } = run;
  const { state, startedAt, problems: ofRun } = run.reader.summary();
  const hasHistory = layout.axis !== 'frequency';
  const fatigue =
    hasHistory && project.fatigueChecks.length > 0 && run.parts.length > 0 ? await study.assess() : undefined;
  const stress = hasHistory ? stressSection(run) : { blocks: [], summary: [] };
  const all = [...remarks, ...ofRun, ...run.omissions(), ...(fatigue?.problems ?? [])];
  const problems = [...new Map(all.map((problem) => [describeProblem(problem), problem])).values()];
  const warnings = problems.filter(({ severity }) => severity !== 'note');
  const [first, last] = [times[0], times[times.length - 1]].map((value) => formatNumber(value));
  const span = {
    time: `${first} to ${last} s`,
    loadFactor: `load factor ${first} to ${last}`,
    frequency: `${first} to ${last} Hz`,
  };
  const blocks: ReportBlock[] = [
    { kind: 'heading', text: 'Summary' },
    ...(project.description ? [{ kind: 'paragraph', text: project.description } as const] : []),
    table(undefined, [
      ['Run', `${capitalised(state)}: ${span[layout.axis]}, ${times.length} stored steps`],
      ...stress.summary,
      ...(fatigue ? [['Shortest fatigue life', fatigueVerdict(study, fatigue)]] : []),
      ['Warnings', String(warnings.length || 'None')],
    ]),
    ...warnings.map((problem) => ({ kind: 'warning', text: describeProblem(problem) }) as const),
    ...modelSection(run),
    ...partSections(run),
    { kind: 'heading', text: 'Solver settings' },
    table(undefined, describedRows(project, analysisSchema, project.analysis)),
    ...graphSection(run),
    ...(hasHistory && project.analysis.kind !== 'signalResponse' ? energySection(run) : []),
    ...stress.blocks,
    ...(fatigue ? fatigueSection(study, fatigue) : []),
    ...recordSection(run, problems),
  ];
  const subtitle = `Simulation report on the run of ${dateText(startedAt)}`;
  return { title: project.name || 'Untitled model', subtitle, blocks: finished(blocks) };
}

export function reportFormat(path: string): 'html' | 'pdf' {
  const extension = extensionOf(path);
  if (['.html', '.htm', '.pdf'].includes(extension)) return extension === '.pdf' ? 'pdf' : 'html';
  throw new InputError('A report is HTML or PDF. End its name in .html or .pdf.', { file: path });
}

export async function writeReport(
  source: FatigueSource,
  path: string,
  remarks: Problem[],
  progress?: Progress,
): Promise<void> {
  const format = reportFormat(path);
  const report = await composeReport(source, remarks, progress);
  writeAtomically(path, format === 'pdf' ? await loadPrinting().reportPdf(report) : reportHtml(report));
}
