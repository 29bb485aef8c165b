import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { bodeCsv, DEFAULT_SWEEP, MAX_BODE_POINTS } from '../../solver/analysis/linearise/bode';
import { plantJson, plantScript } from '../../solver/analysis/linearise/plant';
import { accessing, writeAtomically } from '../services/disk';
import { lineariseModel } from '../services/linearisation';
import { countOption, defineCommand, JSON_OPTION, numberOption, positiveOption } from './command';
import { modelFromOptions, SET_OPTION } from './model-options';
import { printMessage, printProblem, printResult, showProgress } from './terminal';

export const command = defineCommand({
  argument: 'MODEL',
  options: {
    input: { value: 'SOURCE', multiple: true, help: 'A function or block, by id or name; may be repeated' },
    output: { value: 'SOURCE', multiple: true, help: 'A sensor, by id or name; may be repeated' },
    time: { value: 'T', help: 'Run to this time first; otherwise linearise at the start' },
    out: { value: 'DIR', help: 'The folder for plant.json, plant.m and bode.csv' },
    from: { value: 'HZ', help: `The lowest frequency in bode.csv (${DEFAULT_SWEEP.from})` },
    to: { value: 'HZ', help: `The highest (${DEFAULT_SWEEP.to})` },
    points: { value: 'N', help: `How many frequencies (${DEFAULT_SWEEP.points})` },
    ...SET_OPTION,
    ...JSON_OPTION,
  },
  async run(path, { input: inputs = [], output: outputs = [], time, out, from, to, points, set, json }) {
    const { notes, ...model } = modelFromOptions(path, set);
    notes.forEach(printProblem);
    const request = { inputs, outputs, time: time === undefined ? undefined : numberOption('time', time) };
    const sweep = {
      from: positiveOption('from', from ?? `${DEFAULT_SWEEP.from}`),
      to: positiveOption('to', to ?? `${DEFAULT_SWEEP.to}`),
      points: countOption('points', points ?? `${DEFAULT_SWEEP.points}`, 2, MAX_BODE_POINTS),
    };
    const { plant, bode } = await lineariseModel({ model, request, sweep }, showProgress);
    plant.notes.forEach(printProblem);
    if (out !== undefined) {
      accessing('written', out, () => mkdirSync(out, { recursive: true }));
      const files = {
        'plant.json': plantJson(plant),
        'plant.m': plantScript(plant),
        'bode.csv': bodeCsv(bode),
      };
      for (const [name, text] of Object.entries(files)) writeAtomically(join(out, name), text);
      printMessage(`Wrote a plant of ${plant.states.length} states, and its Bode data, to ${out}.`);
    }
    if (json || out === undefined) printResult(json, plant, plantScript(plant).trimEnd());
  },
});
