import { runnableProject } from '../../solver/analysis/inputs/project';
import { meshRecipe } from '../../solver/analysis/inputs/mesh';
import { feParts, partRecipe } from '../../solver/analysis/inputs/part';
import { InputError } from '../../solver/base/errors';
import { parseProject } from '../../solver/formats/project';
import { applyParameters } from '../../solver/model/apply-parameters';
import type { Project } from '../../solver/model/project';
import type { Handlers, MethodName, NativeMethod, ValidInput } from '../api/methods';
import { TaskThread } from '../workers/task-thread';
import { writeAtomically } from './disk';
import { examplePath, listExamples } from './examples';
import { listFolder, storeDropped } from './folders';
import { installedPath, VERSION } from './installation';
import type { PartTask } from './part-analyses';
import { postHandlers } from './post/handlers';
import { partsOfRun } from './results/run-parts';
import { readRecord } from './results/run-record';
import type { Session } from './session';
import { dropAutosave, readSettings, recentFiles, recoveries, writeSetting } from './user-data';

function partOf(project: Project, folder: string, id: string): PartTask {
  const applied = applyParameters(project);
  const part = feParts(applied).find((candidate) => candidate.id === id);
  if (!part) throw new InputError(`There is no FE part "${id}".`);
  return { part, recipe: partRecipe(applied, folder, part) };
}

export function sessionHandlers(session: Session): Handlers<Exclude<MethodName, NativeMethod>> {
  const { documents, runs, inspector, player, reductions } = session;
  const partFor = ({ document, project, part }: ValidInput<'reducePart'>): PartTask =>
    partOf(parseProject(project), documents.get(document).folder, part);
  const postProgress = (stage: string, fraction: number): void => session.emit('postProgress', { stage, fraction });
  return {
    ...postHandlers(session),
    startup: () => ({
      version: VERSION,
      manualFolder: installedPath('docs'),
      path: session.startPath,
      recent: recentFiles(),
      examples: listExamples(),
      recoveries: recoveries(),
      settings: readSettings(),
    }),
    setSetting: ({ key, value }) => writeSetting(key, value),

    newProject: ({ units }) => documents.create(units),
    openProject: ({ path }) => documents.openFile(path),
    openExample: ({ id }) => documents.openFile(examplePath(id)),
    saveProject({ document: id, project, path }) {
      const document = documents.get(id);
      const isFirstSave = document.path === undefined;
      const parsed = parseProject(project);
      const saved = documents.save(id, parsed, path);
      runs.adopt(document, parsed, saved.path, isFirstSave);
      return saved;
    },
    async closeProject({ document }) {
      session.studies.cancel(document);
      await runs.release(document);
      documents.close(document);
    },
    autosave: ({ document, project }) => documents.autosave(document, project),
    recover: ({ id }) => documents.recover(id),
    discardRecovery: ({ id }) => dropAutosave(id),

    listFolder: ({ path }) => listFolder(path),
    storeDropped: ({ files }) => storeDropped(files),
    writeFile: ({ path, bytes }) => writeAtomically(path, [bytes]),

    async check({ document, project }) {
      const { folder } = documents.get(document);
      try {
        return await inspector.run('inspect', { project: parseProject(project), folder });
      } catch (error) {
        if (error instanceof InputError) return { problems: [...error.problems] };
        throw error;
      }
    },
    meshGeometry({ document, project, mesh }) {
      // Faults elsewhere in a half-built project must not blank the view.
      const { format, version, units, materials } = project;
      const context = parseProject({ format, version, units, materials });
      return inspector.run('geometry', meshRecipe(context, documents.get(document).folder, mesh));
    },
    async reducePart({ document, project, part }) {
      const { recipe } = partFor({ document, project, part });
      const thread = new TaskThread();
      reductions.get(part)?.stop();
      reductions.set(part, thread);
      const progress = (stage: string, fraction: number): void =>
        session.emit('reductionProgress', { part, stage, fraction });
      return thread.run('reduction', recipe, { progress }).finally(() => thread.stop());
    },
    compareMethods: ({ count, ...target }) =>
      session.assessor.run('comparePart', { recipe: partFor(target).recipe, count }, { progress: postProgress }),
    analyseFloating: (target) => session.assessor.run('analyseFloating', partFor(target), { progress: postProgress }),
    cancelReduction: ({ part }) => reductions.get(part)?.cancel(),
    linearise({ document, project, request, sweep }) {
      const model = { project: parseProject(project), folder: documents.get(document).folder };
      return session.lineariser.run('linearise', { model, request, sweep });
    },
    cancelLinearisation: () => session.lineariser.stop(),
    verifyPart({ document, project, part, until }) {
      const model = { project: parseProject(project), folder: documents.get(document).folder };
      const progress = (stage: string, fraction: number): void =>
        session.emit('verificationProgress', { stage, fraction });
      return session.verifier
        .run('verify', { model, part, until }, { progress })
        .finally(() => session.verifier.stop());
    },
    cancelVerification: () => session.verifier.stop(),
    readTable: ({ document, path }) => inspector.run('table', { folder: documents.get(document).folder, path }),

    readStudy: ({ document, project, study }) =>
      session.studies.read(documents.get(document), parseProject(project), study),
    readStudyEnvelopes: ({ document, study }) => session.studies.envelopes(documents.get(document), study),
    runStudy: ({ document, project, study, ...options }) =>
      session.studies.run(documents.get(document), parseProject(project), study, options),
    cancelStudy: () => session.studies.cancel(),

    startRun({ document, project: given }) {
      const project = parseProject(given);
      runnableProject(project);
      return runs.start(documents.get(document), project);
    },
    cancelRun: ({ run }) => runs.cancel(run),
    listRuns: ({ document }) => runs.list(documents.get(document)),
    readRun: ({ run }) => runs.read(run),
    deleteRun: ({ run }) => runs.delete(run),
    readQuantities: ({ run, quantities, from, to }) => runs.reader(run).quantities(quantities, from, to),
    readRows: ({ run, from, count, stride }) => runs.reader(run).rows(from, count, stride),
    readModes: ({ run, from, to }) => runs.reader(run).modes(from, to),
    readRunPart({ run, part }) {
      const reader = runs.reader(run);
      const parts = partsOfRun(applyParameters(reader.project()), reader.folder, readRecord(reader.folder).parts);
      const used = parts.find(({ recipe }) => recipe.id === part);
      if (!used) throw new InputError(`The run has not reduced a part "${part}".`);
      return player.run('playbackPart', used);
    },
  };
}
