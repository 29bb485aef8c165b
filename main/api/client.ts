import { toError, type Outcome } from './failure';
import type { Input, MethodName, Result } from './methods';
import { httpTransport, type Transport } from './transport';
import type { Events } from './types';
import { decodeMessage, encodeMessage } from './wire';

/** The window's way to the Node side. */
export interface Api {
  /** True in the desktop app, which has native dialogs and menus. */
  readonly native: boolean;
  /** Rejects with InputError, AnalysisError or CancelledError as the handler threw it. Reactive objects may be passed. */
  call<Name extends MethodName>(method: Name, input: Input<Name>): Promise<Result<Name>>;
  /** Returns the function that stops listening. */
  on<Name extends keyof Events>(event: Name, listener: (payload: Events[Name]) => void): () => void;
  /** Paths at which the Node side can read dropped files. */
  droppedPaths(files: File[]): Promise<string[]>;
}

export function createApi(transport: Transport): Api {
  const listeners = new Set<{ event: string; listener: (payload: never) => void }>();
  transport.listen((json) => {
    const { name, payload } = JSON.parse(json) as { name: string; payload: never };
    for (const { event, listener } of [...listeners]) if (event === name) listener(payload);
  });

  async function call<Name extends MethodName>(method: Name, input: Input<Name>): Promise<Result<Name>> {
    const outcome = decodeMessage(await transport.call(encodeMessage({ method, input }))) as Outcome<Result<Name>>;
    if ('failure' in outcome) throw toError(outcome.failure);
    return outcome.value;
  }

  return {
    native: transport.pathOfFile !== undefined,
    call,
    on(event, listener) {
      const entry = { event, listener };
      listeners.add(entry);
      return () => void listeners.delete(entry);
    },
    async droppedPaths(files) {
      const { pathOfFile } = transport;
      if (pathOfFile) return files.map((file) => pathOfFile(file));
      const read = files.map(async (file) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) }));
      return call('storeDropped', { files: await Promise.all(read) });
    },
  };
}

let shared: Api | undefined;

/** Connects on first use: by IPC in the desktop app, else by HTTP. */
export function useApi(): Api {
  shared ??= createApi((globalThis as { limberTransport?: Transport }).limberTransport ?? httpTransport());
  return shared;
}
