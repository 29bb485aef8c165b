// `npm run package:smoke [-- RUNTIME]`: packages the built app for Linux, unpacked, and drives it with Playwright.
// RUNTIME is the folder of an Electron distribution. Without it, the declared Electron is downloaded.

import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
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

function runtimeSettings() {
  if (!runtime) return '';
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
  const { stdout } = spawnSync(join(runtime, 'electron'), ['-p', 'process.versions.electron'], {
    env,
    encoding: 'utf8',
  });
  if (!stdout) fail(`${runtime} holds no Electron that runs here.`);
  return `electronDist: ${JSON.stringify(runtime)}\nelectronVersion: ${stdout.trim()}\n`;
}

/** The release's, less two fuses: Playwright drives the app through the inspector, and old runtimes lack the other. */
function writeConfiguration() {
  const path = join(root, 'release/smoke.yml');
  const release = readFileSync(join(root, 'electron-builder.yml'), 'utf8');
  const fuses = /^ +(enableNodeCliInspectArguments|grantFileProtocolExtraPrivileges):.*$/gm;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, release.replace(fuses, '') + runtimeSettings());
  return path;
}

if (process.platform !== 'linux') fail('The smoke test runs on Linux only.');
if (!existsSync(join(root, 'dist/renderer/index.html'))) fail('Run `npm run build` first.');
const tool = (name) => join(root, 'node_modules/.bin', name);
run([tool('electron-builder'), '--linux', '--dir', '--config', writeConfiguration()]);
const unpacked = process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`;
const display = process.env.DISPLAY ? [] : ['xvfb-run', '--auto-servernum', '--server-args=-screen 0 1440x900x24'];
run([...display, tool('playwright'), 'test'], { LIMBER_APP: join(root, 'release', unpacked, 'limber-app') });
