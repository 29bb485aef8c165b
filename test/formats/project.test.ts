import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../solver/base/errors';
import { projectJsonSchema, readProject, writeProject } from '../../solver/formats/project';
import { OSCILLATOR, projectOf } from '../model/projects';

const project = projectOf({ ...OSCILLATOR, name: '=Føll "<b>"' });
const text = writeProject(project);
const read = (contents: string | Uint8Array) =>
  readProject(typeof contents === 'string' ? Buffer.from(contents) : contents, 'a.limber');
const lineOf = (piece: string) => text.slice(0, text.indexOf(piece)).split('\n').length;

test('a project survives writing, in any encoding and with any line ends', () => {
  expect(text).toContain('"position": [0, 0, 0]');
  const variants = [
    text,
    `\uFEFF${text.replaceAll('\n', '\r\n')}`,
    Buffer.from(`\uFEFF${text}`, 'utf16le'),
    Buffer.from(text, 'latin1'),
  ];
  for (const variant of variants) expect(read(variant)).toEqual(project);
});

test.each([
  ['"mass": 2', '"mass": -2', /Triad 'bob': "mass" must be at least 0/],
  ['"kind": "axial"', '"kind": "Axial"', /"kind" must be one of 'axial' \| 'global'/],
  ['"mass": 2', '"mas": 2', /Triad 'bob': "mas" is not a field/],
  ['"mass": 2', '"mass": 1e999', /must be a finite number/],
  ['"mass": 2', '"mass": NaN', /not valid JSON/],
  ['"mass": 2', '"mass": 2 "name": "x"', /a comma is missing/],
  ['"mass": 2', '"mass": 2, "mass": 3', /"mass" is given twice/],
  ['"freeLength": 0.9', '"scale": { "sorce": "time" }', /"scale.source" is missing/],
  ['"version": 1', '"version": 2, "novelty": true', /format version 2.*newer Limber/],
])('%s as %s is refused at its line', (from, to, message) => {
  const attempt = () => read(text.replace(from, to));
  expect(attempt).toThrow(message);
  expect(attempt).toThrow(`a.limber:${lineOf(from)}:`);
});

test('what is no project is refused', () => {
  expect(() => read('GRID,1,,0.,0.,0.')).toThrow('a mesh goes into a project as a part');
  for (const other of ['', 'null', '[]', '{"format": "other"}', '['.repeat(100_000)])
    expect(() => read(other)).toThrow(InputError);
});

test('a damaged file is read or refused, never anything else', () => {
  const damage = fc.constantFrom('', '"', '{', ']', 'null', '-', '\0', '[[]]', '1e400', ',');
  const property = fc.property(fc.nat(text.length), fc.nat(40), damage, (at, cut, insert) => {
    try {
      expect(read(text.slice(0, at) + insert + text.slice(at + cut)).format).toBe('limber');
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      expect((error as InputError).problems[0].file).toBe('a.limber');
    }
  });
  fc.assert(property, { seed: 2, numRuns: 500 });
});

test('the published JSON Schema is current: `npm run schema` rewrites it', async () => {
  await expect(projectJsonSchema()).toMatchFileSnapshot('../../resources/schema/limber.schema.json');
});
