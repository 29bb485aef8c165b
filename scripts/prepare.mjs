// Builds after `npm ci`, before `npm pack`, and when Limber is installed from a git URL.

import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';

// With `npm install -g` of a git URL, npm passes the global flag on to the clone, which so gets no build tools.
if (!existsSync('node_modules/esbuild')) {
  const flags = ['--global=false', '--location=project', '--prefix=.', '--include=dev', '--ignore-scripts'];
  execFileSync(process.execPath, [process.env.npm_execpath, 'ci', ...flags], { stdio: 'inherit' });
}
await import('./build.mjs');
