// V8 compiles each function at its first call, in every run and every thread. Node's own compile cache is taken before
// any has been called, so it holds none of them. This one is taken after the work, and holds just those that were used.

import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { cachedDataVersionTag } from 'node:v8';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';
import { installedPath } from './installation';

const MOST_USES = 100;
const CHECKSUM_BYTES = 4;

/** A stored file is a checksum, this as a line of JSON, then the code. V8 checks only its own version and flags. */
interface Header {
  /** Changes whenever the bundle's file does. */
  stamp: string;
  uses: string[];
}

export interface Bundle {
  exports: unknown;
  /** Stores the code that is compiled by now, unless that was already done after the same `use`. */
  keepCompiled(use: string): void;
}

/** Undefined in Electron, before Node 20.15, and where it is switched off or someone else could put code there. */
function compiledFolder(): string | undefined {
  const { NODE_COMPILE_CACHE, NODE_DISABLE_COMPILE_CACHE } = process.env;
  if (process.versions.electron || NODE_DISABLE_COMPILE_CACHE || typeof crc32 !== 'function') return undefined;
  const user = process.getuid?.();
  const folder = join(NODE_COMPILE_CACHE || tmpdir(), `limber-code-${user ?? 'user'}`);
  try {
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    const { uid, mode } = fs.lstatSync(folder);
    return user === undefined || (uid === user && (mode & 0o022) === 0) ? folder : undefined;
  } catch {
    return undefined;
  }
}

function readStored(path: string, stamp: string): { uses: string[]; code: Buffer } | undefined {
  try {
    const stored = fs.readFileSync(path);
    const body = stored.subarray(CHECKSUM_BYTES);
    if (stored.readUInt32LE() !== crc32(body)) return undefined;
    const end = body.indexOf('\n');
    const header = JSON.parse(body.toString('utf8', 0, end)) as Header;
    return header.stamp === stamp ? { uses: header.uses, code: body.subarray(end + 1) } : undefined;
  } catch {
    return undefined;
  }
}

function writeStored(path: string, header: Header, code: Buffer): void {
  const stored = Buffer.concat([Buffer.alloc(CHECKSUM_BYTES), Buffer.from(`${JSON.stringify(header)}\n`), code]);
  stored.writeUInt32LE(crc32(stored.subarray(CHECKSUM_BYTES)));
  const partial = `${path}.${process.pid}.${process.hrtime.bigint()}`;
  try {
    fs.writeFileSync(partial, stored);
    fs.renameSync(partial, path);
  } catch {
    // A full disk costs only time.
    fs.rmSync(partial, { force: true });
  }
}

/** The stamp and the text of one and the same file, even while a build replaces it. Bundles are ASCII. */
function readSource(path: string): { stamp: string; source: string } {
  const descriptor = fs.openSync(path, 'r');
  try {
    const { size, ino, ctimeMs } = fs.fstatSync(descriptor);
    const parts = [Buffer.from('(function (module, require, __filename, __dirname) {'), fs.readFileSync(descriptor)];
    return {
      stamp: `${size} ${ino} ${ctimeMs}`,
      source: Buffer.concat([...parts, Buffer.from('\n})')]).toString('latin1'),
    };
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Runs a bundle, from its compiled form if that is stored. Each `entry` has its own, for each V8 and its flags. */
export function runBundle(name: 'commands' | 'tasks', entry = ''): Bundle {
  const path = installedPath(`dist/${name}.cjs`);
  const load = createRequire(path);
  const folder = compiledFolder();
  if (!folder) return { exports: load(path), keepCompiled: () => undefined };

  const storedPath = join(folder, `${name}-${crc32([path, entry, process.arch, cachedDataVersionTag()].join())}`);
  const { stamp, source } = readSource(path);
  const stored = readStored(storedPath, stamp);
  const script = new Script(source, { filename: path, cachedData: stored?.code });
  let { uses, code } = stored && !script.cachedDataRejected ? stored : { uses: [], code: Buffer.alloc(0) };
  const module = { exports: {} };
  script.runInThisContext()(module, load, path, dirname(path));
  return {
    exports: module.exports,
    keepCompiled(use) {
      if (uses.includes(use)) return;
      uses = [...uses, use].slice(-MOST_USES);
      // In a long run V8 drops the code that it has not used for a while, which is that of the start.
      const now = script.createCachedData();
      if (now.length > code.length) code = now;
      writeStored(storedPath, { stamp, uses }, code);
    },
  };
}
