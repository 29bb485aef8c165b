// Builds dist/. `node scripts/build.mjs node`, `types` or `renderer` builds one side only.
// Each file arrives by a rename, so a command that starts meanwhile never sees half of one.

import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { thirdPartyNotices } from './build-notices.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const NOTICES = 'THIRD-PARTY-NOTICES.txt';

/** CommonJS, which every Electron loads in its main process, its preload and its worker threads. */
const NODE_ENTRIES = {
  limber: 'main/cli/launcher.ts',
  commands: 'main/cli/main.ts',
  library: 'main/library.ts',
  'task-worker': 'main/workers/task-launcher.ts',
  tasks: 'main/workers/task-worker.ts',
  'compute-worker': 'main/workers/compute-worker.ts',
  'substructure-worker': 'main/workers/substructure-worker.ts',
  'electron-main': 'main/electron/main.ts',
  preload: 'main/electron/preload.ts',
};

/** The sources that decide a mesh's reduction and stress modes. Their hash is part of every key of the reduction cache. */
const REDUCTION_SOURCES =
  /^(base|linalg|fe|reduction|formats\/(?!fedem-model|project|table|csv)|analysis\/inputs\/(mesh|nodes|part)|post\/(stress|recovery|gauges|tensors)).*\.ts$/;

/** The other languages of zod are a fifth of each bundle, and every start would parse them. */
const englishOnly = {
  name: 'english-only',
  setup(build) {
    build.onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.js$/ }, () => ({
      contents: 'export { default as en } from "./en.js";',
    }));
  },
};

/** esbuild drops what is unused of a namespace only where it sees the star. */
const usedZodOnly = {
  name: 'used-zod-only',
  setup(build) {
    build.onLoad({ filter: /[\\/](solver|main)[\\/].*\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace("import { z } from 'zod'", "import * as z from 'zod'"),
      loader: 'ts',
    }));
  },
};

/** esbuild leaves other characters in comments and patterns, and one of them makes V8 keep two bytes for each. */
function asciiOnly(code) {
  return code.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function publish(path, contents) {
  mkdirSync(dirname(path), { recursive: true });
  const partial = `${path}.${process.pid}.partial`;
  writeFileSync(partial, contents, { mode: path.endsWith('limber.cjs') ? 0o755 : 0o644 });
  renameSync(partial, path);
}

function reductionHash() {
  const hash = createHash('sha256');
  const names = readdirSync(join(root, 'solver'), { recursive: true }).map((name) => name.replaceAll('\\', '/'));
  for (const name of names.filter((name) => REDUCTION_SOURCES.test(name)).sort()) {
    hash.update(readFileSync(join(root, 'solver', name)));
  }
  return hash.digest('hex');
}

/** With the browser builds of its libraries, since those for Node read data from files beside them. Gives its sources. */
async function buildPrinting(build) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: ['main/services/report/printing/index.ts'],
    outfile: 'dist/printing.cjs',
    bundle: true,
    platform: 'browser',
    format: 'cjs',
    target: 'node18',
    // pdfkit wants an address for a colour profile that only PDF/A reads.
    define: { 'import.meta.url': '"file:///"' },
    loader: { '.ttf': 'base64', '.wasm': 'base64' },
    write: false,
    metafile: true,
    logLevel: 'error',
  });
  for (const { path, contents } of outputFiles) publish(path, contents);
  return Object.keys(metafile.inputs);
}

async function buildNode() {
  await import('./build-kernels.mjs');
  const { build } = await import('esbuild');
  const printingSources = await buildPrinting(build);
  const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: NODE_ENTRIES,
    outdir: 'dist',
    outExtension: { '.js': '.cjs' },
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node18',
    mainFields: ['module', 'main'],
    external: ['electron'],
    define: { LIMBER_BUILD: JSON.stringify({ version, reductionHash: reductionHash() }) },
    plugins: [englishOnly, usedZodOnly],
    write: false,
    metafile: true,
    logLevel: 'error',
  });
  for (const { path, text } of outputFiles) publish(path, asciiOnly(text));
  publish(join(root, 'dist', NOTICES), thirdPartyNotices(root, [...printingSources, ...Object.keys(metafile.inputs)]));
}

async function buildRenderer() {
  await import('./build-kernels.mjs');
  const { build } = await import('vite');
  const { output } = await build({ configFile: join(root, 'vite.config.ts'), build: { write: false } });
  if (output.some(({ code }) => code?.includes('WebAssembly.Memory')))
    throw new Error("The window's code reaches a kernel, which its content policy forbids. Call that through the API.");
  const folder = join(root, 'dist/renderer');
  // The page goes last, when all that it names is there.
  const files = output.toSorted((a, b) => a.fileName.endsWith('.html') - b.fileName.endsWith('.html'));
  for (const file of files) publish(join(folder, file.fileName), file.code ?? file.source);
  const sources = output.flatMap(
    (file) => file.moduleIds ?? file.originalFileNames.map((name) => join('renderer', name)),
  );
  publish(join(folder, NOTICES), thirdPartyNotices(root, sources));
  // A window that is still open may yet load a piece of a recent build.
  for (const name of readdirSync(join(folder, 'assets'))) {
    const path = join(folder, 'assets', name);
    if (Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) > 300_000) rmSync(path, { force: true });
  }
}

async function buildTypes() {
  const { declarations } = await import('./build-declarations.mjs');
  for (const [path, text] of Object.entries(await declarations(root))) publish(join(root, 'dist/types', path), text);
}

const SIDES = { node: buildNode, types: buildTypes, renderer: buildRenderer };
const sides = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SIDES);
try {
  for (const side of sides) {
    if (!Object.hasOwn(SIDES, side))
      throw new Error(`There is no side "${side}". Give node, types, renderer or nothing.`);
    await SIDES[side]();
  }
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
