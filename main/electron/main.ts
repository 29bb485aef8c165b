import { app } from 'electron';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { homeFolder } from '../services/installation';
import { restrictApp, restrictSession } from './security';
import { openWindow } from './window';

function modelAmong(args: string[], folder: string): string | undefined {
  const path = args.slice(1).findLast((arg) => !arg.startsWith('-') && /\.(limber|fmm)$/i.test(arg));
  // A Linux file manager may give an address in place of a path.
  return path && (path.startsWith('file://') ? fileURLToPath(path) : resolve(folder, path));
}

function start(): void {
  let startPath = modelAmong(process.argv, process.cwd());
  let opened: ReturnType<typeof openWindow> | undefined;

  function bringUp(path?: string): void {
    if (!opened) return void (startPath = path ?? startPath);
    const { window, session } = opened;
    if (window.isDestroyed()) return;
    if (window.isMinimized()) window.restore();
    window.focus();
    if (path) session.emit('openRequested', { path });
  }

  app.on('second-instance', (_event, args, folder) => bringUp(modelAmong(args, folder)));
  app.on('open-file', (event, path) => {
    event.preventDefault();
    bringUp(path);
  });
  app.on('window-all-closed', () => void opened?.session.dispose().finally(() => app.quit()));
  restrictApp();
  void app.whenReady().then(() => {
    restrictSession();
    opened = openWindow(startPath);
  });
}

// The lock is on this folder, so there is one instance for each LIMBER_HOME.
app.setPath('userData', join(homeFolder(), 'window'));
if (app.requestSingleInstanceLock()) start();
else app.quit();
