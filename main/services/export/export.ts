import { join } from 'node:path';
import { InputError, type Progress } from '../../../solver/base/errors';
import { writeCsv, type CsvColumn } from '../../../solver/formats/csv';
import { DOF_NAMES } from '../../../solver/model/dofs';
import type { Graph } from '../../../solver/model/graphs';
import { displayName } from '../../../solver/model/project';
import { withUnit } from '../../../solver/model/quantity-labels';
import type { ExportFormat } from '../../api/post-types';
import { writeAtomically } from '../disk';
import { FinishedRun, type RunSource } from '../post/finished-run';
import { AXIS_LABELS, chartsOf, plottedCurve } from '../post/graphs';
import { reductionOf } from '../results/run-parts';
import { chartFigure } from '../report/charts';
import { nameWithId } from '../report/fatigue-tables';
import { loadPrinting } from '../report/load-printing';
import { writeParaView } from './paraview';
import { sectionForceColumns } from './section-forces';
import { distinctNames, writeXlsx } from './xlsx';

export interface ExportRequest {
  format: ExportFormat;
  /** A file for tables, and for the picture of one graph; otherwise a folder. */
  path: string;
  /** Its id or name. Absent: all. */
  graph?: string;
  /** Of a ParaView series. Absent: so as to give about `USUAL_FRAMES`. */
  every?: number;
}

const USUAL_FRAMES = 100;

/** Safe on any system, whatever the user called the objects. */
function fileNames(names: string[]): string[] {
  const safe = names.map((name) => name.replace(/[^\p{L}\p{N}]+/gu, '-').replace(/^-|-$/g, '') || 'unnamed');
  return distinctNames(
    safe.map((name) => name.replace(/^(con|prn|aux|nul|com\d|lpt\d)$/i, '$1-')),
    60,
  );
}

function chosenGraphs({ project: { graphs } }: FinishedRun, wanted?: string): Graph[] {
  const chosen = graphs.filter(({ id, name, curves }) => curves.length > 0 && [undefined, id, name].includes(wanted));
  if (chosen.length > 0) return chosen;
  const names = graphs.map((graph) => `"${displayName(graph)}"`).join(', ');
  throw new InputError(
    `There is no graph${wanted ? ` "${wanted}"` : ''} with curves.${names && ` The graphs are ${names}.`}`,
  );
}

/** The run's own axis comes first. A curve against anything else follows a column of that. */
function columnsOf(run: FinishedRun, graphs: Graph[]): CsvColumn[] {
  const first = AXIS_LABELS[run.layout.axis];
  const curves = graphs.flatMap((graph) => graph.curves.map((curve) => plottedCurve(run, curve)));
  return [
    { name: first, values: run.times },
    ...curves.flatMap(({ name, unit, xLabel, x, y, phases }) => [
      ...(xLabel === first ? [] : [{ name: `${name}: ${xLabel}`, values: x }]),
      { name: withUnit(name, unit), values: y },
      ...(phases ? [{ name: `${name} phase (rad)`, values: phases }] : []),
    ]),
  ];
}

function written(path: string, contents: string | Uint8Array): string {
  writeAtomically(path, typeof contents === 'string' ? contents : [contents]);
  return path;
}

async function writePlots(run: FinishedRun, { format, path, graph }: ExportRequest): Promise<string[]> {
  const graphs = chosenGraphs(run, graph);
  const isFile = path.toLowerCase().endsWith(`.${format}`);
  if (isFile && graphs.length > 1)
    throw new InputError(`There are ${graphs.length} graphs. Choose one, or give a folder.`);
  const [names, files] = [fileNames(graphs.map(displayName)), [] as string[]];
  for (const [index, { curves }] of graphs.entries()) {
    const figure = chartFigure(chartsOf(curves.map((curve) => plottedCurve(run, curve))));
    const contents = format === 'svg' ? figure.svg : await loadPrinting().figurePng(figure);
    files.push(written(isFile ? path : join(path, `${names[index]}.${format}`), contents));
  }
  return files;
}

/** Matrix Market's dense form: column after column. */
function matrixMarket(values: Float64Array, size: number, factor: number): string {
  const entries = Array.from(values, (_, k) => factor * values[(k % size) * size + Math.floor(k / size)]);
  return `%%MatrixMarket matrix array real general\n${size} ${size}\n${entries.join('\n')}\n`;
}

function writeMatrices(run: FinishedRun, folder: string, names: string[]): string[] {
  if (run.reducedParts.length === 0)
    throw new InputError('The run has no reduced FE part, and so no reduced matrices.');
  return run.reducedParts.flatMap((part) => {
    const { stiffness, mass, size, points, modeCount } = reductionOf(part, run.progress).superelement;
    const { id, attachments } = part.recipe;
    const given = run.project.parts.find((other) => other.id === id);
    const massScale = (given?.kind === 'fe' ? given.massScale : undefined) ?? 1;
    const description = {
      part: id,
      units: run.project.units,
      coordinates: [
        ...attachments.flatMap(({ triad }) => DOF_NAMES.map((dof) => `${triad}.${dof}`)),
        ...Array.from({ length: modeCount }, (_, mode) => `mode.${mode + 1}`),
      ],
      points: attachments.map(({ triad }, k) => ({ triad, position: [...points.subarray(3 * k, 3 * k + 3)] })),
    };
    const stem = join(folder, names[run.parts.indexOf(part)]);
    return [
      written(`${stem}-stiffness.mtx`, matrixMarket(stiffness, size, part.stiffnessScale)),
      written(`${stem}-mass.mtx`, matrixMarket(mass, size, massScale)),
      written(`${stem}.json`, `${JSON.stringify(description, undefined, 2)}\n`),
    ];
  });
}

/** Gives the files that it wrote. */
export async function exportRun(source: RunSource, request: ExportRequest, progress?: Progress): Promise<string[]> {
  const run = new FinishedRun(source, progress);
  const { format, path, graph, every = Math.max(1, Math.round(run.times.length / USUAL_FRAMES)) } = request;
  const partNames = fileNames(run.parts.map(({ recipe }) => nameWithId(run.project, recipe.id)));
  switch (format) {
    case 'csv':
      return [written(path, writeCsv(columnsOf(run, chosenGraphs(run, graph))))];
    case 'xlsx': {
      const sheets = chosenGraphs(run, graph).map((one) => ({
        name: displayName(one),
        columns: columnsOf(run, [one]),
      }));
      return [written(path, writeXlsx(sheets))];
    }
    case 'svg':
    case 'png':
      return writePlots(run, request);
    case 'vtu':
      return writeParaView(run, path, partNames, every);
    case 'sections':
      return [
        written(
          path,
          writeCsv([{ name: AXIS_LABELS[run.layout.axis], values: run.times }, ...sectionForceColumns(run)]),
        ),
      ];
    case 'matrices':
      return writeMatrices(run, path, partNames);
  }
}
