import { resolve } from 'node:path';
import { runnableProject } from '../../../solver/analysis/inputs/project';
import { applyCase, studyCases, type StudyCase } from '../../../solver/analysis/study-cases';
import { InputError, type Problem } from '../../../solver/base/errors';
import { findFile, joinPath } from '../../../solver/formats/files';
import { differences } from '../../../solver/model/differences';
import { displayName, type Project } from '../../../solver/model/project';
import type { Study } from '../../../solver/model/studies';
import { toolInputs } from '../../../solver/post/curves';
import { studyOutputs, type Output } from '../../../solver/post/study-outputs';
import { diskFiles, hashOfFile, relativePath, statOf, type FileHash } from '../disk';
import { VERSION } from '../installation';
import type { ModelOnDisk } from '../model-file';
import { rebased } from '../project-paths';
import { bindsIn, refuseVaryingOutputs } from './bound-outputs';

/** All that decides the results of a study. Every relative path starts at `folder`. */
export interface StudyPlan extends ModelOnDisk {
  /** The version of Limber. */
  program: string;
  study: Pick<Study, 'id' | 'name' | 'from' | 'serviceLife'>;
  cases: StudyCase[];
  outputs: Output[];
  /** The meshes and tables that the cases name. */
  files: FileHash[];
  notes: Problem[];
}

/** By id or name. Without one, the project's only study. */
function findStudy({ studies }: Project, wanted?: string): Study {
  if (studies.length === 0) throw new InputError('The project has no study. Add one in the Studies panel of the app.');
  const byId = studies.filter(({ id }) => id === wanted);
  const found = byId.length > 0 ? byId : studies.filter(({ name }) => wanted === undefined || name === wanted);
  if (found.length === 1) return found[0];
  const choices = studies.map((study) => `"${study.id}"${study.name ? ` (${displayName(study)})` : ''}`).join(', ');
  const fault = found.length === 0 ? `There is no study "${wanted}".` : 'There are several studies.';
  throw new InputError(`${fault} Choose one with --study: ${choices}.`);
}

/** A missing file is refused now, rather than hours into the study. */
function fileHashes({ project, folder }: ModelOnDisk, cases: StudyCase[]): FileHash[] {
  const users = new Map<string, string>();
  for (const part of project.parts)
    if (part.kind === 'fe' && part.mesh.kind === 'file') users.set(part.mesh.path, `Part '${displayName(part)}'`);
  for (const table of project.functions) {
    if (table.kind !== 'table') continue;
    for (const { name, files } of cases) {
      const path = Object.hasOwn(files, table.id) ? files[table.id] : table.path;
      if (!users.has(path)) users.set(path, `Case '${name}'`);
    }
  }
  return [...users].map(([given, user]) => {
    const wanted = joinPath(folder, given);
    const path = statOf(wanted)?.isFile() ? wanted : findFile(diskFiles, wanted)?.path;
    if (path === undefined) throw new InputError(`${user} needs the file "${wanted}", which does not exist.`);
    return { path: relativePath(folder, path), hash: hashOfFile(path) };
  });
}

function withPaths(cases: StudyCase[], change: (path: string) => string): StudyCase[] {
  return cases.map((item) => ({
    ...item,
    files: Object.fromEntries(Object.entries(item.files).map(([id, path]) => [id, change(path)])),
  }));
}

/** What every case sets is taken from the first, so that the project's own value can change with no effect. */
function sharedProject(given: Project, cases: StudyCase[]): Project {
  const bindings = given.bindings.filter((binding) => !bindsIn(given, 'studies', binding));
  const project = structuredClone({ ...given, bindings, studies: [] });
  const common = <Value>(of: (item: StudyCase) => Record<string, Value>): Record<string, Value> =>
    Object.fromEntries(
      Object.entries(of(cases[0])).filter(([key]) => cases.every((item) => Object.hasOwn(of(item), key))),
    );
  applyCase(project, {
    ...cases[0],
    parameters: common((item) => item.parameters),
    files: common((item) => item.files),
  });
  return project;
}

export function planStudy({ project: given, folder }: ModelOnDisk, wanted?: string): StudyPlan {
  const { project: applied } = runnableProject(given);
  const study = findStudy(applied, wanted);
  const { id, name, from, serviceLife } = study;
  const expanded = studyCases({ project: given, folder, files: diskFiles }, study);
  const cases = withPaths(expanded.cases, (path) => relativePath(folder, path));
  refuseVaryingOutputs(applied, study, cases);
  const model = { project: sharedProject(given, cases), folder };
  return {
    ...model,
    program: VERSION,
    study: { id, name, from, serviceLife },
    cases,
    outputs: studyOutputs(applied, study),
    files: fileHashes(model, cases),
    notes: expanded.notes,
  };
}

export function caseModel({ project: shared, folder, cases }: StudyPlan, index: number): ModelOnDisk {
  const project = { ...shared, ...structuredClone({ parameters: shared.parameters, functions: shared.functions }) };
  applyCase(project, cases[index]);
  return { project, folder };
}

/** The files that are no longer as they were. */
export function changedFiles(files: FileHash[], folder: string): string[] {
  const changed = files.filter(({ path, hash }) => hashOfFile(resolve(folder, path)) !== hash);
  return [...new Set(changed.map(({ path }) => `The file "${path}" has changed`))];
}

/**
 * Why the results of one plan cannot serve another. Names, probabilities and the service life may change: they enter
 * only when the results are collected.
 */
export function planChanges(old: StudyPlan, now: StudyPlan): string[] {
  const differ = (part: (plan: StudyPlan) => unknown): boolean =>
    JSON.stringify(part(old)) !== JSON.stringify(part(now));
  const variants = ({ cases, folder }: StudyPlan): unknown =>
    withPaths(cases, (path) => resolve(folder, path)).map(({ parameters, files }) => [parameters, files]);
  const measures = ({ outputs }: StudyPlan): unknown => outputs.map((output) => ({ ...output, id: '', name: '' }));
  // A run is not out of date for a gauge that has moved, but a case has stored what the gauge read.
  const gauges = (plan: StudyPlan): unknown => {
    const read = plan.outputs.flatMap((output) => [output.y, ...toolInputs(output)]).map(({ object }) => object);
    const own = plan.project.gauges.filter(({ id }) => read.includes(id));
    return own.map((gauge) => ({ ...gauge, name: undefined, group: undefined }));
  };
  const [before, after] = [old, now].map(({ project, folder }) => rebased(project, folder, now.folder));
  return [
    ...(old.program === now.program ? [] : [`They are from Limber ${old.program}`]),
    ...differences(before, after),
    ...(differ(gauges) ? ['A strain gauge has changed'] : []),
    ...(differ(variants) ? ['The cases have changed'] : []),
    ...(differ(measures) || old.study.from !== now.study.from ? ['The outputs have changed'] : []),
    ...changedFiles(old.files, old.folder),
  ];
}
