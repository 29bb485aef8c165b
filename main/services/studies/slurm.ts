import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { z } from 'zod';
import { feParts } from '../../../solver/analysis/inputs/part';
import { InputError } from '../../../solver/base/errors';
import { readJson, writeAtomically } from '../disk';
import { installedPath } from '../installation';
import type { StudyFolder } from './study-folder';

/** Slurm's default limit on the size of an array is 1001. */
export const DEFAULT_TASKS = 1000;

const [SUBMISSION, SCRIPT] = ['slurm/jobs.json', 'slurm/job.sh'];

/** No path or name is written into the script: they arrive as its arguments, and so stay text. */
const SCRIPT_TEXT = `#!/bin/sh
# Arguments: Node, Limber, the folder of the study, and "parts" or "cases".
LIMBER_CACHE="$3/cache" exec "$1" "$2" slurm work "$3" --stage "$4" --task "\${SLURM_ARRAY_TASK_ID:-0}"
`;

/** Limber sets these itself; the last three would send the job elsewhere, or hold up the submission. */
const OWN_OPTIONS = /^--(arr|chd|dep|job-n|wrap|clusters?(=|$)|wait$|test-only)/;

const submissionSchema = z.object({
  casesFolder: z.string(),
  /** Slurm uses its ids again, so the name tells our jobs from later ones. */
  name: z.string().regex(/^limber-[0-9a-f]{8}$/),
  jobs: z.array(z.string().regex(/^\d+$/)),
  /** The cases of each task of the array. */
  tasks: z.array(z.array(z.number().int().nonnegative())),
});
export type Submission = z.infer<typeof submissionSchema>;

function slurm(program: string, args: string[], cwd?: string): string {
  const { error, status, stdout, stderr } = spawnSync(program, args, { cwd, encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (error)
    throw new InputError(`${program} cannot be run: ${error.message}. Use a machine that has Slurm's commands.`);
  if (status !== 0) throw new InputError(`${program} failed: ${stderr.trim()}`);
  return stdout;
}

export function submissionIn(path: string): Submission | undefined {
  return submissionSchema.safeParse(readJson(join(path, SUBMISSION))).data;
}

/** The id of the job and the state of each of its tasks that Slurm has yet to end. */
export function activeTasks(path: string): { job: string; state: string }[] {
  const submission = submissionIn(path);
  if (!submission) return [];
  const listing = slurm('squeue', ['--noheader', '--array', `--name=${submission.name}`, '--format=%F %T']);
  const tasks = listing.split('\n').map((line) => line.trim().split(' '));
  return tasks
    .filter(([job]) => submission.jobs.includes(job))
    .map(([job, state]) => ({ job, state: state.toLowerCase() }));
}

export function cancelJobs(path: string): number {
  const tasks = activeTasks(path);
  // The newest first, so that the end of the reduction releases no case.
  const jobs = [...new Set(tasks.map(({ job }) => job))].sort((a, b) => Number(b) - Number(a));
  if (jobs.length > 0) slurm('scancel', jobs);
  return tasks.length;
}

export function checkSbatchOptions(options: string[]): void {
  for (const option of options) {
    if (!/^--[a-z][a-z-]*(=|$)/.test(option))
      throw new InputError(`--sbatch takes one long option of sbatch, as in --sbatch=--time=30, not "${option}".`);
    if (OWN_OPTIONS.test(option)) throw new InputError(`The option ${option} of sbatch cannot be used in a study.`);
  }
}

/** An array job for the cases, after one job for the parts that they share. Gives the ids of the jobs. */
export function submitJobs(study: StudyFolder, pending: number[], mostTasks: number, options: string[]): Submission {
  const { path, casesFolder, plan } = study;
  const tasks = Array.from({ length: Math.min(mostTasks, pending.length) }, (): number[] => []);
  pending.forEach((index, at) => tasks[at % tasks.length].push(index));
  const submission: Submission = { casesFolder, name: casesFolder.replace('cases', 'limber'), jobs: [], tasks };
  const save = (): void => writeAtomically(join(path, SUBMISSION), JSON.stringify(submission));
  const submit = (stage: string, own: string[]): void => {
    const script = [SCRIPT, process.execPath, installedPath('dist/limber.cjs'), path, stage];
    const answer = slurm(
      'sbatch',
      ['--parsable', `--job-name=${submission.name}`, ...own, ...options, ...script],
      path,
    );
    const job = /^\d+(?=(;.*)?$)/m.exec(answer)?.[0];
    if (job === undefined) throw new InputError(`sbatch gave no job id, but "${answer.trim()}".`);
    submission.jobs.push(job);
    save();
  };
  writeAtomically(join(path, SCRIPT), SCRIPT_TEXT);
  save();
  try {
    if (feParts(plan.project).length > 0) submit('parts', ['--output=slurm/%j.log']);
    const after = submission.jobs.map((job) => `--dependency=afterany:${job}`);
    submit('cases', [`--array=0-${tasks.length - 1}`, '--output=slurm/%A_%a.log', ...after]);
  } catch (error) {
    if (submission.jobs.length > 0) cancelJobs(path);
    throw error;
  }
  return submission;
}
