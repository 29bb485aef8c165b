import type { RunInputs } from '../mechanism/compile/compile';
import { Recorder } from '../mechanism/recording';
import type { System } from '../mechanism/system';
import { analysisSchema, type Analysis } from '../model/analysis';
import type { Project } from '../model/project';
import { EnergyWatch } from './energy-watch';
import { Columns, type ResultLayout } from '../model/result-layout';
import { sweepFrequencies } from './vibration/frequency-sweep';
import { withChosenDerivatives } from './interaction';
import { isFrequencyResponse, LinearModel } from './vibration/linear-model';
import type { RunObserver } from './observer';
import { passesMultiple } from './stepping/schedule';
import { respondToSignals } from './vibration/signal-response';
import { Simulation } from './stepping/simulation';
import { systemModes } from './vibration/system-modes';

export type { RunInputs };

const CHECKPOINTS = 50;

/** The results of the present state, with its eigenmodes if they are due. */
function readRow(
  simulation: Simulation,
  recorder: Recorder,
  { modes }: Analysis,
  withModes: boolean,
  observer: RunObserver,
): Float64Array {
  if (!modes || !withModes) return recorder.read();
  const set = systemModes(simulation, recorder, modes, recorder.read().slice());
  observer.modes?.(set);
  return set.row;
}

function runSteps(
  simulation: Simulation,
  recorder: Recorder,
  analysis: Analysis,
  observer: RunObserver,
  isRestart: boolean,
  energy: EnergyWatch,
): void {
  const { start, end } = simulation.schedule;
  const { outputInterval, outputStart = start, modes, timeStep } = analysis;
  const stage = analysis.kind === 'static' ? 'Loading' : 'Solving';
  const firstOutput = analysis.kind === 'static' ? start : Math.max(start, outputStart);
  const slack = 1e-7 * Math.min(timeStep, 1);
  observer.start({ axis: analysis.kind === 'static' ? 'loadFactor' : 'time', blocks: recorder.blocks });
  const output = (withModes: boolean): void => {
    const row = readRow(simulation, recorder, analysis, withModes, observer);
    energy.row(row);
    observer.row(row);
  };
  if (!isRestart && firstOutput <= start) output(true);

  while (simulation.time < end - slack) {
    const before = simulation.time;
    simulation.advance();
    const { time } = simulation;
    const isLast = time >= end - slack;
    if (time >= firstOutput - slack) {
      const isFirst = before < firstOutput - slack;
      const withModes =
        isFirst ||
        (modes?.interval !== undefined && (isLast || passesMultiple(firstOutput, modes.interval, before, time)));
      if (withModes || isLast || !outputInterval || passesMultiple(firstOutput, outputInterval, before, time)) {
        output(withModes);
      }
    }
    if (observer.checkpoint && (isLast || passesMultiple(start, (end - start) / CHECKPOINTS, before, time))) {
      observer.checkpoint(time, simulation.save());
    }
    observer.progress?.(stage, (time - start) / (end - start));
  }
}

/** A linear response does not step the signals: functions of time are sampled, and control blocks have no value. */
function signalFiller(
  project: Project,
  { signals }: System,
  blocks: ResultLayout['blocks'],
  observer: RunObserver,
): RunObserver {
  const columns = new Columns({ axis: 'time', blocks });
  const ofTime = project.functions
    .map(({ id }) => ({ source: id }))
    .filter((signal) => !signals.dependsOnState(signal));
  const row: RunObserver['row'] = (values, phases) => {
    for (const signal of ofTime) values[columns.find(signal.source, 'value')] = signals.sample(signal, values[0]);
    for (const { id } of project.blocks) values[columns.find(id, 'value')] = NaN;
    observer.row(values, phases);
  };
  return { start: (layout) => observer.start(layout), row, progress: observer.progress };
}

function runFrequencyResponse(
  simulation: Simulation,
  recorder: Recorder,
  project: Project,
  observer: RunObserver,
): void {
  const { analysis } = project;
  for (const source of simulation.system.otherSources) {
    const message = `Only loads and motions marked "excites" are inputs of a frequency response. Those from '${source}' keep their first value.`;
    observer.problem?.({ severity: 'warning', object: source, message });
  }
  const settings = analysis.frequency ?? analysisSchema.shape.frequency.unwrap().parse({});
  const { blocks } = recorder;
  const isSweep = analysis.kind === 'frequencySweep';
  observer.start(
    isSweep
      ? { axis: 'frequency', blocks, about: Array.from(recorder.read(), (value) => value || 0) }
      : { axis: 'time', blocks },
  );
  const rest = readRow(simulation, recorder, analysis, true, observer).slice();
  const model = new LinearModel(simulation, settings.stressStiffening, 'dynamics');
  const withSignals = signalFiller(project, simulation.system, blocks, observer);
  if (isSweep) sweepFrequencies(model, recorder, settings, withSignals);
  else respondToSignals(model, recorder, analysis, settings, rest, withSignals);
}

/**
 * Runs the analysis that a checked project asks for. A failure throws an `AnalysisError`, after the rows up to it have
 * been delivered.
 */
export function runAnalysis(
  project: Project,
  inputs: RunInputs,
  observer: RunObserver,
  options: { restartFrom?: Float64Array } = {},
): void {
  const { analysis } = project;
  const isLinear = isFrequencyResponse(analysis);
  const chosen = withChosenDerivatives(project, inputs, (stage, fraction) => observer.progress?.(stage, fraction));
  const simulation = new Simulation(project, chosen, (problem) => observer.problem?.(problem));
  const recorder = new Recorder(project, simulation.system);
  for (const { drive } of simulation.system.excitations) drive.isMuted = isLinear;
  if (options.restartFrom) simulation.restore(options.restartFrom);
  else simulation.start();
  if (isLinear) return runFrequencyResponse(simulation, recorder, project, observer);
  const energy = new EnergyWatch(project, recorder.blocks);
  runSteps(simulation, recorder, analysis, observer, options.restartFrom !== undefined, energy);
  const { system, solver } = simulation;
  const drift = energy.warning(
    system.weightMoment,
    system.largestDiagonal(solver.values) * (1e3 * system.roundOff) ** 2,
  );
  if (drift) observer.problem?.(drift);
}
