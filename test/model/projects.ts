import { parseProject } from '../../solver/formats/project';
import type { Project } from '../../solver/model/project';

/** An SI project with the given lists and settings. */
export function projectOf(contents: object = {}): Project {
  return parseProject({ format: 'limber', version: 1, units: { length: 'm', mass: 'kg' }, ...contents });
}

export const STEEL = { id: 'steel', youngsModulus: 2.1e11, poissonsRatio: 0.3, density: 7850 };

/** A mass of 2 kg on a spring of 200 N/m, released 0.1 m from rest: x = 0.1·cos(10t) − 0.1. */
export const OSCILLATOR = {
  analysis: { endTime: 0.5, timeStep: 0.001, integrator: { kind: 'newmark' } },
  parameters: [{ id: 'k', name: 'k', value: 200 }],
  bindings: [{ object: 'spring', path: ['stiffness'], expression: 'k' }],
  triads: [
    { id: 'wall', position: [0, 0, 0], grounded: true },
    {
      id: 'bob',
      position: [1, 0, 0],
      mass: 2,
      dofs: Object.fromEntries(['ty', 'tz', 'rx', 'ry', 'rz'].map((dof) => [dof, { support: 'fixed' }])),
    },
  ],
  springs: [{ kind: 'axial', id: 'spring', start: 'wall', end: 'bob', stiffness: 200, freeLength: 0.9 }],
  graphs: [{ id: 'graph', curves: [{ id: 'x', name: 'x', y: { object: 'bob', quantity: 'displacement.x' } }] }],
};

/** A steel cantilever of 1 m, with a section of 20 mm by 20 mm and a tip load of 10 N, as an FE part. */
export function cantilever(mesh: object = { kind: 'bar', material: 'steel', length: 1, width: 0.02, height: 0.02 }) {
  return {
    analysis: { kind: 'static', loadSteps: 2 },
    materials: [STEEL],
    triads: [
      { id: 'root', position: [0, 0, 0], grounded: true },
      { id: 'tip', position: [1, 0, 0] },
    ],
    parts: [
      { kind: 'fe', id: 'arm', mesh, attachments: [{ triad: 'root' }, { triad: 'tip' }], reduction: { modes: 2 } },
    ],
    loads: [{ kind: 'force', id: 'weight', triad: 'tip', direction: [0, 0, -1], magnitude: 10 }],
    graphs: [{ id: 'graph', curves: [{ id: 'z', name: 'z', y: { object: 'tip', quantity: 'displacement.z' } }] }],
  };
}

export const CANTILEVER_DEFLECTION = -10 / (3 * 2.1e11 * (0.02 ** 4 / 12));

/** That cantilever in Nastran beam elements, in metres unless the unit is given in millimetres. */
export function beamDeck({ elements = 10, millimetres = false, material = true } = {}): string {
  const size = millimetres ? 1000 : 1;
  const real = (value: number) => value.toExponential(6);
  return [
    'BEGIN BULK',
    ...Array.from({ length: elements + 1 }, (_, n) => `GRID,${n + 1},,${real((size * n) / elements)},0.,0.`),
    ...Array.from({ length: elements }, (_, n) => `CBAR,${n + 1},1,${n + 1},${n + 2},0.,1.,0.`),
    `PBAR,1,1,${[4e-4 * size ** 2, (0.02 * size) ** 4 / 12, (0.02 * size) ** 4 / 12, 2.25e-8 * size ** 4].map(real)}`,
    material ? (millimetres ? 'MAT1,1,2.1E5,,0.3,7.85E-9' : 'MAT1,1,2.1E11,,0.3,7850.') : "INCLUDE 'material.inc'",
    'ENDDATA',
  ].join('\n');
}
