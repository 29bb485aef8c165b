// The rigid-body and normal modes of a component with a free, fixed or mixed interface.

import { modeVectorCount, withLowestModes, type ModeRequest, type Modes } from '../linalg/lowest-modes';
import type { Pencil } from '../linalg/pencil';
import { findRange, nullVectors, type Range } from '../linalg/pivoted';
import { matrixProduct, tabulate } from '../linalg/small-matrix';
import type { Tall } from '../linalg/tall';
import { countBelowCutoff, toEigenvalue, usePencil, withRepeats, type Component } from './component';
import { solveStatics, type Statics } from './constraint-modes';
import { explainMasslessMotion, solveShifted, type Solution } from './mesh-modes';
import type { ReductionSettings } from './reduced-part';
import { NO_ENERGY, separateEnergies } from './rigid-motion';

/** Given neither a number nor a cut-off: this many elastic modes, and up to `repeats` more to keep repeated ones whole. */
export const AUTOMATIC = { elastic: 10, repeats: 2 };
/** A rigid motion with less than this share of its inertia, once the others are taken out, has no mass of its own. */
const NO_INERTIA = 1e-10;

/** The motions that store no energy while some interface coordinates are held: rigid ones and mechanisms. */
export interface FreeMotions {
  /** Those with mass, orthonormal in the mass matrix. */
  shapes: Tall;
  /** Interface coordinates that just stop those without mass. */
  masslessCoordinates: number[];
  /** Of the condensed stiffness. The coordinates that it leaves out hold the part determinately. */
  range: Range;
}

/** What the bases of Wevers (2024), chapter 2, are made of. */
export interface ComponentModes {
  component: Component;
  statics: Statics;
  /** Φ_R, of the part as it is held in the normal modes. */
  rigid: FreeMotions;
  /** Φ_N. */
  normal: Modes;
}

export function freeMotions(component: Component, statics: Statics, held: readonly number[] = []): FreeMotions {
  const { pencil, assembly } = component;
  const { constraintModes, stiffness } = statics;
  const size = constraintModes.width;
  const moving = [...assembly.interfaceEquations.keys()].filter(
    (i) => assembly.interfaceEquations[i] >= 0 && !held.includes(i),
  );
  const scales = separateEnergies(pencil, constraintModes).map((scale, i) => (moving.includes(i) ? scale : 0));
  const most = moving.length - (held.length === 0 ? statics.rigid.count : 0);
  const range = findRange(stiffness, size, { scales, least: NO_ENERGY, most });
  const supports = moving.filter((i) => !range.chosen.includes(i));
  const count = supports.length;
  const motions = nullVectors(stiffness, range, supports);
  const inertia = pencil.workspace.scoped(() => {
    const shapes = pencil.combine(constraintModes, motions, count);
    return shapes.gram(pencil.massTimes(shapes));
  });
  const own = tabulate(count, 1, (k) => inertia[k * count + k]);
  const { chosen, orthonormal } = findRange(inertia, count, { scales: own, least: NO_INERTIA });
  const weights = matrixProduct(motions, orthonormal, size, count, chosen.length);
  return {
    shapes: pencil.combine(constraintModes, weights, chosen.length),
    masslessCoordinates: supports.filter((_, k) => !chosen.includes(k)),
    range,
  };
}

/** The elastic modes with some interface coordinates held. They take a pencil of their own. */
function releasedModes(component: Component, settings: ReductionSettings, held: number[], rigidCount: number): Modes {
  const { assembly, context, pencil } = component;
  const { modes, cutoffFrequency } = settings;
  const automatic = modes === undefined && cutoffFrequency === undefined;
  const planned = modes ?? rigidCount + AUTOMATIC.elastic + AUTOMATIC.repeats;
  const solve = (released: Pencil): Solution => {
    const byCutoff = modes === undefined && cutoffFrequency !== undefined;
    const count = byCutoff ? countBelowCutoff(released, cutoffFrequency, assembly.mesh.source) : planned;
    released.checkMemory(modeVectorCount(count));
    return solveShifted(released, count);
  };
  const use = {
    held: held.map((i) => assembly.interfaceEquations[i]).filter((equation) => equation >= 0),
    vectorCount: modeVectorCount(planned) + planned,
    memoryLimit: (context.memoryLimit ?? Infinity) - 8 * pencil.structure.entries,
    explainSingular: explainMasslessMotion,
  };
  if (planned <= rigidCount || assembly.mass.values.every((value) => value === 0))
    return { eigenvalues: new Float64Array(0), shapes: pencil.vectors(0) };
  const { eigenvalues, vectors } = usePencil(assembly, use, context, solve);
  const end = automatic ? withRepeats(eigenvalues, rigidCount + AUTOMATIC.elastic) : eigenvalues.length;
  const elastic = eigenvalues.slice(rigidCount, end);
  const shapes = tabulate(assembly.size, elastic.length, (i, k) => vectors[i * eigenvalues.length + rigidCount + k]);
  return { eigenvalues: elastic, shapes: pencil.byPosition(shapes, elastic.length) };
}

/** The fixed-interface modes that the settings ask for; `automaticCount` if they ask for none. */
export function requestFixedModes(
  { assembly, pencil }: Component,
  { modes, cutoffFrequency }: ReductionSettings,
  automaticCount: number,
): ModeRequest {
  if (modes !== undefined || cutoffFrequency === undefined) return { count: modes ?? automaticCount, shift: 0 };
  const count = countBelowCutoff(pencil, cutoffFrequency, assembly.mesh.source);
  return { count, shift: 0, countedBelow: toEigenvalue(cutoffFrequency) };
}

function firstModes(pencil: Pencil, { eigenvalues, shapes }: Modes, count: number): Modes {
  const selection = tabulate(shapes.width, count, (i, k) => Number(i === k));
  return { eigenvalues: eigenvalues.slice(0, count), shapes: pencil.combine(shapes, selection, count) };
}

/**
 * Lends `use` the modes, while the pencil holds the factor of Kii. `settings.modes` counts the rigid-body modes too,
 * since each becomes an internal mode (Wevers 2024, section 5.2).
 */
export function withComponentModes<T>(
  component: Component,
  settings: ReductionSettings,
  use: (modes: ComponentModes) => T,
): T {
  const { pencil, assembly } = component;
  const { modalInterface = 'free' } = settings;
  const fixed = modalInterface === 'fixed';
  const held = fixed ? [...assembly.interfaceEquations.keys()] : modalInterface === 'free' ? [] : modalInterface;
  const request = fixed
    ? requestFixedModes(component, settings, AUTOMATIC.elastic + AUTOMATIC.repeats)
    : { count: 0, shift: 0 };
  return withLowestModes(pencil, request, (found) => {
    const statics = solveStatics(component, 0);
    const rigid = freeMotions(component, statics, held);
    const automatic = settings.modes === undefined && settings.cutoffFrequency === undefined;
    const fixedCount = automatic ? withRepeats(found.eigenvalues, AUTOMATIC.elastic) : found.eigenvalues.length;
    const normal = fixed
      ? firstModes(pencil, found, fixedCount)
      : releasedModes(component, settings, [...held, ...rigid.masslessCoordinates], rigid.shapes.width);
    return use({ component, statics, rigid, normal });
  });
}
