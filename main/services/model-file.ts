import { dirname, resolve } from 'node:path';
import { InputError, type Problem } from '../../solver/base/errors';
import { importFedem } from '../../solver/formats/fedem-model/import';
import { extensionOf, normalizePath } from '../../solver/formats/files';
import { readProject } from '../../solver/formats/project';
import type { Project } from '../../solver/model/project';
import { diskFiles, statOf } from './disk';

/** A project, and the folder at which its relative paths start. */
export interface ModelOnDisk {
  project: Project;
  folder: string;
}

export function isFedemModel(path: string): boolean {
  return extensionOf(path) === '.fmm';
}

/** Reads a .limber project or imports a Fedem model. */
export function readModelFile(given: string): ModelOnDisk & { notes: Problem[] } {
  const path = normalizePath(resolve(given));
  if (!statOf(path)?.isFile()) {
    const fault = statOf(path) ? 'This is not a file' : 'There is no such file';
    throw new InputError(`${fault}. Give a .limber project or a Fedem .fmm model.`, { file: given });
  }
  const folder = dirname(path);
  if (isFedemModel(path)) return { folder, ...importFedem(path, diskFiles) };
  const notes: Problem[] = [];
  return { folder, project: readProject(diskFiles.read(path) ?? new Uint8Array(), given, notes), notes };
}
