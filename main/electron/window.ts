import { BrowserWindow, ipcMain, nativeTheme } from 'electron';
import type { Handlers, NativeMethod } from '../api/methods';
import type { Emit } from '../api/types';
import { dispatch } from '../services/dispatch';
import { sessionHandlers } from '../services/handlers';
import { installedPath } from '../services/installation';
import { Session } from '../services/session';
import { CALL_CHANNEL, EVENT_CHANNEL } from './channels';
import { chooseFile } from './file-dialog';
import { showMenus } from './menu';
import { PAGE_URL } from './security';

function nativeHandlers(window: BrowserWindow, emit: Emit): Handlers<NativeMethod> {
  let unsaved = false;
  window.on('close', (event) => {
    if (!unsaved) return;
    event.preventDefault();
    emit('closeRequested', {});
  });
  // The page that loads after a crash offers the autosave.
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    unsaved = false;
    if (reason !== 'clean-exit' && reason !== 'launch-failed') window.reload();
  });
  return {
    chooseFile: (request) => chooseFile(window, request),
    setMenu: ({ menus }) => showMenus(menus, emit),
    setWindowState(state) {
      ({ unsaved } = state);
      window.setDocumentEdited(unsaved);
    },
    closeWindow: () => window.destroy(),
  };
}

/** Opens the one window, with a session that only its own page can call. */
export function openWindow(startPath?: string): { window: BrowserWindow; session: Session } {
  const window = new BrowserWindow({
    width: 1366,
    height: 850,
    minWidth: 800,
    minHeight: 500,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#1e2126' : '#f4f5f7',
    icon: installedPath('resources/icons/icon.png'),
    webPreferences: {
      preload: installedPath('dist/preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  const emit: Emit = (name, payload) => {
    if (!window.isDestroyed()) window.webContents.send(EVENT_CHANNEL, JSON.stringify({ name, payload }));
  };
  const session = new Session(emit, startPath);
  const handlers = { ...sessionHandlers(session), ...nativeHandlers(window, emit) };
  ipcMain.handle(CALL_CHANNEL, ({ senderFrame }, request: unknown) => {
    const isOwnPage =
      !window.isDestroyed() && senderFrame === window.webContents.mainFrame && senderFrame.url.startsWith(PAGE_URL);
    if (!isOwnPage || !(request instanceof Uint8Array)) throw new Error('The call was refused.');
    return dispatch(handlers, request);
  });
  showMenus([], emit);
  void window.loadURL(PAGE_URL);
  return { window, session };
}
