// Node's compile cache holds only a bundle's outermost function, and leaves each of the others to be compiled at its
// first call, in every run and every thread. These files lie beside that cache and hold them all.

import { accessSync, constants, readFileSync, renameSync, writeFileSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { Script } from 'node:vm';
import { getEnvironmentData, isMainThread, setEnvironmentData } from 'node:worker_threads';
import { installedPath } from './installation';

const BUNDLES = { commands: 'dist/commands.cjs', tasks: 'dist/tasks.cjs' };
const FOLDER_SHARED_AS = 'limber.compiledFolder';
/** A stored file begins with the checksums of the source and of the code. V8 checks only its own version and flags. */
const HEADER_BYTES = 8;

interface CompileCache {
  enableCompileCache?(): void;
  getCompileCacheDir?(): string | undefined;
}

const load = createRequire(__filename);

function checksum(data: string | Buffer): number {
  return (load('node:zlib') as typeof import('node:zlib')).crc32(data);
}

/** Undefined in Electron, before Node 22.8, and where the compile cache is switched off or cannot be written. */
function compiledFolder(): string | undefined {
  if (!isMainThread) return getEnvironmentData(FOLDER_SHARED_AS) as string | undefined;
  const { enableCompileCache, getCompileCacheDir } = Module as CompileCache;
  enableCompileCache?.();
  const folder = process.versions.electron ? undefined : getCompileCacheDir?.();
  try {
    if (folder) accessSync(folder, constants.W_OK);
  } catch {
    return undefined;
  }
  setEnvironmentData(FOLDER_SHARED_AS, folder);
  return folder;
}

class Bundle {
  private readonly source: Buffer;
  private readonly storedPath: string;

  constructor(
    private readonly path: string,
    folder: string,
  ) {
    this.source = readFileSync(path);
    this.storedPath = join(folder, `limber-${checksum(path)}`);
  }

  compile(cachedData?: Buffer): Script {
    const code = `(function (require, __filename, __dirname) {${this.source.toString()}\n})`;
    return new Script(code, { filename: this.path, cachedData });
  }

  storedCode(): Buffer | undefined {
    try {
      const stored = readFileSync(this.storedPath);
      const code = stored.subarray(HEADER_BYTES);
      return stored.subarray(0, HEADER_BYTES).equals(this.headerFor(code)) ? code : undefined;
    } catch {
      return undefined;
    }
  }

  /** Flags belong to the whole process, so this must come before any other thread starts. */
  compileAndStore(): Script {
    const { setFlagsFromString } = load('node:v8') as typeof import('node:v8');
    setFlagsFromString('--no-lazy');
    const script = this.compile();
    setFlagsFromString('--lazy');
    const code = script.createCachedData();
    const partial = `${this.storedPath}.${process.pid}`;
    try {
      writeFileSync(partial, Buffer.concat([this.headerFor(code), code]));
      renameSync(partial, this.storedPath);
    } catch {
      // A full disk costs only time.
    }
    return script;
  }

  private headerFor(code: Buffer): Buffer {
    return Buffer.from(Uint32Array.of(checksum(this.source), checksum(code)).buffer);
  }
}

/** Runs a bundle, from its compiled form if that is stored. The first start of a new build stores that of each. */
export function runBundle(name: keyof typeof BUNDLES): void {
  const path = installedPath(BUNDLES[name]);
  const folder = compiledFolder();
  if (!folder) return void load(path);
  const bundle = new Bundle(path, folder);
  const code = bundle.storedCode();
  const isNew = !code && isMainThread;
  if (isNew) new Bundle(installedPath(BUNDLES.tasks), folder).compileAndStore();
  const script = isNew ? bundle.compileAndStore() : bundle.compile(code);
  script.runInThisContext()(load, path, dirname(path));
}
