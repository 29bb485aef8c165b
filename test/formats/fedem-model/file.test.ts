import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../solver/base/errors';
import { readProject, writeProject } from '../../../solver/formats/project';
import { at, block, engine, fileOf, ground, imported, importText, joint, refusal, triad } from './models';

const CRANE = readFileSync(new URL('crane.fmm', import.meta.url), 'utf8');
const lineOf = (text, part) => text.slice(0, text.indexOf(part)).split('\n').length;

describe('an R7 model', () => {
  const { project } = importText(CRANE);

  it('has readable ids, and names from its descriptions', () => {
    expect(project.triads.map(({ id, name }) => [id, name])).toEqual([
      ['triad-1', 'Søylefot'],
      ['triad-2', 'Triad 2'],
      ['triad-3', 'Hook; 40 kg {rated}'],
      ['triad-4', 'Triad 4'],
    ]);
    expect(project.springs[0]).toMatchObject({
      name: 'Stay',
      stiffness: 2e5,
      initialDeflection: 0.002,
      stiffnessDamping: 0.01,
    });
    expect(project.graphs[0].curves).toEqual([
      {
        id: 'curve-1',
        name: 'Angle in °',
        y: { object: 'revolute-joint-1', quantity: 'rz.position' },
        scale: 57.29578,
      },
    ]);
  });

  it('closes the control loop from sensor to joint load', () => {
    expect(project.sensors[0].measures).toEqual({ object: 'revolute-joint-1', quantity: 'rz.position' });
    const argumentsOf = (id) => project.functions.find((law) => law.id === id).arguments;
    expect(argumentsOf('function-1')).toEqual([project.sensors[0].id]);
    expect(project.blocks).toMatchObject([{ id: 'control-pi-2', gain: 900, integralTime: 4, inputs: ['function-1'] }]);
    expect(argumentsOf('function-2')).toEqual(['control-pi-2']);
    expect(project.joints[0].dofs).toEqual({ rz: { load: { source: 'function-2' } } });
  });

  it('is the same project after saving', () => {
    expect(readProject(Buffer.from(writeProject(project)), 'crane.limber')).toEqual(project);
  });

  it.each([
    ['Windows line ends', Buffer.from(CRANE.replaceAll('\n', '\r\n'))],
    ['old Mac line ends', Buffer.from(CRANE.replaceAll('\n', '\r'))],
    ['a byte-order mark', Buffer.from(`\uFEFF${CRANE}`)],
    ['UTF-16', Buffer.from(`\uFEFF${CRANE}`, 'utf16le')],
    ['Windows-1252', Buffer.from(CRANE, 'latin1')],
    ['lower-case keywords', Buffer.from(CRANE.replace(/^[A-Z_]+\b/gm, (word) => word.toLowerCase()))],
    ['tabs and comments', Buffer.from(CRANE.replaceAll(' = ', '\t=\t').replaceAll('}\n\n', '} ! done\n# next\n'))],
    ['Fortran exponents', Buffer.from(CRANE.replaceAll('e+1', 'D+1'))],
  ])('reads the same with %s', (_, bytes) => {
    expect(importText(bytes).project).toEqual(project);
  });
});

describe('a damaged file', () => {
  it.each([
    ['TIME_INCR = 0.02', 'TIME_INCR = 0,02', /"0,02" in TIME_INCR/],
    ['TUBE_DO = 0.1', 'TUBE_DO = nan', /not a finite number/],
    ['END_TIME = 2;', 'END_TIME = 2', /no closing semicolon/],
    ['TRIADS = 2 3', 'TRIADS = 2 9', /no such object/],
    ['Z_ROT_STATUS = FREE', 'Z_ROT_STATUS = LOOSE', /"LOOSE" in Z_ROT_STATUS/],
    ['GRAVITY = 0 0 -9.81', 'GRAVITY = 0 -9.81', /takes 3/],
  ])('is refused at its line: %s', (good, bad, message) => {
    const { problems } = refusal(() => importText(CRANE.replace(good, bad)));
    expect(problems).toMatchObject([
      { file: 'work/model.fmm', line: lineOf(CRANE, good), message: expect.stringMatching(message) },
    ]);
  });

  it('names the object whose value is impossible', () => {
    const { problems } = refusal(() => importText(CRANE.replace('TUBE_DI = 0.08', 'TUBE_DI = 0.2')));
    expect(problems[0]).toMatchObject({
      line: lineOf(CRANE, 'BEAM_PROPERTY'),
      message: expect.stringMatching(/Section 1 .*axialStiffness/),
    });
  });

  it('is refused wherever it is cut short', () => {
    for (let length = 0; length < CRANE.indexOf('END {'); length += 7) {
      expect(refusal(() => importText(CRANE.slice(0, length))).problems[0].line).toBeGreaterThan(0);
    }
  });

  it('imports, or ends in a located error, whatever word is changed', () => {
    const pieces = CRANE.split(/(\s+|;)/);
    const words = [
      '',
      '-1',
      '0',
      '1e308',
      '1e999',
      '99999999999',
      '2.5',
      '"',
      '{',
      '}',
      'aID:',
      'uID:',
      'constructor',
      '__proto__',
    ];
    const change = fc.tuple(fc.nat(pieces.length - 1), fc.constantFrom(...words, ...new Set(pieces)));
    const survives = (changes) => {
      const changed = [...pieces];
      for (const [index, word] of changes) changed[index] = word;
      try {
        return importText(changed.join('')).project.format === 'limber';
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return error.problems.every(({ file, line }) => file && line > 0);
      }
    };
    fc.assert(fc.property(fc.array(change, { minLength: 1, maxLength: 2 }), survives), { seed: 11, numRuns: 1500 });
  });

  it('refuses loops and endless chains of functions', () => {
    const link = (id, next) =>
      block('SENSOR', id, { MEASURED: `${next} FcENGINE` }) + block('ENGINE', id, { SENSOR: `${id} FcSIMPLE_SENSOR` });
    const user = triad(1, [0, 0, 0], { X_TRANS_LOAD: 1 }) + block('DOF_LOAD', 1, { ENGINE: 1 });
    expect(() => imported([user, link(1, 2), link(2, 1)])).toThrow(/depends on its own value/);
    const chain = Array.from({ length: 3000 }, (_, index) => link(index + 1, index + 2));
    expect(() => imported([user, ...chain])).toThrow(/limit of 100/);
  });

  it('refuses other files, old versions and doubled objects', () => {
    expect(() => importText('{"format": "limber"}')).toThrow(/not a Fedem model/);
    expect(() => imported([], { version: 'R5.1' })).toThrow(/R7 or later/);
    expect(() => importText(fileOf([triad(1, [0, 0, 0])]))).toThrow(/main file/);
    expect(() => imported([triad(1, [0, 0, 0]), triad(1, [1, 0, 0])])).toThrow(/also defined at line/);
  });
});

describe('what Limber lacks', () => {
  it('is listed in one error, each at its line', () => {
    const blocks = [
      block('TIRE', 1),
      block('HOVERCRAFT', 1),
      triad(1, [0, 0, 0], { DESCR: '"#DragTX 1 2 3"', MAGNETISM: 4 }),
      triad(2, [1, 0, 0], { X_TRANS_LOAD: 1 }),
      block('DOF_LOAD', 1, { ENGINE: 1 }),
      engine(1, 'USER_DEFINED', {}),
    ];
    const { problems } = refusal(() =>
      imported(blocks, { analysis: { SOLVER_ADD_OPTIONS: '"-saveStart -1 -alpha2 0.1"' } }),
    );
    const expected = [/tyre/, /HOVERCRAFT/, /MAGNETISM/, /#DragTX/, /-alpha2/, /User defined 1/];
    expect(problems.map(({ message }) => message)).toEqual(expected.map((text) => expect.stringMatching(text)));
    expect(new Set(problems.map(({ line }) => line)).size).toBe(6);
  });

  it('refuses the sea only when it acts on something', () => {
    const sea = `${block('SEA_STATE', 1)}END {`;
    expect(
      importText(CRANE.replace('END {', sea))
        .notes.map(({ message }) => message)
        .join(),
    ).toMatch(/Sea state 1 is left out/);
    expect(() => importText(CRANE.replace('END {', sea).replace('TYPE = PIPE', 'HYDRO_TOGGLE = true'))).toThrow(
      /hydrodynamics/,
    );
  });

  it('is dropped with a note where it has no effect', () => {
    const { project, notes } = imported([
      triad(1, [0, 0, 0], { DESCR: '"Pin #2 #NOTMassX"', MAGNETISM: 0 }),
      engine(1, 'USER_DEFINED', {}, { OUTPUT_SENSOR: false }),
    ]);
    expect(project.triads[0].name).toBe('Pin #2');
    expect(notes.map(({ message }) => message).join('\n')).toMatch(/#NOTMassX[^]*nothing in the project uses it/);
  });
});

describe('subassemblies', () => {
  const inner = { PARENT_ASSEMBLY: 'aID: 1 uID: 2 FcSUBASSEMBLY' };
  const outer = block('STRUCT_ASSEMBLY', 1, {
    DESCR: '"Arm"',
    COORDINATE_SYSTEM: at(10, 0, 0, 90),
    MODEL_FILE_NAME: '"Subs\\ARM é.fmm"',
  });

  it('place, group and number their objects, also from files of their own', () => {
    const file = fileOf([
      block('STRUCT_ASSEMBLY', 2, { PARENT_ASSEMBLY: '1 FcSUBASSEMBLY', COORDINATE_SYSTEM: at(1, 0, 0, 90) }),
      triad(1, [2, 0, 0], inner),
    ]);
    const blocks = [outer, ground(1, [8, 1, 0]), joint('BALL_JOINT', 1, 1, 'aID: 1 2 uID: 1')];
    const { project } = imported(blocks, { files: { 'work/subs/arm é.fmm': file } });
    expect(project.triads[0]).toMatchObject({
      id: 'triad-1.2.1',
      group: 'Arm/Struct assembly 1.2',
      position: [8, 1, 0],
    });
    expect(project.triads[0].orientation.x).toEqual([-1, 0, 0]);
    expect(project.joints[0]).toMatchObject({ base: 'triad-1', follower: 'triad-1.2.1' });
  });

  it('refuse a missing file, and one that includes itself', () => {
    expect(() => imported([outer])).toThrow(/needs the file/);
    expect(() => imported([block('SUBASSEMBLY', 1, { MODEL_FILE_NAME: '"model.fmm"' })])).toThrow(/already included/);
  });
});
