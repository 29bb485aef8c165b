// For benchmarks that call the solver's TypeScript sources.

import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** Runs test/bench/NAME.ts with this process's arguments and an empty cache, and ends with its status. */
export function runSource(name) {
  // Two folders down, like the sources that look for the workers in dist/.
  const outfile = join(root, `node_modules/.cache/${name}.cjs`);
  execFileSync(process.execPath, [join(root, 'scripts/build.mjs'), 'node']);
  buildSync({ entryPoints: [join(root, `test/bench/${name}.ts`)], outfile, bundle: true, platform: 'node' });
  const cache = mkdtempSync(join(tmpdir(), 'limber-bench-'));
  const env = { ...process.env, LIMBER_CACHE: cache };
  const { status } = spawnSync(process.execPath, [outfile, ...process.argv.slice(2)], { stdio: 'inherit', env });
  rmSync(cache, { recursive: true });
  process.exit(status ?? 1);
}
