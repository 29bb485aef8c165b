import { FileText } from '@lucide/vue';
import { useApi } from '../../main/api/client';
import type { ExportFormat } from '../../main/api/post-types';
import { displayName } from '../../solver/model/project';
import type { Command } from '../commands/registry';
import { hasEndedRun } from '../fatigue/commands';
import { useFatigue } from '../fatigue/fatigue-store';
import { chooseFile, fileStem } from '../files/choose-file';
import { usePlots } from '../plots/plots-store';
import { useProject } from '../project/project-store';
import { useResults } from '../results/results-store';
import { useWork } from '../results/work-store';
import { counted } from '../widgets/counted';
import { showPanel } from '../workbench/layout';
import { notify } from '../workbench/notices';

/** Formats of many files have no extension: the chosen name becomes their folder. */
const EXPORTS: Record<ExportFormat, { title: string; extension?: string; ofGraph?: boolean }> = {
  csv: { title: 'All curves as CSV', extension: 'csv' },
  xlsx: { title: 'All curves as an Excel workbook', extension: 'xlsx' },
  svg: { title: 'This graph as SVG', extension: 'svg', ofGraph: true },
  png: { title: 'This graph as PNG', extension: 'png', ofGraph: true },
  vtu: { title: 'ParaView series' },
  matrices: { title: 'Reduced matrices' },
  sections: { title: 'Beam section forces', extension: 'csv' },
};

/** `write` gives the files that it wrote. */
async function saveAs(
  title: string,
  name: string,
  extensions: string[],
  write: (path: string) => Promise<string[]>,
): Promise<void> {
  const filters = [{ name: title, extensions: extensions.length ? extensions : ['*'] }];
  const path = await chooseFile({
    mode: 'save',
    title,
    filters,
    defaultPath: [fileStem(name), ...extensions.slice(0, 1)].join('.'),
  });
  const files = path === undefined ? undefined : await useWork().track(title, () => write(path));
  if (files) notify(files.length > 1 ? `Wrote ${counted(files.length, 'file')} in ${path}` : `Wrote ${files[0]}`);
}

function writeReport(extensions: string[]): Promise<void> {
  const [{ project, title }, { current, changesSince }] = [useProject(), useResults()];
  const changes = (current && changesSince.get(current)) ?? [];
  const stale = `The model has changed since this run, which the report describes as it was. ${changes.slice(0, 10).join('; ')}.`;
  const request = {
    run: current?.id ?? '',
    project,
    dutyCycle: useFatigue().dutyCycle,
    warnings: changes.length ? [stale] : [],
  };
  return saveAs('Report', `${title} report`, extensions, async (path) => {
    await useApi().call('writeReport', { ...request, path });
    return [path];
  });
}

function exportCommand(format: ExportFormat): Command {
  const { title, ofGraph, extension } = EXPORTS[format];
  function run(): Promise<void> {
    const [store, graph] = [useProject(), ofGraph ? usePlots().graph : undefined];
    const request = { run: useResults().current?.id ?? '', project: store.project, format, graph: graph?.id };
    const name = graph ? displayName(graph) : `${store.title} ${format === extension ? 'curves' : format}`;
    return saveAs(title, name, extension ? [extension] : [], (path) =>
      useApi().call('exportRun', { ...request, path }),
    );
  }
  return { id: `export.${format}`, title: `${title}…`, submenu: 'Export', run };
}

function exportVideo(): Promise<void> {
  showPanel('view');
  return saveAs('Video', useProject().title, ['webm'], async (path) => {
    const { recordVideo } = await import('./video');
    await useApi().call('writeFile', { path, bytes: await recordVideo() });
    return [path];
  });
}

export function reportCommands(): Command[] {
  const list: Command[] = [
    { id: 'report.html', title: 'Report as HTML…', icon: FileText, run: () => writeReport(['html', 'pdf']) },
    { id: 'report.pdf', title: 'Report as PDF…', run: () => writeReport(['pdf', 'html']) },
    ...(Object.keys(EXPORTS) as ExportFormat[]).map(exportCommand),
    { id: 'export.video', title: 'Video of the playback…', submenu: 'Export', run: exportVideo },
  ];
  return list.map((command) => ({ ...command, menu: 'Results', section: 'reports', enabled: hasEndedRun }));
}
