import { OSCILLATOR } from '../model/projects';

export const POSITION = { object: 'bob', quantity: 'displacement.x' };

/** The oscillator, with a study whose output is x = 0.1·cos(√(k/2)·t) − 0.1. */
export function oscillatorStudy(cases: object, study: object = {}, project: object = {}) {
  return {
    ...OSCILLATOR,
    studies: [{ id: 'study', cases, outputs: [{ name: 'x', y: POSITION }], ...study }],
    ...project,
  };
}

export function grid(...values: number[]) {
  return { kind: 'grid', parameters: [{ parameter: 'k', values }] };
}

/** A force on the oscillator from a file, and no inertia: x = force / k − 0.1. */
export const LOADED = {
  analysis: { kind: 'quasiStatic', endTime: 2, timeStep: 0.25 },
  functions: [{ kind: 'table', id: 'wind', name: 'Wind load', path: 'none.csv' }],
  loads: [{ kind: 'force', id: 'push', triad: 'bob', direction: [1, 0, 0], magnitude: { source: 'wind' } }],
};

/** Two cycles of the given range in two seconds. */
export function loadFile(range: number): string {
  return `time,force\n0,0\n0.5,${range}\n1,0\n1.5,${range}\n2,0\n`;
}
