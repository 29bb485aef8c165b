// What `import ... from 'limber'` gives. Every name here is a promise: docs/api.md describes it, and a test pins it.
// The declarations are made from this file alone, so each export states its types in full.

import { dirname, resolve } from 'node:path';
import { runnableProject } from '../solver/analysis/inputs/project';
import { Stepper } from '../solver/analysis/stepping/stepper';
import { parseProject, writeProject } from '../solver/formats/project';
import { InputError, type Problem, type Project, type ProjectInput, type Quantity } from '../solver/index';
import { withDerivedValues } from '../solver/analysis/inputs/shape-mass';
import { applyParameters } from '../solver/model/apply-parameters';
import { quantitySchema } from '../solver/model/fields';
import { quantityReader } from '../solver/model/quantities';
import { Columns } from '../solver/model/result-layout';
import { writeAtomically } from './services/disk';
import { inspectModel } from './services/inspection';
import { readModelFile } from './services/model-file';
import { rebased } from './services/project-paths';
import { RunReader } from './services/results/run-reader';
import { RUN_FOLDER, refuseRunning } from './services/results/run-record';
import { beginRun } from './services/results/run-writer';
import { prepareRun } from './services/run-inputs';
import { simulate } from './services/simulation';

export * from '../solver/index';

export interface Model {
  /** Plain data, as in a .limber file. Edit it in place: it is checked whenever it is used. */
  project: Project;
  /** Where the project's relative paths start. */
  folder: string;
  /** What the import of a Fedem model changed or left out. */
  notes: Problem[];
}

export interface RunOptions {
  /** Other values for parameters, by name. The model is left as it is. */
  parameters?: Record<string, number>;
}

export interface Results {
  state: 'running' | 'finished' | 'failed' | 'cancelled' | 'interrupted';
  problems: Problem[];
  /** The time of each row; in a static run its load factor, and in a frequency sweep its frequency. */
  time: Float64Array;
  /** A value for each row, NaN where it has none. In a frequency sweep, the amplitude. */
  read(quantity: Quantity): Float64Array;
  /** Of a frequency sweep, in radians. */
  readPhases(quantity: Quantity): Float64Array;
  /** The natural frequencies in Hz, at each time at which they were solved. */
  modes(): { time: number; frequencies: number[] }[];
}

export interface Simulation {
  readonly time: number;
  /** The warnings and notes so far. */
  readonly problems: readonly Problem[];
  /** Holds a function, sensor or control block at a value from now on. `undefined` gives it back its own. */
  setInput(id: string, value: number | undefined): void;
  /** Takes the model's steps up to exactly this time, which may lie past its end time. */
  advanceTo(time: number): void;
  /** Its value at the end of the last step. */
  read(quantity: Quantity): number;
}

function checked({ project, folder }: Model, { parameters }: RunOptions = {}): { project: Project; folder: string } {
  return { project: applyParameters(parseProject(project), parameters), folder: resolve(folder) };
}

/** A misspelt option would otherwise give another quantity in silence. */
function checkedQuantity(quantity: Quantity): Quantity {
  const { data, error } = quantitySchema.safeParse(quantity);
  if (data) return data;
  throw new InputError(`${JSON.stringify(quantity)} is no quantity. ${error.issues[0].message}.`);
}

/** Fills in the defaults of a project that is given as in a .limber file. */
export function createModel(project: ProjectInput, folder: string = '.'): Model {
  return { project: parseProject(project), folder: resolve(folder), notes: [] };
}

/** Reads a .limber project or imports a Fedem .fmm model. */
export function loadModel(path: string): Model {
  return readModelFile(path);
}

/** Writes a .limber project, whose paths lead to the same meshes and tables. */
export function saveModel(model: Model, path: string): void {
  writeAtomically(path, writeProject(rebased(parseProject(model.project), model.folder, dirname(resolve(path)))));
}

/** The errors, warnings and notes of a model, as `limber check` gives them. */
export function checkModel(model: Model): Problem[] {
  try {
    return inspectModel(checked(model)).problems;
  } catch (error) {
    if (error instanceof InputError) return [...error.problems];
    throw error;
  }
}

/** Runs the model's analysis in the calling thread. It replaces the stored run in the folder `out`. */
export async function runModel(model: Model, out: string, options?: RunOptions): Promise<Results> {
  const runnable = checked(model, options);
  runnableProject(runnable.project);
  refuseRunning(resolve(out, RUN_FOLDER));
  beginRun(resolve(out, RUN_FOLDER), runnable.project, runnable.folder);
  await simulate(resolve(out, RUN_FOLDER), runnable, { status: () => undefined });
  return readResults(out);
}

/** Opens the run that `runModel` or `limber run` stored in the folder `out`. */
export function readResults(out: string): Results {
  const reader = new RunReader(resolve(out, RUN_FOLDER));
  const { state, problems, rowCount, startedAt } = reader.summary();
  const project = withDerivedValues(reader.project());
  const columns = new Columns(reader.layout() ?? { axis: 'time', blocks: [] });
  const refuseReplaced = (): void => {
    if (reader.summary().startedAt !== startedAt)
      throw new InputError('A later run has replaced these results. Give each run a folder of its own.', { file: out });
  };
  const valuesOf = (given: Quantity): ReturnType<RunReader['quantities']> => {
    const quantity = checkedQuantity(given);
    refuseReplaced();
    // The stored run gives NaN for a quantity that it lacks, where this names the fault.
    if (rowCount > 0) quantityReader(project, quantity, (object, field) => columns.find(object, field));
    return reader.quantities([quantity], 0, rowCount);
  };
  return {
    state,
    problems,
    time: valuesOf({ quantity: 'time' }).values[0],
    read: (quantity) => valuesOf(quantity).values[0],
    readPhases(quantity) {
      const { phases } = valuesOf(quantity);
      if (!phases) throw new InputError('Only a frequency sweep has phases.');
      return phases[0];
    },
    modes() {
      refuseReplaced();
      return reader.modes().map(({ time, frequencies }) => ({ time, frequencies }));
    },
  };
}

/** Brings a dynamic or quasi-static model to its start time, with `inputs` already set. It stores nothing. */
export async function startSimulation(
  model: Model,
  options: RunOptions & { inputs?: Record<string, number> } = {},
): Promise<Simulation> {
  const problems: Problem[] = [];
  const problem = (found: Problem): void => void problems.push(found);
  const { project, inputs } = await prepareRun(checked(model, options), { progress: () => undefined, problem });
  const stepper = new Stepper(project, inputs, options.inputs ?? {}, problem);
  return {
    problems,
    get time() {
      return stepper.time;
    },
    setInput: (id, value) => stepper.setInput(id, value),
    advanceTo: (time) => stepper.advanceTo(time),
    read: (quantity) => stepper.read(checkedQuantity(quantity)),
  };
}
