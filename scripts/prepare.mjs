// Builds after `npm ci`, before `npm pack`, and when Limber is installed from a git URL.

import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';

const { npm_execpath: npm, npm_config_global: isGlobal, npm_config_global_prefix: prefix = '' } = process.env;

// To install a git URL, npm runs `npm install` in a temporary clone, and passes on any -g. That gives the clone no
// build tools. It also links the clone in where the package is about to be unpacked, so the package would go with it.
if (isGlobal === 'true' && basename(process.cwd()).startsWith('git-clone')) {
  const target = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'limber');
  if (existsSync(target) && realpathSync(target) === realpathSync('.')) {
    unlinkSync(target);
    mkdirSync(target);
  }
  if (!existsSync('node_modules/esbuild')) {
    const flags = ['--global=false', '--location=project', '--prefix=.', '--include=dev', '--ignore-scripts'];
    execFileSync(process.execPath, [npm, 'ci', ...flags], { stdio: 'inherit' });
  }
}
await import('./build.mjs');
