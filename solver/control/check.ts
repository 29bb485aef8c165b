import { AnalysisError, InputError, type Problem } from '../base/errors';
import type { Project } from '../model/project';
import { compileCircuit, listNames, type Circuit } from './compile';
import { SensorSource } from './sources';
import { Network } from './network';

/** The project with each table as a sensor: something whose value is not known before the run. */
function withoutTables(project: Project): Project {
  const tables = project.functions.filter(({ kind }) => kind === 'table');
  return {
    ...project,
    functions: project.functions.filter(({ kind }) => kind !== 'table'),
    sensors: [...project.sensors, ...tables.map(({ id, name }) => ({ id, name, measures: { quantity: 'table' } }))],
  };
}

function singularLoops(network: Network): Problem[] {
  return network.loops
    .filter((loop) => loop.isLinear && loop.isSingular())
    .map(({ elements }) => {
      const sources = elements.map(({ slot }) => network.circuit.sources[slot - 1]);
      const message =
        `The algebraic loop through ${listNames(sources)} has a gain of 1, so it has no single solution. ` +
        'Change a gain, or put a real pole or a delay in the loop.';
      return { severity: 'error', message, object: sources[0].object.id };
    });
}

function readsSensor({ elements, slots }: Circuit, id: string): boolean {
  const upstream = new Set([slots.get(id) ?? 0]);
  for (const slot of upstream) for (const input of elements[slot - 1]?.inputs ?? []) upstream.add(input);
  return [...upstream].some((slot) => elements[slot - 1] instanceof SensorSource);
}

/** A failure counts only if it does not rest on the made-up readings of the sensors. */
function failedStart(network: Network, time: number): Problem[] {
  try {
    network.start(time);
    return [];
  } catch (error) {
    if (!(error instanceof AnalysisError)) throw error;
    const { object = '' } = error.location;
    return readsSensor(network.circuit, object) ? [] : [{ severity: 'error', message: error.message, object }];
  }
}

/** What is wrong with the parameters, functions and control blocks, each on its object. It reads no files. */
export function checkSignals(project: Project): Problem[] {
  try {
    const network = new Network(compileCircuit(withoutTables(project), { tables: new Map(), measure: () => () => 0 }));
    const singular = singularLoops(network);
    return singular.length > 0 ? singular : failedStart(network, project.analysis.startTime);
  } catch (error) {
    if (error instanceof InputError) return [...error.problems];
    throw error;
  }
}
