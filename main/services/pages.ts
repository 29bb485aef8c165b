import { extname, join } from 'node:path';
import { diskFiles } from './disk';
import { installedPath } from './installation';
import { isInside } from './project-paths';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

/** The window runs only its own scripts, and can reach no other host. */
const CONTENT_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self' data:",
  "connect-src 'self'",
  "worker-src 'self' blob:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** A file of the built window, by the path of its URL. */
export function readPage(pathname: string): { bytes: Uint8Array; headers: Record<string, string> } | undefined {
  const folder = installedPath('dist/renderer');
  const path = join(folder, pathname === '/' ? 'index.html' : pathname);
  const type = TYPES[extname(path)];
  const bytes = type && isInside(folder, path) ? diskFiles.read(path) : undefined;
  if (!bytes) return undefined;
  const headers = {
    'content-type': type,
    'content-security-policy': CONTENT_POLICY,
    'x-content-type-options': 'nosniff',
    'referrer-policy': 'no-referrer',
    'cache-control': 'no-cache',
  };
  return { bytes, headers };
}
