// Runs the example study on a real Slurm and on this machine, and compares the results: npm run test:slurm
// It needs the built program, and Debian's slurm-wlm, munge and iproute2.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { chmodSync, mkdtempSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { until, withSlurm } from './local-slurm.mjs';

const root = fileURLToPath(new URL('../..', import.meta.url));
const model = join(root, 'resources/examples/suspension-study.limber');
const scratch = mkdtempSync(join(tmpdir(), 'limber-slurm-'));
// munged wants every user to reach its socket.
chmodSync(scratch, 0o755);
/** Each character here means something to a shell or to sbatch. */
const out = join(scratch, 'Åsa\'s "50%" $HOME `id`; *');

function limber(expectedStatus, ...args) {
  const env = { ...process.env, LIMBER_CACHE: join(scratch, 'cache') };
  const command = [join(root, 'dist/limber.cjs'), ...args, '--json'];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { env, encoding: 'utf8' });
  assert.equal(status, expectedStatus, stderr);
  return stdout ? JSON.parse(stdout) : stderr;
}

const status = () => limber(0, 'slurm', 'status', out);
const submit = (expectedStatus, ...args) => limber(expectedStatus, 'slurm', 'submit', model, '--out', out, ...args);

async function check() {
  assert.match(submit(2, '--sbatch=--partition=none'), /sbatch failed.*partition/is);
  assert.equal(submit(0, '--sbatch=--time=10', '--sbatch=--comment=a b; c').tasks, 15);
  assert.match(submit(2), /still at work/);
  await until('a first case', () => status().counts.finished > 0);
  assert.ok(limber(0, 'slurm', 'cancel', out).cancelled > 0);
  await until('the cancelled tasks to end', () => !status().active);
  const { counts } = limber(1, 'slurm', 'collect', out);
  assert.ok(counts.pending > 0 && counts.failed === 0);
  console.log(`Cancelled with ${counts.finished} of 15 cases done`);

  assert.equal(submit(0, '--tasks', '3').cases, counts.pending);
  await until('the rest', () => !status().active);
  assert.equal(limber(0, 'slurm', 'collect', out).counts.finished, 15);
  assert.equal(readdirSync(join(out, 'cache')).filter((name) => name.endsWith('.part')).length, 1);
  const local = join(scratch, 'local');
  limber(0, 'sweep', model, '--out', local);
  for (const name of ['cases.csv', 'envelopes.csv', 'summary.json'])
    assert.equal(readFileSync(join(out, name), 'utf8'), readFileSync(join(local, name), 'utf8'));
  console.log('Resumed and collected: the results equal the local ones, byte for byte');
}

try {
  await withSlurm(join(scratch, 'slurm'), check);
  rmSync(scratch, { recursive: true });
} catch (error) {
  console.error(error, `\nThe logs are in ${scratch}.`);
  process.exitCode = 1;
}
