import { isAbsolute, relative, resolve, sep } from 'node:path';
import { joinPath } from '../../solver/formats/files';
import type { Project } from '../../solver/model/project';
import { mapFilePaths } from '../../solver/model/references';
import { relativePath } from './disk';

export function isInside(folder: string, path: string): boolean {
  const rest = relative(folder, path);
  return rest.split(sep)[0] !== '..' && !isAbsolute(rest);
}

/**
 * The project as it must be written in the folder `to`, when its relative paths start at `from`. `relocate` may give a
 * file another absolute path.
 */
export function rebased(
  project: Project,
  from: string,
  to: string,
  relocate = (path: string): string => path,
): Project {
  return mapFilePaths(project, (path) => relativePath(to, relocate(resolve(joinPath(from, path)))));
}
