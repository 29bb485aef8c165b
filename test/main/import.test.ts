import { mkdirSync, readFileSync, renameSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { block, curve, modelText, triad } from '../formats/fedem-model/models';
import { CANTILEVER_DEFLECTION, beamDeck } from '../model/projects';
import { useScratch } from './support';

const scratch = useScratch();
const { limber, path } = scratch;

/** Runs a Fedem model as it is, and again imported into another folder, after the two have been moved together. */
function curvesBothWays(): string[] {
  const succeed = (...args: string[]) => expect(limber(...args)).toMatchObject({ status: 0 });
  succeed('run', 'old/Kran på kai/my model.fmm', '--out', 'direct');
  succeed('import', 'old/Kran på kai/my model.fmm', '--out', 'old/nouveau modèle/é.limber');
  mkdirSync(path('moved'));
  renameSync(path('old'), path('moved/新 place'));
  succeed('run', 'moved/新 place/nouveau modèle/é.limber', '--out', 'imported');
  return ['direct', 'imported'].map((out) => readFileSync(path(out, 'curves.csv'), 'utf8'));
}

test('an imported model with control runs to the same curves', () => {
  scratch.write(
    'old/Kran på kai/my model.fmm',
    readFileSync(resolve(__dirname, '../formats/fedem-model/crane.fmm'), 'utf8'),
  );
  const [direct, imported] = curvesBothWays();
  expect(imported).toBe(direct);
  expect(new Set(scratch.curves('direct').rows.map((row) => row[1])).size).toBeGreaterThan(10);
});

test('an imported model with a mesh does too, and a name that looks like a formula stays text', () => {
  const onArm = { OWNER_LINK: '1 FcPART' };
  const blocks = [
    block('PART', 1, { ORIGINAL_FE_FILE: '"bøyd arm.nas"' }),
    triad(1, [0, 0, 0], { ...onArm, DOF_STATUS: 'FIXED FIXED FIXED FIXED FIXED FIXED' }),
    triad(2, [1, 0, 0], { ...onArm, Z_TRANS_LOAD: 1 }),
    block('DOF_LOAD', 1, { VALUE: -10 }),
    curve(1, '=1+1, <b>', '2 FcTRIAD', ['Position matrix'], 'Position Z'),
  ];
  const settings = { mechanism: { GRAVITY: '0 0 0' }, analysis: { END_TIME: 0.02, INITIAL_EQL_ITERATIONS: true } };
  scratch.write('old/Kran på kai/my model.fmm', modelText(blocks, settings));
  scratch.write('old/Kran på kai/bøyd arm.nas', beamDeck());
  const [direct, imported] = curvesBothWays();
  expect(imported).toBe(direct);
  const { header, rows } = scratch.curves('direct');
  expect(header).toBe(`time,"'=1+1, <b>"`);
  expect(rows.at(-1)[1] / CANTILEVER_DEFLECTION).toBeCloseTo(1, 3);
});
