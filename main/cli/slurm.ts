import { InputError } from '../../solver/base/errors';
import { VERSION } from '../services/installation';
import { beginStudy } from '../services/studies/begin';
import { collectStudy, reportOf } from '../services/studies/collect';
import { reduceSharedParts } from '../services/studies/shared-parts';
import * as slurm from '../services/studies/slurm';
import { StudyFolder } from '../services/studies/study-folder';
import { Sweep } from '../services/studies/sweep';
import { JSON_OPTION, choiceOption, countOption, defineCommand, type Command } from './command';
import { STUDY_OPTIONS, describeCounts, planFromOptions, printReport } from './study-options';
import { printResult, showProgress } from './terminal';

const submit = defineCommand({
  argument: 'MODEL',
  options: {
    ...STUDY_OPTIONS,
    tasks: { value: 'N', help: `The most tasks in the array (${slurm.DEFAULT_TASKS}); they share the cases` },
    sbatch: { value: 'OPTION', multiple: true, help: 'Passed on, as in --sbatch=--time=30; may be repeated' },
    ...JSON_OPTION,
  },
  run(path, options) {
    const { out, sbatch = [], json } = options;
    const most = options.tasks === undefined ? slurm.DEFAULT_TASKS : countOption('tasks', options.tasks, 1, 100_000);
    slurm.checkSbatchOptions(sbatch);
    if (slurm.activeTasks(out).length > 0)
      throw new InputError('Slurm is still at work on this study. Wait for it, or cancel it.', { file: out });
    const { study, pending } = beginStudy(out, planFromOptions(path, options), options);
    if (pending.length === 0) return printResult(json, { jobs: [], tasks: 0, cases: 0 }, 'No case is left to run.');
    const { jobs, tasks } = slurm.submitJobs(study, pending, most, sbatch);
    const text = `Submitted ${pending.length} cases in ${tasks.length} tasks, as job ${jobs.at(-1)}.`;
    printResult(json, { jobs, tasks: tasks.length, cases: pending.length }, text);
  },
});

const status = defineCommand({
  argument: 'DIR',
  options: JSON_OPTION,
  run(path, { json }) {
    const study = StudyFolder.open(path);
    // Slurm is asked first: a task that ends between the two is then counted as done, and never as lost.
    const tasks: Record<string, number> = {};
    const active = slurm.activeTasks(path);
    for (const { state } of active) tasks[state] = (tasks[state] ?? 0) + 1;
    const { counts } = reportOf(study);
    const states = Object.entries(tasks).map(([state, count]) => `${count} ${state}`);
    const idle = counts.pending > 0 ? 'none. See the logs in its folder "slurm", and submit again to resume' : 'none';
    const text = `${describeCounts(counts)}. Tasks in Slurm: ${states.join(', ') || idle}.`;
    printResult(json, { counts, tasks, active: active.length > 0 }, text);
  },
});

const cancel = defineCommand({
  argument: 'DIR',
  options: JSON_OPTION,
  run(path, { json }) {
    const cancelled = slurm.cancelJobs(StudyFolder.open(path).path);
    printResult(json, { cancelled }, `Cancelled ${cancelled} tasks. The cases that are done are kept.`);
  },
});

const collect = defineCommand({
  argument: 'DIR',
  options: JSON_OPTION,
  run: (path, { json }) => printReport(collectStudy(StudyFolder.open(path)), path, json),
});

/** What the job script calls on a node. */
const work = defineCommand({
  argument: 'DIR',
  options: {
    stage: { value: 'STAGE', required: true, help: 'parts or cases' },
    task: { value: 'N', required: true, help: 'The index in the array' },
  },
  async run(path, { stage, task }) {
    const study = StudyFolder.open(path);
    const { casesFolder, tasks = [] } = slurm.submissionIn(path) ?? {};
    if (casesFolder !== study.casesFolder) throw new InputError('The study has been started afresh.', { file: path });
    if (study.plan.program !== VERSION)
      throw new InputError(`The study was submitted by Limber ${study.plan.program}.`);
    if (choiceOption('stage', stage, ['parts', 'cases']) === 'parts')
      return reduceSharedParts(study.plan, tasks.flat(), showProgress);
    const pending = tasks[countOption('task', task, 0, tasks.length - 1)].filter((index) => !study.record(index));
    const cores = Number(process.env.SLURM_CPUS_PER_TASK) || 1;
    await new Sweep(study, pending, () => undefined, cores).run();
  },
});

const ACTIONS: Record<string, Command> = { submit, status, cancel, collect, work };
const USAGE = `Usage: limber slurm ACTION [options]

  submit MODEL --out DIR  Run the cases that are not done, as a job array
  status DIR              Count the cases and the tasks
  cancel DIR              End the tasks, keeping the cases that are done
  collect DIR             Write the table, the envelopes and the summary

limber slurm ACTION --help lists an action's options.`;

export const command: Command = async (name, [action = '', ...args]) => {
  if (action === '--help' || action === '-h') return console.log(USAGE);
  if (!Object.hasOwn(ACTIONS, action)) throw new InputError(`There is no action "${action}".\n\n${USAGE}`);
  await ACTIONS[action](`${name} ${action}`, args);
};
