import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { InputError, type Problem } from '../../../solver/base/errors';
import { readProject } from '../../../solver/formats/project';
import type { Peaks } from '../../../solver/post/study-outputs';
import { decodeMessage, encodeMessage } from '../../api/wire';
import { accessing, diskFiles, namesIn, readJson, relativePath, statOf, writeAtomically, type FileHash } from '../disk';
import type { StudyPlan } from './plan';

const STUDY_VERSION = 1;
const CASES_FOLDER = /^cases-[0-9a-f]{8}$/;

export const STUDY_FILES = {
  plan: 'study.json',
  cases: 'cases.csv',
  envelopes: 'envelopes.csv',
  summary: 'summary.json',
};

const headerSchema = z.looseObject({
  format: z.literal('limber-study'),
  version: z.literal(STUDY_VERSION),
  /** New at each fresh start, so that a straggler from before it cannot add a case. */
  casesFolder: z.string().regex(CASES_FOLDER),
  folder: z.string(),
  project: z.looseObject({}),
  cases: z.array(z.unknown()),
  outputs: z.array(z.unknown()),
});

export interface Histories {
  x: Float64Array;
  /** Of each output. */
  ys: Float64Array[];
}

export interface CaseRecord {
  state: 'finished' | 'failed';
  problems: Problem[];
  /** What the case read that the plan does not list: the files that its meshes include. */
  files: FileHash[];
  peaks?: Peaks[];
  /** The extent of its histories, and the size of their file. */
  span?: { first: number; last: number; count: number; bytes: number };
}

/**
 * The folder of a study. Each case has files of its own, which arrive whole and whose content depends on the plan
 * alone. So any number of threads and machines can work in it with no lock, and a kill loses only the cases under way.
 */
export class StudyFolder {
  private constructor(
    readonly path: string,
    readonly plan: StudyPlan,
    readonly casesFolder: string,
  ) {}

  static exists(path: string): boolean {
    return statOf(join(path, STUDY_FILES.plan)) !== undefined;
  }

  static open(path: string): StudyFolder {
    const file = join(path, STUDY_FILES.plan);
    const json = readJson(file) as { version?: unknown } | undefined;
    if (typeof json?.version === 'number' && json.version > STUDY_VERSION)
      throw new InputError(`This study has format version ${json.version}. Install a newer Limber.`, { file });
    const { data } = headerSchema.safeParse(json);
    if (!data) throw new InputError('This is not the plan of a study: it is missing or damaged.', { file });
    const project = readProject(Buffer.from(JSON.stringify(data.project)), file);
    const plan = { ...(data as unknown as StudyPlan), project, folder: resolve(path, data.folder) };
    return new StudyFolder(resolve(path), plan, data.casesFolder);
  }

  /** Keeps the cases in the subfolder `casesFolder`, and removes all other results. */
  static create(path: string, plan: StudyPlan, casesFolder = `cases-${randomUUID().slice(0, 8)}`): StudyFolder {
    const header = { format: 'limber-study', version: STUDY_VERSION, casesFolder };
    const isOurs = StudyFolder.exists(path);
    const stored = { ...header, ...plan, folder: relativePath(path, plan.folder) };
    const collected = [STUDY_FILES.cases, STUDY_FILES.envelopes, STUDY_FILES.summary];
    const taken = isOurs ? undefined : collected.find((name) => statOf(join(path, name)));
    if (taken)
      throw new InputError('The study would replace this file. Give a folder of its own.', { file: join(path, taken) });
    writeAtomically(join(path, STUDY_FILES.plan), `${JSON.stringify(stored)}\n`);
    const stale = namesIn(path).filter((name) => isOurs && CASES_FOLDER.test(name) && name !== casesFolder);
    accessing('written', path, () => {
      for (const name of [...stale, ...collected]) rmSync(join(path, name), { recursive: true, force: true });
    });
    return new StudyFolder(resolve(path), plan, casesFolder);
  }

  /** Undefined for a case that is still to be run, or whose files a power cut has cut short. */
  record(index: number): CaseRecord | undefined {
    const record = readJson(this.fileOf(index, 'json')) as CaseRecord | undefined;
    if (record?.state === 'failed') return record;
    return record?.span && statOf(this.fileOf(index, 'bin'))?.size === record.span.bytes ? record : undefined;
  }

  records(): (CaseRecord | undefined)[] {
    return this.plan.cases.map((_, index) => this.record(index));
  }

  histories(index: number): Histories {
    const file = this.fileOf(index, 'bin');
    const bytes = diskFiles.read(file);
    if (!bytes) throw new InputError('The case has lost its histories. Resume the study.', { file });
    return decodeMessage(bytes) as Histories;
  }

  /** The record goes last: it says that the case is done. */
  write(index: number, record: Omit<CaseRecord, 'span'>, histories?: Histories): void {
    let span: CaseRecord['span'];
    if (histories) {
      const [{ x }, bytes] = [histories, encodeMessage(histories)];
      writeAtomically(this.fileOf(index, 'bin'), [bytes], false);
      span = { first: x[0], last: x[x.length - 1], count: x.length, bytes: bytes.length };
    }
    writeAtomically(this.fileOf(index, 'json'), JSON.stringify({ ...record, span }), false);
  }

  forget(index: number): void {
    accessing('written', this.path, () => rmSync(this.fileOf(index, 'json'), { force: true }));
  }

  private fileOf(index: number, extension: string): string {
    return join(this.path, this.casesFolder, `${index + 1}.${extension}`);
  }
}
