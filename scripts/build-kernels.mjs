// Compiles the AssemblyScript kernels into the *.generated.ts files beside them, unless those are up to date.

import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const script = fileURLToPath(import.meta.url);
const solver = join(script, '../../solver');
const [LINALG, FE, MECHANISM] = ['linalg/kernels', 'fe/kernels', 'mechanism/kernels'];

const OPTIONS = ['-O3', '--noAssert', '--runtime', 'stub', '--noExportMemory', '--importMemory'];
const SHARED = ['--enable', 'threads', '--sharedMemory', '--initialMemory', '1', '--maximumMemory', '65536'];
const RELAXED = ['--enable', 'relaxed-simd'];
/** Keeps the names of functions, for a profile. */
if (process.env.LIMBER_KERNEL_NAMES) OPTIONS.push('--debug');
/** Lets constant offsets be folded into loads. */
const FOLDED = ['--lowMemoryUnused'];

/** A decorator on a function is not TypeScript, so the sources write it as a comment. */
function readFile(name, folder) {
  const path = resolve(folder, name);
  return existsSync(path) ? readFileSync(path, 'utf8').replace(/^\/\/ @inline$/gm, '@inline') : null;
}

async function compile(folder, entry, options) {
  const { default: compiler } = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await compiler.main(
    [`${folder}/assembly/${entry}`, '--baseDir', solver, '-o', 'out.wasm', '--enable', 'simd', ...OPTIONS, ...options],
    { readFile, writeFile: (_name, contents) => void (binary = contents) },
  );
  if (error) throw new Error(`The kernels do not compile:\n${stderr}`);
  return Buffer.from(binary).toString('base64');
}

/** The names of the fields of each class in some files, in the order in which they lie in memory. */
function recordsIn(folder, ...names) {
  const text = names.map((name) => readFileSync(join(solver, folder, 'assembly', name), 'utf8')).join('');
  const classes = [...text.matchAll(/class (\w+) \{([^]*?)\n\}/g)];
  return Object.fromEntries(classes.map(([, record, body]) => [record, body.match(/(?<=^ {2})\w+(?=: )/gm)]));
}

const OUTPUTS = [
  {
    path: `${LINALG}/binaries.generated.ts`,
    folders: [LINALG],
    constants: async () => ({
      PLAIN_SIMD: await compile(LINALG, 'index.ts', SHARED),
      RELAXED_SIMD: await compile(LINALG, 'index.ts', [...SHARED, ...RELAXED]),
      WIDE_PRODUCT: await compile(LINALG, 'wide.ts', [...SHARED, ...RELAXED]),
      RECORDS: recordsIn(LINALG, 'sparse.ts', 'groups.ts', 'order-graph.ts', 'supernodes.ts'),
    }),
  },
  {
    path: `${LINALG}/system-lu.generated.ts`,
    folders: [LINALG],
    constants: async () => ({
      BINARY: await compile(LINALG, 'system-lu.ts', FOLDED),
      RECORDS: recordsIn(LINALG, 'system-lu.ts'),
    }),
  },
  {
    path: `${FE}/fe.generated.ts`,
    folders: [LINALG, FE],
    constants: async () => ({
      BINARY: await compile(FE, 'index.ts', SHARED),
      RECORDS: recordsIn(FE, 'blocks.ts', 'solids.ts', 'elimination.ts'),
    }),
  },
  {
    path: `${MECHANISM}/mechanism.generated.ts`,
    folders: [LINALG, MECHANISM],
    constants: async () => ({
      BINARY: await compile(MECHANISM, 'index.ts', [...SHARED, ...FOLDED]),
      RECORDS: recordsIn(MECHANISM, 'records.ts'),
    }),
  },
];

for (const { path, folders, constants } of OUTPUTS) {
  const hash = createHash('sha256').update(readFileSync(script)).update(OPTIONS.join());
  for (const sources of folders.map((folder) => join(solver, folder, 'assembly')))
    for (const name of readdirSync(sources).sort()) hash.update(readFileSync(join(sources, name)));
  const header = `// Written by scripts/build-kernels.mjs from sources ${hash.digest('hex')}\n`;
  const output = join(solver, path);
  if (existsSync(output) && readFileSync(output, 'utf8').startsWith(header)) continue;
  const lines = Object.entries(await constants()).map(
    ([name, value]) =>
      `export const ${name} = ${JSON.stringify(value)}${typeof value === 'string' ? '' : ' as const'};\n`,
  );
  const partial = `${output}.${process.pid}`;
  writeFileSync(partial, header + lines.join(''));
  renameSync(partial, output);
}
