// Runs interface-reduction-box.ts, which uses the solver's sources. docs/substructures.md describes it.
//   node test/bench/interface-reduction.mjs [--method ml2]... [--divisions 14] [--substructures 50] [--steps 200]
// Exits with 1 if system-level, ML1 or ML2 misses one of the first 30 frequencies by more than 0.5%.

import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const root = fileURLToPath(new URL('../..', import.meta.url));
// Two folders down, like the sources that look for the workers in dist/.
const outfile = join(root, 'node_modules/.cache/interface-reduction.cjs');
execFileSync(process.execPath, [join(root, 'scripts/build.mjs'), 'node']);
buildSync({
  entryPoints: [join(root, 'test/bench/interface-reduction-box.ts')],
  outfile,
  bundle: true,
  platform: 'node',
});

const cache = mkdtempSync(join(tmpdir(), 'limber-bench-'));
const env = { ...process.env, LIMBER_CACHE: cache };
const { status } = spawnSync(process.execPath, [outfile, ...process.argv.slice(2)], { stdio: 'inherit', env });
rmSync(cache, { recursive: true });
process.exit(status ?? 1);
