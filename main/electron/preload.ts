import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Transport } from '../api/transport';
import { CALL_CHANNEL, EVENT_CHANNEL } from './channels';

const transport: Transport = {
  call: (request) => ipcRenderer.invoke(CALL_CHANNEL, request),
  listen: (listener) => void ipcRenderer.on(EVENT_CHANNEL, (_event, json: string) => listener(json)),
  // Before Electron 29, a file carried its own path.
  pathOfFile: (file) => webUtils?.getPathForFile(file) ?? (file as File & { path: string }).path,
};

contextBridge.exposeInMainWorld('limberTransport', transport);
