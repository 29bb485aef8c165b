import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, relative, resolve } from 'node:path';
import { InputError } from '../../solver/base/errors';
import { normalizePath, type FileSource } from '../../solver/formats/files';

const REASONS: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EFBIG: 'it would pass the largest file size that is allowed here',
  EDQUOT: 'the disk quota is used up',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is not a folder',
  EEXIST: 'a part of its path is not a folder',
  ENOENT: 'it does not exist',
  EBUSY: 'another program has it open',
  ERR_FS_FILE_TOO_LARGE: 'it is larger than the limit of 2 GB',
};

/** Runs a file operation, and words its failure for the user. */
export function accessing<Value>(verb: 'read' | 'written', file: string, work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    throw new InputError(`It cannot be ${verb}: ${REASONS[code] ?? message}.`, { file });
  }
}

/** Undefined where nothing can be found at the path. */
export function statOf(path: string): fs.Stats | undefined {
  try {
    return fs.statSync(path);
  } catch {
    return undefined;
  }
}

export function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder);
  } catch {
    return [];
  }
}

/** Changes whenever the file does; empty where there is none. */
function stampOf(path: string): string {
  const stat = statOf(path);
  return stat ? `${stat.size} ${stat.mtimeMs} ${stat.ctimeMs}` : '';
}

export const diskFiles: FileSource = {
  read: (path) => (statOf(path)?.isFile() ? accessing('read', path, () => fs.readFileSync(path)) : undefined),
  list: namesIn,
};

/** Undefined where the file is missing or damaged. */
export function readJson(path: string): unknown {
  try {
    return JSON.parse(fs.readFileSync(path, 'utf8'));
  } catch {
    return undefined;
  }
}

export function hashOf(...parts: (string | Uint8Array)[]): string {
  // Loaded here, because it would add milliseconds to every start.
  const { createHash } = createRequire(process.execPath)('node:crypto') as typeof import('node:crypto');
  return parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest('hex');
}

const hashes = new Map<string, { stamp: string; hash: string }>();

/** Empty where there is no such file. An unchanged file is not read again. */
export function hashOfFile(path: string): string {
  const stamp = stampOf(path);
  const known = hashes.get(path);
  if (known?.stamp === stamp) return known.hash;
  const bytes = diskFiles.read(path);
  const hash = bytes ? hashOf(bytes) : '';
  hashes.set(path, { stamp, hash });
  return hash;
}

/** A file that some result was made from, by its path from some folder. */
export interface FileHash {
  path: string;
  hash: string;
}

export function areUnchanged(files: FileHash[], folder: string): boolean {
  return files.every(({ path, hash }) => hashOfFile(resolve(folder, path)) === hash);
}

/** The disk, noting what is read from it. */
export class RecordingFiles implements FileSource {
  private readonly hashes = new Map<string, string>();
  readonly list = namesIn;

  read(path: string): Uint8Array | undefined {
    const bytes = diskFiles.read(path);
    if (bytes) this.hashes.set(resolve(path), hashOf(bytes));
    return bytes;
  }

  filesRead(from: string): FileHash[] {
    return [...this.hashes].map(([path, hash]) => ({ path: relativePath(from, path), hash }));
  }
}

/** With forward slashes. It is absolute where `path` is on another drive. */
export function relativePath(from: string, path: string): string {
  return normalizePath(relative(from, path));
}

export function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length;)
    done += fs.writeSync(descriptor, bytes, done, Math.min(bytes.length - done, 2 ** 30));
}

/** Of the file that `writeAtomically` fills before it renames it. */
export const PARTIAL_NAME = /^\.[0-9a-f-]{36}\.partial$/;

function partialName(): string {
  return `.${Array.from({ length: 36 }, () => Math.floor(16 * Math.random()).toString(16)).join('')}.partial`;
}

/**
 * Replaces a file in one step, so that a kill or a full disk leaves the old one whole. With `durable`, it also
 * survives a power cut.
 */
export function writeAtomically(path: string, contents: string | Uint8Array[], durable = true): void {
  accessing('written', path, () => {
    const old = statOf(path);
    const target = old ? fs.realpathSync(path) : path;
    if (old) fs.accessSync(target, fs.constants.W_OK);
    else fs.mkdirSync(dirname(path), { recursive: true });
    const partial = resolve(dirname(target), partialName());
    try {
      const descriptor = fs.openSync(partial, 'wx', old?.mode);
      try {
        for (const bytes of typeof contents === 'string' ? [Buffer.from(contents)] : contents)
          writeAll(descriptor, bytes);
        if (durable) fs.fsyncSync(descriptor);
      } finally {
        fs.closeSync(descriptor);
      }
      fs.renameSync(partial, target);
    } catch (error) {
      fs.rmSync(partial, { force: true });
      throw error;
    }
  });
}

export function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
