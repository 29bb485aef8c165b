import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../solver/base/errors';
import { importFedem } from '../../solver/formats/fedem-model/import';
import { findFile, folderOf, joinPath, memoryFiles } from '../../solver/formats/files';
import { readProject } from '../../solver/formats/project';
import { findColumn, readTable } from '../../solver/formats/table';
import { decodeText } from '../../solver/formats/text';
import { modelText } from './fedem-model/models';
import { binaryGmsh, read, SAMPLES, STEEL } from './meshes';

const utf8 = (text) => Uint8Array.from(Buffer.from(text));
const ENCODINGS = {
  'UTF-8 with a mark': (text) => utf8(`\uFEFF${text}`),
  'UTF-16 with a mark': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'big-endian UTF-16 without one': (text) => Buffer.from(text, 'utf16le').swap16(),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
  'CR LF and Ctrl-Z': (text) => utf8(`${text.replaceAll('\n', '\r\n')}\x1a`),
  'CR alone': (text) => utf8(text.replaceAll('\n', '\r')),
  'trailing blanks': (text) => utf8(text.replaceAll('\n', ' \t\n')),
};

describe.each(Object.entries(SAMPLES))('%s', (name, text) => {
  const options = { material: STEEL };
  it.each(Object.entries(ENCODINGS))('reads the same in %s', (_, encode) => {
    const mesh = read(name, encode(text), options);
    const notes = mesh.notes.filter(({ message }) => !message.includes('Windows-1252'));
    expect({ ...mesh, notes }).toEqual(read(name, text, options));
  });

  it('is known by its content', () => {
    expect(read('mesh.dat', text, options).elements).toEqual(read(name, text, options).elements);
  });
});

it('decodes the characters in which Windows-1252 differs from Latin-1', () => {
  expect(decodeText(Uint8Array.of(0x80, 0x96, 0xe6), 'a', [])).toBe('€–æ');
});

describe('a legacy code page', () => {
  /** ASCII text, with these bytes in place of each @. */
  const holding = (text, hex) =>
    Buffer.from(text.replaceAll('@', Buffer.from(hex, 'hex').toString('latin1')), 'latin1');
  const doubt = (line) => ({ severity: 'note', line, message: expect.stringMatching(/Windows-1252.*as UTF-8/) });
  const project = '{"format": "limber", "version": 1,\n"units": {"length": "m", "mass": "kg"}, "name": "@"}';

  it.each([
    ['Windows-1250', 'b3eab3'],
    ['Windows-1251', 'd1e8ebe0'],
    ['Shift-JIS', '97cd'],
    ['DOS 850', '736b91726d'],
  ])('is pointed out wherever it spells a name: %s', (_, name) => {
    const notes = [];
    readProject(holding(project, name), 'a.limber', notes);
    expect(notes).toMatchObject([doubt(2)]);
    const model = holding(modelText([], { mechanism: { DESCR: '"@"' } }), name);
    expect(importFedem('a.fmm', memoryFiles({ 'a.fmm': model })).notes[0]).toMatchObject(doubt(expect.any(Number)));
    const mesh = SAMPLES['part.inp'].replace('Træskærm', '').replaceAll('skærm', '@');
    expect(read('a.inp', holding(mesh, name)).notes.at(-1)).toMatchObject(doubt(10));
    const table = readTable(holding('time,@\n0,1.5\n', name), 'a.csv');
    expect(table.notes).toMatchObject([doubt(1)]);
    expect(() => findColumn(table, 'Сила')).toThrow(/no column.*\n.*Windows-1252/);
  });

  it('is named as a cause when it spoils a quote or a path', () => {
    // This Shift-JIS character ends in the byte of a backslash.
    expect(() => readProject(holding(project, '955c'), 'a.limber')).toThrow(/Windows-1252/);
    expect(() => read('a.bdf', holding("INCLUDE '@.bdf'", 'd1e8ebe0'), {}, { 'Сила.bdf': '' })).toThrow(
      /not found.*\n.*Windows-1252. That gives "Ñèëà.bdf"/,
    );
  });

  it('is passed over in the comments of a mesh', () => {
    const mesh = SAMPLES['part.inp'].replace('Træskærm', '@').replaceAll('skærm', 'screen');
    expect(read('a.inp', holding(mesh, 'd1e8ebe0')).notes).toEqual(read('a.inp', mesh).notes);
  });

  it('is told from a stray byte in UTF-8', () => {
    const bytes = Buffer.concat([utf8('# Træskærm\ntime,a'), Buffer.of(0xb5), utf8('m\n0,1.5\n')]);
    expect(readTable(bytes, 'a.csv').notes).toMatchObject([
      { line: 2, message: expect.stringContaining('"a\uFFFDm"') },
    ]);
  });
});

it('finds a path written on another system', () => {
  const files = memoryFiles({ '/work/Mes pièces/Bras.ftl': '' });
  expect(findFile(files, joinPath('/work/models', '..\\MES PIE\u0300CES\\bras.FTL'))?.path).toBe(
    '/work/Mes pièces/Bras.ftl',
  );
  expect(findFile(files, '/work/bras.ftl')).toBeUndefined();
  expect(['a', 'a/b', '/a', 'C:\\a', '../a'].map(folderOf)).toEqual(['.', 'a', '/', 'C:/', '..']);
});

const JUNK = [
  '',
  'NaN',
  '1e999',
  '1e308',
  '-1',
  '0',
  '1',
  '2',
  '7',
  '0.',
  '.5',
  '99999999999',
  'THRU',
  '__proto__',
  'constructor',
  ...'\n ,{}"*+$=\t\0',
];

/** Truncations, and tokens replaced by junk. */
function damaged(bytes) {
  const tokens = Buffer.from(bytes)
    .toString('latin1')
    .match(/[\w.]+|[^]/g);
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat(tokens.length - 1)), fc.constantFrom(...JUNK, '\xff')), {
    minLength: 1,
    maxLength: 3,
  });
  return fc.oneof(
    { weight: 1, arbitrary: fc.noBias(fc.nat(bytes.length)).map((length) => bytes.subarray(0, length)) },
    {
      weight: 6,
      arbitrary: edits.map((list) =>
        Buffer.from(list.reduce((all, [at, junk]) => all.with(at, junk), tokens).join(''), 'latin1'),
      ),
    },
  );
}

function expectResultOrLocatedError(name, bytes, parse) {
  const check = (content) => {
    try {
      parse(content);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.problems[0].file).toBe(name);
      expect(error.message).not.toMatch(/undefined/);
    }
  };
  fc.assert(fc.property(damaged(bytes), check), {
    seed: 11,
    numRuns: Number(process.env.FUZZ_RUNS ?? 500),
    endOnFailure: true,
  });
}

describe('damaged files', { timeout: 600_000 }, () => {
  const meshes = [
    ...Object.entries(SAMPLES).map(([name, text]) => [name, utf8(text)]),
    ...['old.msh', 'new.msh'].map((name) => [name, binaryGmsh(name)]),
  ];
  it.each(meshes)('%s gives finite numbers or a located error', (name, bytes) => {
    expectResultOrLocatedError(name, bytes, (content) => {
      const { coordinates, elements, constraints, supports, loadCases } = read(name, content, { material: STEEL });
      expect(JSON.stringify([[...coordinates], elements, constraints, supports, loadCases])).not.toContain('null');
    });
  });

  it('a table gives values or a located error', () => {
    const bytes = utf8('Rig 7\n"time";force\ns;N\n0;1,5\n0,5;2\n# pause\n1;1.200,5\n');
    expectResultOrLocatedError('a.csv', bytes, (content) => readTable(content, 'a.csv'));
  });
});

describe('limits', () => {
  const chain = (count, body) => Object.fromEntries(Array.from({ length: count }, (_, at) => [`${at}`, body(at + 1)]));

  it('refuses includes that nest too deep or multiply', () => {
    expect(() =>
      read(
        'a.bdf',
        'INCLUDE 0',
        {},
        chain(40, (next) => `INCLUDE ${next}`),
      ),
    ).toThrow(/deeper than the limit of 32/);
    const doubling = { ...chain(30, (next) => `*INCLUDE,INPUT=${next}\n`.repeat(2)), 30: '' };
    expect(() => read('a.inp', '*INCLUDE,INPUT=0', {}, doubling)).toThrow(/limit of 10000 files/);
  });

  it('walks a huge range by the nodes that exist', () => {
    const text = SAMPLES['part.inp'].replace('1, 3, 1', '1, 2000000000000, 2');
    expect(read('a.inp', text).nodeSets.get('I.BASE')).toEqual([0, 2, 4]);
  });
});
