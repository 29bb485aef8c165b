import fc from 'fast-check';
import { readFileSync, readdirSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeMessage, encodeMessage } from '../../main/api/wire';
import { writeAtomically } from '../../main/services/disk';
import { RowReader, RowWriter } from '../../main/services/results/row-file';
import { RunReader } from '../../main/services/results/run-reader';
import { RunWriter, beginRun } from '../../main/services/results/run-writer';
import { OSCILLATOR, projectOf } from '../model/projects';
import { useScratch } from './support';

const scratch = useScratch();

function writeRows(width: number, batches: number[]) {
  const writer = new RowWriter(scratch.path('rows'), width);
  let row = 0;
  for (const batch of batches) {
    for (const end = row + batch; row < end; row++)
      writer.append(new Float64Array(width).map((_, column) => row * 1e6 + column));
    writer.flush();
  }
  writer.close();
  return new RowReader(scratch.path('rows'), width);
}

test('a message keeps its typed arrays and the numbers that JSON lacks', () => {
  const value = {
    a: [NaN, -Infinity, 'é'],
    b: Uint8Array.of(1, 2, 3),
    c: Float64Array.of(9, 1.5, NaN).subarray(1),
    d: null,
  };
  expect(decodeMessage(Buffer.from(encodeMessage(value)))).toEqual(value);
  expect(decodeMessage(encodeMessage(Buffer.from([7])))).toEqual(Uint8Array.of(7));
});

test('any rows and columns read back, however they were chunked', () => {
  const batches = fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 1, maxLength: 6 });
  const property = fc.property(
    fc.constantFrom(1, 7, 40_000),
    batches,
    fc.nat(),
    fc.integer({ min: 1, max: 9 }),
    (width, sizes, seed, stride) => {
      const reader = writeRows(width, sizes);
      const total = reader.rowCount();
      expect(total).toBe(sizes.reduce((a, b) => a + b));
      const [from, column] = [seed % total, seed % width];
      const expected = Array.from({ length: total - from }, (_, row) => (from + row) * 1e6 + column);
      expect([...reader.columns([column], from, total)[0]]).toEqual(expected);
      const strided = expected.filter((_, row) => row % stride === 0);
      const rows = reader.wholeRows(from, strided.length, stride, width);
      expect(strided.map((_, row) => rows[row * width + column])).toEqual(strided);
    },
  );
  fc.assert(property, { seed: 3, numRuns: 20 });
});

test('a file cut short loses only its last chunk', () => {
  const reader = writeRows(3, [4, 5]);
  truncateSync(scratch.path('rows'), statSync(scratch.path('rows')).size - 1);
  expect(reader.rowCount()).toBe(4);
  expect([...reader.columns([0], 0, 4)[0]]).toEqual([0, 1e6, 2e6, 3e6]);
});

test('a run gives derived quantities, modes and checkpoints, and refuses a newer format', () => {
  const folder = scratch.path('run');
  beginRun(folder, projectOf(OSCILLATOR), scratch.path());
  const writer = new RunWriter(folder);
  const blocks = [
    { object: '', fields: ['time'] },
    { object: 'bob', fields: ['position.x', 'position.y', 'position.z'] },
  ];
  const modes = { time: 0, frequencies: [2], row: Float64Array.of(0, 1, 0, 0), shapes: [Float64Array.of(0, 1, 0, 0)] };
  writer.start({ axis: 'time', blocks });
  writer.modes(modes);
  for (const time of [0, 1, 2]) {
    writer.row(Float64Array.of(time, 1 + 3 * time, 4 * time, 0));
    writer.checkpoint(time, Float64Array.of(10 * time));
  }
  writer.flush();
  writer.close('finished');

  const reader = new RunReader(folder);
  const { values } = reader.quantities(
    [
      { object: 'bob', quantity: 'displacement.magnitude' },
      { object: 'gone', quantity: 'value' },
    ],
    1,
  );
  expect(values.map((column) => [...column])).toEqual([
    [5, 10],
    [NaN, NaN],
  ]);
  expect(reader.modes()).toEqual([modes]);
  expect(reader.checkpoint(1.5)).toEqual({ time: 1, state: Float64Array.of(10) });
  expect(reader.project()).toEqual(projectOf(OSCILLATOR));
  writeFileSync(`${folder}/run.json`, '{"version": 2}');
  expect(() => new RunReader(folder)).toThrow(/newer Limber/);
});

test('a write that fails half way leaves the old file and no other', () => {
  const path = scratch.write('a.limber', 'old');
  const failing = Object.defineProperty([Buffer.from('new')], 1, {
    get() {
      throw Object.assign(new Error('no space'), { code: 'ENOSPC' });
    },
  });
  expect(() => writeAtomically(path, failing)).toThrow(/a.limber: It cannot be written: the disk is full/);
  expect(readFileSync(path, 'utf8')).toBe('old');
  expect(readdirSync(scratch.path())).toEqual(['a.limber']);
});
