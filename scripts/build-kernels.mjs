// Compiles the AssemblyScript kernels into solver/linalg/kernels/binaries.generated.ts, unless that is up to date.

import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const script = fileURLToPath(import.meta.url);
const kernels = join(script, '../../solver/linalg/kernels');
const sources = join(kernels, 'assembly');
const output = join(kernels, 'binaries.generated.ts');

const OPTIONS = [
  ...['-O3', '--noAssert', '--runtime', 'stub', '--noExportMemory'],
  ...['--importMemory', '--sharedMemory', '--initialMemory', '1', '--maximumMemory', '65536'],
];

async function compile(entry, features) {
  const { default: compiler } = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await compiler.main(
    [entry, '--baseDir', sources, '--outFile', 'kernels.wasm', '--enable', features, ...OPTIONS],
    { writeFile: (_name, contents) => void (binary = contents) },
  );
  if (error) throw new Error(`The kernels do not compile:\n${stderr}`);
  return Buffer.from(binary).toString('base64');
}

const hash = createHash('sha256').update(readFileSync(script));
for (const name of readdirSync(sources).sort()) hash.update(readFileSync(join(sources, name)));
const header = `// Written by scripts/build-kernels.mjs from sources ${hash.digest('hex')}\n`;

if (!existsSync(output) || !readFileSync(output, 'utf8').startsWith(header)) {
  const binaries = {
    PLAIN_SIMD: await compile('index.ts', 'simd,threads'),
    RELAXED_SIMD: await compile('index.ts', 'simd,threads,relaxed-simd'),
    WIDE_PRODUCT: await compile('wide.ts', 'simd,threads,relaxed-simd'),
  };
  const lines = Object.entries(binaries).map(([name, binary]) => `export const ${name} = '${binary}';\n`);
  const partial = `${output}.${process.pid}`;
  writeFileSync(partial, header + lines.join(''));
  renameSync(partial, output);
}
