import { shallowRef } from 'vue';
import { useApi } from '../../main/api/client';
import type { Input } from '../../main/api/methods';

export type FileRequest = Input<'chooseFile'>;

export const PROJECT_FILES = { name: 'Limber projects', extensions: ['limber'] };
export const MODEL_FILES = { name: 'Limber projects and Fedem models', extensions: ['limber', 'fmm'] };
export const MESH_FILES = { name: 'Meshes', extensions: ['ftl', 'nas', 'bdf', 'dat', 'inp', 'msh'] };
export const TABLE_FILES = { name: 'Tables', extensions: ['csv', 'tsv', 'txt', 'asc', 'dat'] };

/** What the window's own file dialog shows. A browser has none that gives paths. */
export const fileRequest = shallowRef<FileRequest & { reply: (path?: string) => void }>();

/** Resolves to an absolute path, or to undefined when the dialog is dismissed. */
export function chooseFile(request: FileRequest): Promise<string | undefined> {
  const api = useApi();
  if (api.native) return api.call('chooseFile', request);
  return new Promise((resolve) => {
    const reply = (path?: string): void => {
      fileRequest.value = undefined;
      resolve(path);
    };
    fileRequest.value = { ...request, reply };
  });
}

/** A title without the characters that some file system refuses. */
export function fileStem(title: string): string {
  return title.replace(/[/\\:*?"<>|]/g, '-');
}

export function hasExtension(path: string, { extensions }: { extensions: string[] }): boolean {
  return extensions.some((extension) => extension === '*' || path.toLowerCase().endsWith(`.${extension}`));
}
