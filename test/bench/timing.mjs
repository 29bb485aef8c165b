import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';

export function refuse(message) {
  console.error(message);
  process.exit(2);
}

/** The kernel's own high-water mark, on Linux only. */
function peakGigabytes(pid) {
  try {
    return (Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) * 1024) / 1e9;
  } catch {
    return undefined;
  }
}

export async function timeProcess(command, args, cwd, env) {
  const start = performance.now();
  const child = spawn(command, args, { cwd, env: { ...process.env, ...env } });
  let [output, errors, gigabytes] = ['', '', NaN];
  child.stdout.on('data', (text) => (output += text));
  child.stderr.on('data', (text) => (errors += text));
  const poll = setInterval(() => (gigabytes = peakGigabytes(child.pid) ?? gigabytes), 10);
  const status = await new Promise((done) => child.on('close', done));
  clearInterval(poll);
  if (status !== 0) throw new Error(`${command} ended with ${status}:\n${errors || output}`);
  return { seconds: (performance.now() - start) / 1000, gigabytes, output };
}

export function median(values, keyOf = (value) => value) {
  return values.toSorted((a, b) => keyOf(a) - keyOf(b))[values.length >> 1];
}

export async function medianOf(runs, measure) {
  const results = [];
  for (let run = 0; run < runs; run++) results.push(await measure());
  return median(results, ({ seconds }) => seconds);
}

export function check(text, met) {
  console.log(`  ${met ? 'met   ' : 'MISSED'} ${text}`);
  if (!met) process.exitCode = 1;
}
