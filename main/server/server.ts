import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { InputError } from '../../solver/base/errors';
import { dispatch } from '../services/dispatch';
import { sessionHandlers } from '../services/handlers';
import { readPage } from '../services/pages';
import { Session } from '../services/session';

const ADDRESS = '127.0.0.1';
const MOST_REQUEST_BYTES = 2 ** 30;

export interface RunningServer {
  /** With the token after its #, where a browser sends it nowhere. */
  url: string;
  close(): Promise<void>;
}

function refuse(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8', connection: 'close' }).end(reason);
}

/** Host stops a foreign name that resolves to this machine; Origin stops other pages in the user's browser. */
function isFromOwnPage({ headers: { host, origin }, socket }: IncomingMessage): boolean {
  const port = socket.localPort === 80 ? '' : `:${socket.localPort}`;
  const isOwnHost = host === ADDRESS + port || host === `localhost${port}`;
  return isOwnHost && (origin === undefined || origin === `http://${host}`);
}

function isToken(given: string | null | undefined, token: string): boolean {
  const [a, b] = [Buffer.from(given ?? ''), Buffer.from(token)];
  return a.length === b.length && timingSafeEqual(a, b);
}

/** Serves the window to a browser on this machine. `path` is a model to open first. */
export async function startServer({ port = 0, path }: { port?: number; path?: string } = {}): Promise<RunningServer> {
  const token = randomBytes(24).toString('hex');
  const listeners = new Set<ServerResponse>();
  const session = new Session((name, payload) => {
    for (const listener of listeners) listener.write(`data: ${JSON.stringify({ name, payload })}\n\n`);
  }, path);
  const handlers = sessionHandlers(session);

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (!isFromOwnPage(request)) return refuse(response, 403, 'Limber answers only its own page, on this machine.');
    const { pathname, searchParams } = new URL(request.url ?? '/', `http://${ADDRESS}`);
    if (!pathname.startsWith('/api/')) {
      const page = request.method === 'GET' ? readPage(pathname) : undefined;
      return page ? void response.writeHead(200, page.headers).end(page.bytes) : refuse(response, 404, 'Not found.');
    }
    // An EventSource cannot send a header.
    const given = pathname === '/api/events' ? searchParams.get('token') : request.headers.authorization?.split(' ')[1];
    if (!isToken(given, token)) return refuse(response, 403, 'Open the whole address that `limber serve` printed.');
    if (pathname === '/api/events') {
      response.writeHead(200, { 'content-type': 'text/event-stream', 'cache-control': 'no-store' }).flushHeaders();
      listeners.add(response.on('close', () => listeners.delete(response)));
      return;
    }
    if (pathname !== '/api/call' || request.method !== 'POST') return refuse(response, 404, 'Not found.');
    if (!(Number(request.headers['content-length']) <= MOST_REQUEST_BYTES)) {
      return refuse(response, 413, 'A request can be at most 1 GB. Open large files by their path.');
    }
    const reply = await dispatch(handlers, await buffer(request));
    response.writeHead(200, { 'content-type': 'application/octet-stream', 'content-length': reply.length }).end(reply);
  }

  const server = createServer((request, response) => {
    answer(request, response).catch((error: Error) =>
      response.headersSent ? response.destroy() : refuse(response, 500, error.message),
    );
  });
  await once(server.listen(port, ADDRESS), 'listening').catch(({ code }: NodeJS.ErrnoException) => {
    throw new InputError(`Port ${port} cannot be used (${code}). Choose another with --port, or leave it out.`);
  });
  return {
    url: `http://${ADDRESS}:${(server.address() as AddressInfo).port}/#token=${token}`,
    async close() {
      server.close().closeAllConnections();
      await session.dispose();
    },
  };
}
