import { request } from 'node:http';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { encodeMessage } from '../../main/api/wire';
import { startServer, type RunningServer } from '../../main/server/server';
import { useScratch } from './support';

useScratch();
let server: RunningServer;
beforeEach(async () => void (server = await startServer()));
afterEach(() => server.close());

function statusOf(path: string, headers: Record<string, string> = {}, body?: Uint8Array) {
  const { hostname, port } = new URL(server.url);
  return new Promise((resolve, reject) => {
    request({ hostname, port, path, headers, method: body ? 'POST' : 'GET', agent: false }, (response) => {
      resolve(response.statusCode);
      response.destroy();
    })
      .on('error', reject)
      .end(body);
  });
}

test('calls and events need the token, and our own Host and Origin', async () => {
  const { hash, hostname, origin, port } = new URL(server.url);
  const token = hash.slice('#token='.length);
  const authorization = `Bearer ${token}`;
  const call = (headers: Record<string, string>) =>
    statusOf('/api/call', headers, encodeMessage({ method: 'startup', input: {} }));
  expect(hostname).toBe('127.0.0.1');
  expect(await call({ authorization, origin })).toBe(200);
  expect(await call({})).toBe(403);
  expect(await call({ authorization: `Bearer ${'0'.repeat(token.length)}` })).toBe(403);
  expect(await call({ authorization, origin: 'http://other.invalid' })).toBe(403);
  expect(await call({ authorization, host: `other.invalid:${port}` })).toBe(403);
  expect(await statusOf(`/api/events?token=${token}`)).toBe(200);
  expect(await statusOf('/api/events')).toBe(403);
});

test("only the window's own files are served", async () => {
  for (const path of ['/../../eslint.config.js', '/%2e%2e/%2e%2e/eslint.config.js', '/..%2f..%2feslint.config.js']) {
    expect(await statusOf(path)).toBe(404);
  }
});

test('a port in use is refused in words', async () => {
  await expect(startServer({ port: Number(new URL(server.url).port) })).rejects.toThrow(/cannot be used/);
});
