import { expect, it } from 'vitest';
import { scaleMesh } from '../../solver/fe/scale';
import { meshModes } from '../../solver/reduction/mesh-modes';
import { read } from '../formats/meshes';

const PART = `GRID,1,,,,,,123456\nGRID,2,,1.\nGRID,3,,1.,1.\nGRID,4,,0.,1.\nGRID,5,,2.,1.,1.\nGRID,6,,2.,2.,1.
MAT1,1,2.+9,,.3,1000.
CQUAD4,1,1,1,2,3,4,,.01\nPSHELL,1,1,.05,1,,1,,20.
CBEAM,2,2,3,5,0.,1.\n,,,0.,0.,.1\nPBEAML,2,1,,CHAN\n,.1,.2,.01,.01,3.
CONROD,3,2,5,1,1.-4,1.-7,,1.
CBUSH,4,4,5,6,0.,0.,1.\nPBUSH,4,K,1.+4,2.+4,3.+4,1.+3,2.+3,3.+3
CONM2,5,6,,5.,.1,.2\n,1.,,2.,,,3.
CELAS2,6,1.+4,4,3,3,5
MPC,1,2,3,1.,4,4,.3
FORCE,1,6,,2.,1.\nMOMENT,1,6,,3.,1.\nPLOAD2,1,4.,1\nGRAV,1,,5.,1.`;

it('keeps frequencies, and converts mass and loads, from SI to millimetres and tonnes', () => {
  const mesh = read('a.bdf', PART);
  const scaled = scaleMesh(mesh, { length: 1000, mass: 0.001 });
  const [before, after] = [meshModes(mesh, 10), meshModes(scaled, 10)];
  expect(after.mass / before.mass).toBeCloseTo(0.001, 12);
  expect(after.frequencies.map((value, at) => value / before.frequencies[at])).toEqual(
    Array(10).fill(expect.closeTo(1, 6)),
  );
  const [{ nodal, pressures, gravity }] = scaled.loadCases;
  expect([nodal[0].force[0], nodal[1].moment[0], pressures[0].values[0], gravity[0]]).toEqual([2, 3000, 4e-6, 5000]);
});
