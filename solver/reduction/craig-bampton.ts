// Craig and Bampton, "Coupling of substructures for dynamic analyses", 1968: constraint modes and fixed-interface modes.

import { InputError, type Problem } from '../base/errors';
import { modeVectorCount, withLowestModes, type ModeRequest, type Modes } from '../linalg/lowest-modes';
import { symmetricPart, tabulate } from '../linalg/small-matrix';
import type { Tall } from '../linalg/tall';
import { MOST_MODES, roundOffWarnings, toFrequency, type Component, type Method, type Projection } from './component';
import { solveConstraintModes } from './constraint-modes';
import { freeModes } from './free-modes';
import { CHECKED_MODES, estimateFrequencyErrors, type FixedInterfaceModel } from './frequency-error';
import type { ReductionSettings } from './reduced-part';
import { freeOfRigidEnergy, spuriousEigenvalue } from './rigid-motion';

/**
 * Given neither a number of modes nor a cut-off, the cut-off is `factor` times the free-free frequency of the elastic
 * mode `mode`, and the number of modes lies from `least` to `most`.
 */
const AUTOMATIC = { mode: 6, factor: 2, least: 4, most: 24 };
/** Eigenvalues closer than this share count as one repeated. */
const REPEATED = 1e-5;

function vectorCount(interfaceSize: number, modeCount: number): number {
  return (
    Math.max(modeVectorCount(modeCount), 2 * (interfaceSize + CHECKED_MODES) + 3 * modeCount) +
    interfaceSize +
    modeCount
  );
}

function project(component: Component, { eigenvalues, shapes }: Modes): [FixedInterfaceModel, Tall] {
  const { pencil } = component;
  const interfaceSize = 2 * component.points.length;
  const size = interfaceSize + eigenvalues.length;
  // The modes start at any column, so their padding may reach past that of the whole.
  const basis = pencil.vectors(size + 3).columns(0, size);
  const constraintModes = basis.columns(0, interfaceSize);
  const [condensed, rigid] = freeOfRigidEnergy(
    component,
    constraintModes,
    solveConstraintModes(component, constraintModes),
  );
  if (shapes.width > 0) basis.columns(interfaceSize, shapes.width).copyFrom(shapes);
  const inertiaLoads = pencil.vectors(size);
  pencil.multiplyMass(basis, inertiaLoads);
  const stiffness = tabulate(size, size, (i, j) => {
    if (i < interfaceSize && j < interfaceSize) return condensed[i * interfaceSize + j];
    return i === j ? eigenvalues[i - interfaceSize] : 0;
  });
  return [
    { size, interfaceSize, rigid, stiffness, mass: symmetricPart(basis.gram(inertiaLoads), size), inertiaLoads },
    basis,
  ];
}

function truncate(model: FixedInterfaceModel, modeCount: number): FixedInterfaceModel {
  const size = model.interfaceSize + modeCount;
  const corner = (matrix: Float64Array): Float64Array => tabulate(size, size, (i, j) => matrix[i * model.size + j]);
  return {
    ...model,
    size,
    stiffness: corner(model.stiffness),
    mass: corner(model.mass),
    inertiaLoads: model.inertiaLoads.columns(0, size),
  };
}

function automaticModeCount(model: FixedInterfaceModel, eigenvalues: Float64Array): number {
  const elastic = freeModes(model, model.rigid.count).eigenvalues.filter((value) => value > 0);
  const cutoff = AUTOMATIC.factor ** 2 * (elastic.at(AUTOMATIC.mode - 1) ?? Infinity);
  let count = Math.min(
    eigenvalues.length,
    Math.max(AUTOMATIC.least, eigenvalues.filter((value) => value < cutoff).length),
  );
  // Half of a repeated pair would make a symmetric part unsymmetric.
  while (count < eigenvalues.length && eigenvalues[count] < (1 + REPEATED) * eigenvalues[count - 1]) count++;
  return count;
}

function reduceWith(component: Component, modes: Modes, automatic: boolean, notes: Problem[]): Projection {
  const [whole, basis] = project(component, modes);
  const modeCount = automatic ? automaticModeCount(whole, modes.eigenvalues) : modes.eigenvalues.length;
  const model = truncate(whole, modeCount);
  const free = freeModes(model, model.rigid.count);
  const lowestElastic = free.eigenvalues.find((value) => value > 0) ?? Infinity;
  return {
    size: model.size,
    stiffness: model.stiffness,
    mass: model.mass,
    basis: basis.columns(0, model.size),
    fixedInterfaceFrequencies: Array.from(modes.eigenvalues.subarray(0, modeCount), toFrequency),
    freeFrequencies: Array.from(free.eigenvalues, toFrequency),
    freeFrequencyErrors: estimateFrequencyErrors(component.pencil, model, free),
    notes: [...notes, ...roundOffWarnings(spuriousEigenvalue(model.rigid, model.mass, model.size) / lowestElastic)],
  };
}

function requestModes(
  { assembly, pencil, points }: Component,
  { modes, cutoffFrequency }: ReductionSettings,
): ModeRequest {
  if (modes !== undefined || cutoffFrequency === undefined) return { count: modes ?? AUTOMATIC.most, shift: 0 };
  const countedBelow = (2 * Math.PI * cutoffFrequency) ** 2;
  const count = pencil.countBelow(countedBelow);
  if (count > MOST_MODES) {
    throw new InputError(
      `${count} modes lie below the cut-off of ${cutoffFrequency} Hz, and at most ${MOST_MODES} can be kept. Lower the cut-off, and check the part's units.`,
      { file: assembly.mesh.source },
    );
  }
  pencil.checkMemory(vectorCount(2 * points.length, count));
  return { count, shift: 0, countedBelow };
}

export const craigBampton: Method = {
  vectorCount: (interfaceSize, { modes }) => vectorCount(interfaceSize, modes ?? AUTOMATIC.most),

  reduce(component, settings, finish) {
    const automatic = settings.modes === undefined && settings.cutoffFrequency === undefined;
    return withLowestModes(component.pencil, requestModes(component, settings), (modes) => {
      const found = modes.eigenvalues.length;
      const notes: Problem[] = [];
      if (found < (settings.modes ?? 0)) {
        notes.push({
          severity: 'note',
          message: `The part has only ${found} of the ${settings.modes} internal modes asked for.`,
        });
      }
      return finish(reduceWith(component, modes, automatic, notes));
    });
  },
};

/** Static condensation: the constraint modes alone. */
export const guyan: Method = {
  vectorCount: (interfaceSize) => vectorCount(interfaceSize, 0),

  reduce(component, settings, finish) {
    const notes: Problem[] = [];
    if (settings.modes || settings.cutoffFrequency) {
      notes.push({
        severity: 'warning',
        message: 'Guyan reduction keeps no internal modes. Use Craig-Bampton to have them.',
      });
    }
    return withLowestModes(component.pencil, { count: 0, shift: 0 }, (modes) =>
      finish(reduceWith(component, modes, false, notes)),
    );
  },
};
