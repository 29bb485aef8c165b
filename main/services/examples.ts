import { basename, join } from 'node:path';
import type { Example } from '../api/types';
import { diskFiles, namesIn, readJson } from './disk';
import { installedPath } from './installation';

export const EXAMPLES_FOLDER = installedPath('resources/examples');

export function examplePath(id: string): string {
  return join(EXAMPLES_FOLDER, `${basename(id)}.limber`);
}

export function listExamples(): Example[] {
  const names = namesIn(EXAMPLES_FOLDER).filter((name) => name.endsWith('.limber'));
  return names.sort().map((name) => {
    const id = basename(name, '.limber');
    const { name: title = id, description = '' } = (readJson(examplePath(id)) ?? {}) as Record<string, string>;
    const picture = diskFiles.read(join(EXAMPLES_FOLDER, `${id}.png`));
    const thumbnail = picture && `data:image/png;base64,${Buffer.from(picture).toString('base64')}`;
    return { id, title, description, thumbnail };
  });
}
