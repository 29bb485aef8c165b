import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { InputError, type Problem } from '../../solver/base/errors';
import { parseProject, writeProject } from '../../solver/formats/project';
import type { Units } from '../../solver/model/dimensions';
import { FORMAT_VERSION, type Project } from '../../solver/model/project';
import type { Emit, OpenDocument } from '../api/types';
import { diskFiles, hashOf, hashOfFile, namesIn, statOf, writeAtomically } from './disk';
import { EXAMPLES_FOLDER } from './examples';
import { isFedemModel, readModelFile } from './model-file';
import { isInside, rebased } from './project-paths';
import { dropAutosave, droppedFolder, noteRecent, readAutosave, unsavedRunsFolder, writeAutosave } from './user-data';

const WATCH_MILLISECONDS = 1000;

export interface Document {
  id: string;
  title: string;
  /** Of its project file. */
  path?: string;
  /** Where its relative paths start. Saving elsewhere leaves it as it is, so the window's undo history stays valid. */
  readonly folder: string;
  resultsFolder: string;
  stopWatching?(): void;
}

function titleOf(path: string): string {
  return basename(path, extname(path));
}

function beside(path: string, suffix: string): string {
  return join(dirname(path), titleOf(path) + suffix);
}

/** Examples and dropped files are in folders that the user does not know, and that an update may replace. */
function isBorrowed(path: string): boolean {
  return isInside(EXAMPLES_FOLDER, path) || isInside(droppedFolder(), path);
}

/** Copies a borrowed file next to the project, with the dropped files that it may include. */
export function keptBeside(project: string, file: string): string {
  if (!isBorrowed(file) || !statOf(file)) return file;
  const isDropped = isInside(droppedFolder(), file);
  const folder = join(beside(project, '.files'), isDropped ? basename(dirname(file)) : hashOfFile(file).slice(0, 12));
  for (const name of isDropped ? namesIn(dirname(file)) : [basename(file)]) {
    const bytes = statOf(join(folder, name)) ? undefined : diskFiles.read(join(dirname(file), name));
    if (bytes) writeAtomically(join(folder, name), [bytes]);
  }
  return join(folder, basename(file));
}

/** The projects that are open in the window. */
export class Documents {
  private readonly open = new Map<string, Document>();

  constructor(private readonly emit: Emit) {}

  get(id: string): Document {
    const document = this.open.get(id);
    if (!document) throw new InputError('The project is no longer open. Open it again.');
    return document;
  }

  create(units: Units = { length: 'm', mass: 'kg' }): OpenDocument {
    const id = randomUUID();
    const project = parseProject({ format: 'limber', version: FORMAT_VERSION, units });
    return this.add({ id, title: 'Untitled', folder: process.cwd(), resultsFolder: unsavedRunsFolder(id) }, project);
  }

  openFile(given: string): OpenDocument {
    const [id, file] = [randomUUID(), resolve(given)];
    const { project, folder, notes } = readModelFile(file);
    const title = (isInside(EXAMPLES_FOLDER, file) && project.name) || titleOf(file);
    if (isBorrowed(file)) return this.add({ id, title, folder, resultsFolder: unsavedRunsFolder(id) }, project, notes);
    noteRecent(file, title);
    const place = isFedemModel(file)
      ? { resultsFolder: unsavedRunsFolder(hashOf(file).slice(0, 16)) }
      : { resultsFolder: beside(file, '.results'), path: file };
    return this.add({ id, title, folder, ...place }, project, notes);
  }

  recover(id: string): OpenDocument {
    const autosave = readAutosave(id);
    if (!autosave) throw new InputError('These changes can no longer be recovered.');
    const { title, path, folder, resultsFolder, project } = autosave;
    this.open.get(id)?.stopWatching?.();
    return { ...this.add({ id, title, path, folder, resultsFolder }, parseProject(project)), unsaved: true };
  }

  autosave(id: string, project: unknown): void {
    const { title, path, folder, resultsFolder } = this.get(id);
    if (project === undefined) dropAutosave(id);
    else writeAutosave(id, { title, path, folder, resultsFolder, project });
  }

  save(id: string, project: Project, given?: string): { path: string; title: string } {
    const document = this.get(id);
    const path = given === undefined ? document.path : projectPath(resolve(given), document);
    if (path === undefined) throw new InputError('The project has no file yet. Use Save As.');
    const portable = rebased(project, document.folder, dirname(path), (file) => keptBeside(path, file));
    writeAtomically(path, writeProject(portable));
    Object.assign(document, { path, title: titleOf(path), resultsFolder: beside(path, '.results') });
    this.watch(document);
    dropAutosave(id);
    noteRecent(path, document.title);
    return { path, title: document.title };
  }

  close(id: string): void {
    if (!this.open.has(id)) return;
    this.get(id).stopWatching?.();
    this.open.delete(id);
    dropAutosave(id);
    rmSync(unsavedRunsFolder(id), { recursive: true, force: true, maxRetries: 3 });
  }

  /** Keeps the autosaves, since nobody has said to discard those changes. */
  dispose(): void {
    for (const { id, stopWatching } of this.open.values()) {
      stopWatching?.();
      if (!readAutosave(id)) this.close(id);
    }
  }

  private add(document: Document, project: Project, notes: Problem[] = []): OpenDocument {
    this.open.set(document.id, document);
    this.watch(document);
    return { document: document.id, title: document.title, path: document.path, project, unsaved: false, notes };
  }

  /** By polling, which also sees a file that is replaced by a rename, or is on a network drive. */
  private watch(document: Document): void {
    document.stopWatching?.();
    const { id, path } = document;
    if (path === undefined) return;
    let known = hashOfFile(path);
    const compare = (): void => {
      try {
        const hash = hashOfFile(path);
        if (hash !== known) this.emit('fileChanged', { document: id, path, removed: hash === '' });
        known = hash;
      } catch {
        // Another program holds the file; its next change is seen.
      }
    };
    const timer = setInterval(compare, WATCH_MILLISECONDS).unref();
    document.stopWatching = () => clearInterval(timer);
  }
}

/** A dialog has asked about replacing the file as it was typed, but not the one with the extension added. */
function projectPath(typed: string, document: Document): string {
  if (extname(typed).toLowerCase() === '.limber') return typed;
  const path = `${typed}.limber`;
  if (path === document.path || !statOf(path)) return path;
  throw new InputError('This file exists. To replace it, give its whole name.', { file: path });
}
