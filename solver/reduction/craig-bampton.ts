// Craig and Bampton, "Coupling of substructures for dynamic analyses", 1968: constraint modes and fixed-interface modes.

import type { Problem } from '../base/errors';
import { modeVectorCount, withLowestModes, type Modes } from '../linalg/lowest-modes';
import { symmetricPart, tabulate } from '../linalg/small-matrix';
import type { Tall } from '../linalg/tall';
import {
  roundOffWarnings,
  shortfallNotes,
  toFrequency,
  withRepeats,
  type Component,
  type Method,
  type Projection,
} from './component';
import { solveStatics, type Statics } from './constraint-modes';
import { freeModes } from './free-modes';
import { CHECKED_MODES, estimateFrequencyErrors, type FixedInterfaceModel } from './frequency-error';
import { requestFixedModes } from './normal-modes';
import { spuriousEigenvalue } from './rigid-motion';

/**
 * Given neither a number of modes nor a cut-off, the cut-off is `factor` times the free-free frequency of the elastic
 * mode `mode`, and the number of modes lies from `least` to `most`.
 */
const AUTOMATIC = { mode: 6, factor: 2, least: 4, most: 24 };

function vectorCount(interfaceSize: number, modeCount: number): number {
  return (
    Math.max(modeVectorCount(modeCount), 2 * (interfaceSize + CHECKED_MODES) + 3 * modeCount) +
    interfaceSize +
    modeCount
  );
}

/** `basis` is the constraint modes, then internal modes with the given eigenvalues. */
function project({ pencil }: Component, statics: Statics, basis: Tall, eigenvalues: Float64Array): FixedInterfaceModel {
  const { stiffness: condensed, rigid } = statics;
  const [size, interfaceSize] = [basis.width, statics.constraintModes.width];
  const inertiaLoads = pencil.massTimes(basis);
  const stiffness = tabulate(size, size, (i, j) => {
    if (i < interfaceSize && j < interfaceSize) return condensed[i * interfaceSize + j];
    return i === j ? eigenvalues[i - interfaceSize] : 0;
  });
  return { size, interfaceSize, rigid, stiffness, mass: symmetricPart(basis.gram(inertiaLoads), size), inertiaLoads };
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
  return withRepeats(eigenvalues, Math.max(AUTOMATIC.least, eigenvalues.filter((value) => value < cutoff).length));
}

function toProjection(component: Component, model: FixedInterfaceModel, basis: Tall, notes: Problem[]): Projection {
  const { size, interfaceSize, stiffness } = model;
  const eigenvalues = tabulate(size - interfaceSize, 1, (mode) => stiffness[(interfaceSize + mode) * (size + 1)]);
  const free = freeModes(model, model.rigid.count);
  const lowestElastic = free.eigenvalues.find((value) => value > 0) ?? Infinity;
  return {
    size: model.size,
    stiffness: model.stiffness,
    mass: model.mass,
    basis: basis.columns(0, model.size),
    fixedInterfaceFrequencies: Array.from(eigenvalues, toFrequency),
    freeFrequencies: Array.from(free.eigenvalues, toFrequency),
    freeFrequencyErrors: estimateFrequencyErrors(component.pencil, model, free),
    notes: [...notes, ...roundOffWarnings(spuriousEigenvalue(model.rigid, model.mass, model.size) / lowestElastic)],
  };
}

function reduceWith(
  component: Component,
  { eigenvalues, shapes }: Modes,
  automatic: boolean,
  notes: Problem[],
): Projection {
  const statics = solveStatics(component, shapes.width);
  const interfaceSize = statics.constraintModes.width;
  const basis = statics.constraintModes.columns(0, interfaceSize + shapes.width);
  if (shapes.width > 0) basis.columns(interfaceSize, shapes.width).copyFrom(shapes);
  const whole = project(component, statics, basis, eigenvalues);
  return toProjection(
    component,
    automatic ? truncate(whole, automaticModeCount(whole, eigenvalues)) : whole,
    basis,
    notes,
  );
}

/**
 * The projection on the constraint modes and any internal modes: zero on the interface, at unit mass, and orthogonal in
 * stiffness and mass. The pencil must hold the factor of Kii.
 */
export function projectOnModes(component: Component, statics: Statics, modes: Modes, notes: Problem[]): Projection {
  const { pencil } = component;
  const basis = pencil.join(statics.constraintModes, modes.shapes);
  const model = project(component, statics, basis, modes.eigenvalues);
  return toProjection(component, { ...model, elasticLoads: pencil.stiffnessTimes(modes.shapes) }, basis, notes);
}

export const craigBampton: Method = {
  vectorCount: (interfaceSize, { modes }) => vectorCount(interfaceSize, modes ?? AUTOMATIC.most),

  reduce(component, settings, finish) {
    const automatic = settings.modes === undefined && settings.cutoffFrequency === undefined;
    const request = requestFixedModes(component, settings, AUTOMATIC.most);
    component.pencil.checkMemory(vectorCount(2 * component.points.length, request.count));
    return withLowestModes(component.pencil, request, (modes) =>
      finish(reduceWith(component, modes, automatic, shortfallNotes(modes.eigenvalues.length, settings.modes))),
    );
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
