import { dialog, type BrowserWindow } from 'electron';
import { homedir } from 'node:os';
import { dirname, resolve } from 'node:path';
import type { Input } from '../api/methods';
import { recentFiles } from '../services/user-data';

/** Since Electron 43 the system no longer remembers this: a dialog with no path opens in Downloads. */
let lastFolder: string | undefined;

/** Undefined when the dialog is dismissed. */
export async function chooseFile(
  window: BrowserWindow,
  { mode, defaultPath = '', ...rest }: Input<'chooseFile'>,
): Promise<string | undefined> {
  const recent = recentFiles().at(0);
  const folder = lastFolder ?? (recent ? dirname(recent.path) : homedir());
  const options = { ...rest, defaultPath: resolve(folder, defaultPath) };
  const path =
    mode === 'open'
      ? (await dialog.showOpenDialog(window, { ...options, properties: ['openFile'] })).filePaths.at(0)
      : (await dialog.showSaveDialog(window, { ...options, properties: ['showOverwriteConfirmation'] })).filePath;
  if (!path) return undefined;
  lastFolder = dirname(path);
  return path;
}
