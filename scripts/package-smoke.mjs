// `npm run package:smoke [-- RUNTIME]`: packages the built app for Linux, unpacked, and drives it with Playwright.
// RUNTIME is the folder of an Electron distribution. Without it, the declared Electron is downloaded.

import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const runtime = process.argv[2] && resolve(process.env.INIT_CWD ?? '.', process.argv[2]);

function fail(message) {
  console.error(message);
  process.exit(1);
}

function run([command, ...args], env = {}) {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: 'inherit', env: { ...process.env, ...env } });
  if (status !== 0) fail(`${command} failed. ${error?.message ?? ''}`);
}

function runtimeOptions() {
  if (!runtime) return [];
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
  const { stdout } = spawnSync(join(runtime, 'electron'), ['-p', 'process.versions.electron'], {
    env,
    encoding: 'utf8',
  });
  if (!stdout) fail(`${runtime} holds no Electron that runs here.`);
  return [`-c.electronDist=${runtime}`, `-c.electronVersion=${stdout.trim()}`];
}

if (process.platform !== 'linux') fail('The smoke test runs on Linux only.');
if (!existsSync(join(root, 'dist/renderer/index.html'))) fail('Run `npm run build` first.');
const tool = (name) => join(root, 'node_modules/.bin', name);
run([tool('electron-builder'), '--linux', '--dir', ...runtimeOptions()]);
const unpacked = process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`;
const display = process.env.DISPLAY ? [] : ['xvfb-run', '--auto-servernum', '--server-args=-screen 0 1440x900x24'];
run([...display, tool('playwright'), 'test'], { LIMBER_APP: join(root, 'release', unpacked, 'limber-app') });
