import { join, resolve } from 'node:path';
import { z } from 'zod';
import { InputError, type Problem } from '../../../solver/base/errors';
import { isAlive, readJson, relativePath, writeAtomically, type FileHash } from '../disk';

export const RESULTS_VERSION = 1;

/** Within the folder given to --out. */
export const RUN_FOLDER = 'results';

/** The files in the folder of a run. */
export const RUN_FILES = {
  record: 'run.json',
  model: 'model.limber',
  layout: 'layout.json',
  rows: 'rows.bin',
  modes: 'modes.bin',
  checkpoints: 'checkpoints.bin',
  origin: 'origin.json',
};

const filesSchema = z.array(z.object({ path: z.string(), hash: z.string() }));

const recordSchema = z.object({
  format: z.literal('limber-results'),
  version: z.literal(RESULTS_VERSION),
  /** The version of Limber that made it. */
  program: z.string(),
  state: z.enum(['running', 'finished', 'failed', 'cancelled']),
  /** Of the process that ran it: without it, a run that is still "running" was interrupted. */
  pid: z.number(),
  /** Counts the runs kept with a project, from 1. */
  number: z.number().default(1),
  startedAt: z.number(),
  seconds: z.number(),
  problems: z.array(z.custom<Problem>()),
  /** The meshes and tables that it read, from the folder of the run. */
  inputs: filesSchema,
  /** For each FE part, the key of its reduction, and its files from the folder of its mesh. */
  parts: z.array(z.object({ id: z.string(), key: z.string().regex(/^[0-9a-f]{64}$/), files: filesSchema.optional() })),
});

export type RunRecord = z.infer<typeof recordSchema>;

export function readRecord(folder: string): RunRecord {
  const file = join(folder, RUN_FILES.record);
  const json = readJson(file) as { version?: unknown } | undefined;
  if (typeof json?.version === 'number' && json.version > RESULTS_VERSION) {
    throw new InputError(`These results have format version ${json.version}. Install a newer Limber.`, { file });
  }
  const { data } = recordSchema.safeParse(json);
  if (!data) throw new InputError('This is not the record of a run: it is missing or damaged.', { file });
  return data;
}

/** Two runs in one folder would mix their rows. */
export function refuseRunning(folder: string): void {
  const { data } = recordSchema.safeParse(readJson(join(folder, RUN_FILES.record)));
  if (data?.state !== 'running' || data.pid === process.pid || !isAlive(data.pid)) return;
  const advice = 'Give another folder, or delete this one if that run has ended.';
  throw new InputError(`Another run is writing here, as process ${data.pid}. ${advice}`, { file: folder });
}

export function writeRecord(folder: string, record: RunRecord): void {
  writeAtomically(join(folder, RUN_FILES.record), `${JSON.stringify(record, undefined, 2)}\n`, false);
}

export function rebasedHashes(files: FileHash[], from: string, to: string): FileHash[] {
  return files.map(({ path, hash }) => ({ path: relativePath(to, resolve(from, path)), hash }));
}
