// Brings any basis to boundary and internal modes (Wevers 2024, section 3.4). Every method's space holds the constraint
// modes, so they serve as the boundary modes of (96), and a rigid motion leaves the internal modes at zero. Equivalent
// methods then give the same superelement.

import type { Problem } from '../base/errors';
import { modeVectorCount, type Modes } from '../linalg/lowest-modes';
import type { Pencil } from '../linalg/pencil';
import { findRange } from '../linalg/pivoted';
import { congruent, factorGram, matrixProduct, symmetricPart, tabulate } from '../linalg/small-matrix';
import { symmetricEigensystem } from '../linalg/symmetric-eigen';
import type { Tall } from '../linalg/tall';
import { withInterfaceAtRest, type Basis } from './bases';
import { shortfallNotes, type Method } from './component';
import { projectOnModes } from './craig-bampton';
import { CHECKED_MODES } from './frequency-error';
import { AUTOMATIC, withComponentModes, type ComponentModes } from './normal-modes';
import { separateEnergies } from './rigid-motion';

/** What is left of a vector with less than this share of the energy of its DOFs moved one by one is round-off. */
const VANISHED = 1e-24;
/** An inverse eigenvalue below this share of the largest belongs to a motion without mass. */
const MASSLESS = 1e-14;
const RIGID_MODES = 6;

/** The lowest Ritz modes in the span of some independent vectors. */
function ritzModes(pencil: Pencil, vectors: Tall, most: number): Modes {
  const size = vectors.width;
  const [stiffness, mass] = pencil.workspace.scoped(() =>
    [pencil.stiffnessTimes(vectors), pencil.massTimes(vectors)].map((loads) =>
      symmetricPart(vectors.gram(loads), size),
    ),
  );
  const { inverse } = factorGram(stiffness, size, () => 0);
  const { values, vectors: rows } = symmetricEigensystem(congruent(mass, inverse, size, size), size);
  const inverses = values.filter((value) => value > MASSLESS * values[0]).slice(0, most);
  const count = inverses.length;
  const scaled = tabulate(size, count, (i, mode) => rows[mode * size + i] / Math.sqrt(inverses[mode]));
  return {
    eigenvalues: inverses.map((value) => 1 / value),
    shapes: pencil.combine(vectors, matrixProduct(inverse, scaled, size, size, count), count),
  };
}

/** What the basis holds besides the constraint modes, orthogonal in stiffness and mass. */
function internalModes({ component, statics, rigid, normal }: ComponentModes, basis: Tall, most: number): Modes {
  const { pencil } = component;
  const internal = withInterfaceAtRest(component, basis, statics.constraintModes);
  internal.values.fill(0, pencil.freeCount * internal.stride);
  const energies = pencil.workspace.scoped(() => internal.gram(pencil.stiffnessTimes(internal)));
  const { chosen, orthonormal } = findRange(symmetricPart(energies, basis.width), basis.width, {
    scales: separateEnergies(pencil, basis),
    least: VANISHED,
    most: Math.min(rigid.shapes.width + normal.shapes.width, pencil.freeCount),
  });
  return ritzModes(pencil, pencil.combine(internal, orthonormal, chosen.length), most);
}

function countNotes(found: number, rigidCount: number, asked?: number): Problem[] {
  if (asked === undefined || asked >= rigidCount || found < asked) return shortfallNotes(found, asked);
  const message =
    `The method needs ${rigidCount} internal modes for inertia relief before its first normal mode, and keeps only ` +
    `the lowest ${asked} of them. Ask for more, or use Craig-Bampton.`;
  return [{ severity: 'warning', message }];
}

/** The method of a basis whose normal modes have the given interface, or else that of the settings. */
export function transformedMethod(basis: Basis, modalInterface?: 'free' | 'fixed'): Method {
  return {
    vectorCount(interfaceSize, { modes = RIGID_MODES + AUTOMATIC.elastic + AUTOMATIC.repeats }) {
      return Math.max(modeVectorCount(modes), 8 * (interfaceSize + modes + RIGID_MODES) + 2 * CHECKED_MODES) + modes;
    },

    reduce(component, given, finish) {
      const settings = { ...given, modalInterface: modalInterface ?? given.modalInterface };
      return withComponentModes(component, settings, (modes) => {
        const internal = internalModes(modes, basis(modes), settings.modes ?? Infinity);
        const notes = countNotes(internal.eigenvalues.length, modes.rigid.shapes.width, settings.modes);
        return finish(projectOnModes(component, modes.statics, internal, notes));
      });
    },
  };
}
