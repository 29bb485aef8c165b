// Projects that are good JSON but make no sense. `FUZZ_RUNS=N` tries more of them.

import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { examplePath } from '../../main/services/examples';
import { runnableProject } from '../../solver/analysis/inputs/project';
import { inspectMechanism } from '../../solver/analysis/inspect';
import { runAnalysis } from '../../solver/analysis/run';
import { AnalysisError, CancelledError, InputError } from '../../solver/base/errors';
import { readProject } from '../../solver/formats/project';
import { inputsOf } from '../mechanism/support';
import { OSCILLATOR, projectOf } from '../model/projects';

const numRuns = Number(process.env.FUZZ_RUNS ?? 70);
const read = (text: string) => readProject(Buffer.from(text), 'a.limber');

/** Each value in the tree, as its holder and its key. */
function places(value) {
  if (typeof value !== 'object') return [];
  return Object.keys(value).flatMap((key) => [[value, key], ...places(value[key])]);
}

function spoilt(text: string, where: number, how: number): string {
  const project = JSON.parse(text);
  const all = places(project);
  const [holder, key] = all[where % all.length];
  const old = holder[key];
  const others = {
    number: [0, -old, 1e-300, 1e300, -1e300, 2 ** 31, 1e9 * old],
    string: [...all.filter(([, key]) => key === 'id').map(([object]) => object.id), '__proto__', 'constructor', 'time'],
    boolean: [!old],
    object: Array.isArray(old) ? [[], old.slice(1), [...old, ...old], old.toReversed(), old.map(() => old[0])] : [{}],
  }[typeof old];
  holder[key] = [undefined, ...others][how % (others.length + 1)];
  return JSON.stringify(project);
}

/** The first rows of a run, which must be numbers. */
function beginToRun(text: string) {
  const { project } = runnableProject(read(text));
  inspectMechanism(project, inputsOf());
  let rows = 0;
  runAnalysis(project, inputsOf(), {
    start: () => undefined,
    modes: () => undefined,
    problem: () => undefined,
    row(values) {
      expect(values.every(Number.isFinite), text).toBe(true);
      if (++rows === 3) throw new CancelledError();
    },
  });
}

test.each(['gear-train', 'valve-cam', 'tuned-absorber', 'inverted-pendulum'])(
  '%s with a value spoilt runs, or stops with a message for the user',
  (example) => {
    const text = readFileSync(examplePath(example), 'utf8');
    const property = fc.property(fc.noBias(fc.nat()), fc.noBias(fc.nat()), (where, how) => {
      try {
        beginToRun(spoilt(text, where, how));
      } catch (error) {
        if (![InputError, AnalysisError, CancelledError].some((kind) => error instanceof kind)) throw error;
      }
    });
    fc.assert(property, { seed: 11, numRuns, endOnFailure: true });
  },
);

test('a project that is cut short anywhere is refused', () => {
  const text = JSON.stringify(projectOf(OSCILLATOR));
  for (let length = 0; length < text.length; length++) expect(() => read(text.slice(0, length))).toThrow(InputError);
});

test('a stray byte spoils one character of a name, and no other', () => {
  const bytes = Buffer.from(JSON.stringify(projectOf({ name: 'Førsøk é ~' })));
  expect(readProject(bytes.with(bytes.indexOf('~'), 0xe9), 'a.limber').name).toBe('Førsøk é \uFFFD');
});

const formula = (expression: string) => ({ functions: [{ id: 'f', kind: 'expression', expression }] });

test.each([
  ['steps', { analysis: { timeStep: 1e-300 } }, /over 10⁹ steps/],
  ['start time', { analysis: { startTime: 1e17, endTime: 1e17 + 64 } }, /lost in the round-off/],
  ['vectors', { gravity: [1e300, 0, 0] }, /shorter than 1e50/],
  ['directions', { triads: [{ id: 't', position: [0, 0, 0], orientation: { z: [1e-300, 0, 0] } }] }, /direction/],
  ['load steps', { analysis: { loadSteps: 1e9 } }, /at most 100000/],
  ['modes', { analysis: { modes: { count: 2 ** 31 } } }, /at most 500/],
  ['samples', { blocks: [{ id: 'b', kind: 'sampleHold', period: 1e-300, inputs: ['time'] }] }, /100 million/],
  ['brackets', formula(`${'('.repeat(4000)}x${')'.repeat(4000)}`), /limit of 500/],
  ['powers', formula(`${'x^'.repeat(4000)}x`), /limit of 500/],
  ['nesting', { name: JSON.parse('['.repeat(99) + ']'.repeat(99)) }, /64/],
])('a project past the limit on its %s is told so', (_, more, message) => {
  expect(() => beginToRun(JSON.stringify({ ...projectOf(OSCILLATOR), ...more }))).toThrow(message);
});
