import { describe, expect, it } from 'vitest';
import { block, curve, imported, triad } from './models';

const PART = [block('PART', 1, { ORIGINAL_FE_FILE: '"plate.nas"' }), triad(1, [0, 0, 0], { OWNER_LINK: '1 FcPART' })];
const ROSETTE = {
  ROSETTE_LINK: 1,
  ROSETTE_TYPE: 'TRIPLE_GAGE_60',
  ANGLE: Math.PI / 2,
  ANGLE_ORIGIN: 'LINK_VECTOR',
  ANGLE_ORIGIN_VECTOR: '1 0 1',
  FE_E_MODULE: 2e11,
  FE_POISSONS_RATIO: 0.3,
  FE_THICKNESS: 0.01,
  NODE_1: 5,
  NODE_1_POSITION: '0 0 0',
  NODE_2: 6,
  NODE_2_POSITION: '3 0 0',
  NODE_3: 7,
  NODE_3_POSITION: '0 3 0',
};
const withMesh = (blocks) => imported([...PART, ...blocks], { files: { 'work/plate.nas': '' } });

describe('strain rosettes', () => {
  it('become gauges, with their curves and sensors', () => {
    const { project } = withMesh([
      block('STRAIN_ROSETTE', 1, ROSETTE),
      curve(1, 'Leg', '1 FcSTRAIN_ROSETTE', ['Gage 2', 'Gage strain']),
      curve(2, 'Peak', '1 FcSTRAIN_ROSETTE', ['Stress tensor'], 'Signed Abs Max'),
      block('SENSOR', 2, { MEASURED: '1 FcSTRAIN_ROSETTE' }),
      block('ENGINE', 1, { SENSOR: '2 FcSIMPLE_SENSOR', DOF: 19, ENTITY: 26, OUTPUT_SENSOR: true }),
    ]);
    expect(project.gauges[0]).toMatchObject({
      position: [1, 1, 0],
      direction: [expect.closeTo(0, 12), 1, 0],
      legs: 'delta',
      zeroAtStart: true,
      patch: { nodes: [5, 6, 7], height: 0.005, youngsModulus: 2e11, poissonsRatio: 0.3 },
    });
    expect(project.graphs[0].curves.map(({ y }) => y.quantity)).toEqual(['strain.leg2', 'stress.signedAbsMax']);
    expect(project.sensors[0].measures.quantity).toBe('stress.leg3');
  });

  it('are left out, with a note, where they span no area', () => {
    const { project, notes } = withMesh([block('STRAIN_ROSETTE', 1, { ...ROSETTE, NODE_3_POSITION: '1 0 0' })]);
    expect(project.gauges).toEqual([]);
    expect(notes.map(({ message }) => message)).toContainEqual(expect.stringContaining('span an area'));
  });
});
