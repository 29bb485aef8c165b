// WebAssembly's vectors have 128 bits. Behind a flag, V8 joins pairs of them into AVX2's 256, which nearly doubles the
// speed of a matrix product. V8 calls that pass experimental, so it sees one function only, in versions where
// test/linalg/wide-product.test.ts has shown that it changes no bit.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { getEnvironmentData, isMainThread, setEnvironmentData } from 'node:worker_threads';
import { compileWideProduct, useWideProduct } from '../../solver/linalg/kernels/instance';

const TESTED_V8 = /^13\.6\./;
const SHARED_AS = 'limber.wideProduct';

function hasWideVectors(): boolean {
  if (process.env.LIMBER_AVX2 === '0') return false;
  if (process.platform !== 'linux' || process.arch !== 'x64' || !TESTED_V8.test(process.versions.v8)) return false;
  try {
    return /\bavx2\b/.test(readFileSync('/proc/cpuinfo', 'latin1'));
  } catch {
    return false;
  }
}

/** The flags go back to their defaults at once: with any other, V8 rejects its caches of compiled JavaScript. */
function compileWidened(): WebAssembly.Module {
  // Loaded here, because it would add milliseconds to every start.
  const { setFlagsFromString } = createRequire(process.execPath)('node:v8') as typeof import('node:v8');
  setFlagsFromString('--experimental-wasm-revectorize --no-liftoff --no-wasm-lazy-compilation');
  try {
    return compileWideProduct();
  } finally {
    setFlagsFromString('--no-experimental-wasm-revectorize --liftoff --wasm-lazy-compilation');
  }
}

/**
 * Lets later workspaces of this thread use AVX2 where they can. Flags belong to the whole process, so only the main
 * thread compiles, and a worker has the result only if that came before it started.
 */
export function useWideVectors(): void {
  if (isMainThread && getEnvironmentData(SHARED_AS) === undefined)
    setEnvironmentData(SHARED_AS, hasWideVectors() && compileWidened());
  useWideProduct((getEnvironmentData(SHARED_AS) as WebAssembly.Module | false | undefined) || undefined);
}
