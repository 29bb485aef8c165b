// `npm start [MODEL]`: builds, then opens the desktop app, or serves the same app to a browser where it cannot.

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const args = process.argv.slice(2);
const cwd = process.env.INIT_CWD ?? process.cwd();
/** An app that fails sooner than this never had a window. */
const STARTUP_MILLISECONDS = 10_000;

async function run(command, commandArgs) {
  const child = spawn(command, commandArgs, { cwd, stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => child.kill(signal));
  const [code, signal] = await once(child, 'exit');
  return signal === 'SIGINT' || signal === 'SIGTERM' ? 0 : (code ?? 1);
}

/** Loading the package downloads the binary if it is missing, so that happens in a process that can be timed out. */
function electronBinary() {
  const options = { cwd: root, encoding: 'utf8', timeout: 180_000 };
  const { stdout } = spawnSync(process.execPath, ['--print', 'require("electron")'], options);
  const path = stdout.trim().split('\n').at(-1);
  return existsSync(path) ? path : undefined;
}

/** Why the desktop app could not open. It exits where it did. */
async function tryDesktop() {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) {
    return 'Electron has no display to open a window on';
  }
  console.error("Looking for Electron's binary, which is downloaded on first use.");
  const binary = electronBinary();
  if (!binary) return "Electron's binary could not be downloaded";
  const startedAt = Date.now();
  const code = await run(binary, [root, ...args]);
  if (code === 0 || Date.now() - startedAt > STARTUP_MILLISECONDS) process.exit(code);
  return 'Electron could not start';
}

if ((await run(process.execPath, [`${root}scripts/build.mjs`])) !== 0) process.exit(1);
console.error(`${await tryDesktop()}, so Limber serves the same app to a browser.`);
process.exit(await run(process.execPath, [`${root}dist/limber.cjs`, 'serve', ...args]));
