// Turns a model with reduced interfaces into the common superelement, by one more Craig-Bampton step on that small model.

import type { Problem } from '../../base/errors';
import type { Assembly } from '../../fe/assembly';
import { modeVectorCount } from '../../linalg/lowest-modes';
import { Pencil } from '../../linalg/pencil';
import { congruent, tabulate } from '../../linalg/small-matrix';
import { toDense } from '../../linalg/submatrix';
import {
  explainUnheld,
  shortfallNotes,
  toFrequency,
  usePencil,
  wordingMemory,
  type Component,
  type Projection,
} from '../component';
import { freeModes } from '../free-modes';
import { solveShifted } from '../mesh-modes';
import type { ReductionContext, ReductionSettings, SubstructureReport, SubstructureSettings } from '../reduced-part';
import { freeOfRigidEnergy } from '../rigid-motion';
import { reduceInterfaces, type InterfaceReduction } from './interface-reduction';
import { condenseGroups, type Level, type Setting, type System } from './level';

/** Frequencies up to this share of the cut-off come within about 1%. The error grows with its square. */
const TRUSTED_SHARE = 0.2;
/** The rigid-body modes and thirty more. */
const REPORTED_MODES = 36;

/** The lowest free-free frequencies. */
function frequenciesOf(system: System, context: ReductionContext): number[] {
  if (system.mass.values.length === 0) return [];
  const options = { ...context, vectorCount: modeVectorCount(REPORTED_MODES) };
  return Array.from(
    Pencil.use(system, options, (pencil) => solveShifted(pencil, REPORTED_MODES)).eigenvalues,
    toFrequency,
  );
}

function accuracyNotes(
  { cutoffFrequency, interfaceReduction }: SubstructureSettings,
  { fixedInterfaceFrequencies, freeFrequencies }: Projection,
): Problem[] {
  const messages: string[] = [];
  const highest = Math.max(
    fixedInterfaceFrequencies.at(-1) ?? 0,
    freeFrequencies.find((frequency) => frequency > 0) ?? 0,
  );
  if (highest > TRUSTED_SHARE * cutoffFrequency) {
    messages.push(
      `The part's modes reach ${highest.toPrecision(4)} Hz, and those above ${(TRUSTED_SHARE * cutoffFrequency).toPrecision(4)} Hz ` +
        `may be too stiff. Raise the substructures' cut-off to ${Number(((1.05 * highest) / TRUSTED_SHARE).toPrecision(2))} Hz if they matter.`,
    );
  }
  if (interfaceReduction === 'local-level')
    messages.push(
      'Local-level interface reduction can make a part far too stiff, under static loads too. Compare it with ML2 before relying on it.',
    );
  return messages.map((message) => ({ severity: 'warning', message }));
}

/** The last level: the interface of the part, and its internal modes. */
function finalLevel({ system }: InterfaceReduction, setting: Setting, settings: ReductionSettings): Level {
  const kept = new Set(setting.assembly.interfaceEquations.filter((equation) => equation >= 0));
  const groupOf = system.origins.map((origin) => (kept.has(origin) ? -1 : 0));
  const { modes, cutoffFrequency = TRUSTED_SHARE * setting.cutoffFrequency } = settings;
  return condenseGroups('Finding modes', system, groupOf, { ...setting, cutoffFrequency }, modes);
}

/** The equations of the last level from the coordinates of the superelement. */
function selectionOf({ interfaceEquations }: Assembly, { origins }: System): [Float64Array, number] {
  const physical = origins.filter((origin) => origin >= 0).length;
  const size = interfaceEquations.length + origins.length - physical;
  const coordinateOf = (row: number): number =>
    row < physical ? interfaceEquations.indexOf(origins[row]) : interfaceEquations.length + row - physical;
  return [tabulate(origins.length, size, (row, column) => Number(column === coordinateOf(row))), size];
}

function toProjection(component: Component, model: InterfaceReduction, last: Level, reference: number[]): Projection {
  const { assembly, pencil } = component;
  const interfaceSize = assembly.interfaceEquations.length;
  const [selection, size] = selectionOf(assembly, last.system);
  const vectors = [...model.levels, last].reduceRight((above, level) => level.recover(above, size), selection);
  const basis = model.primal.recoverIn(pencil, vectors, size);
  const [whole, mass] = [last.system.stiffness, last.system.mass].map((matrix) =>
    congruent(toDense(matrix), selection, matrix.size, size),
  );
  const corner = tabulate(interfaceSize, interfaceSize, (i, j) => whole[i * size + j]);
  const [condensed, rigid] = freeOfRigidEnergy(component, basis.columns(0, interfaceSize), corner);
  const stiffness = tabulate(size, size, (i, j) =>
    i < interfaceSize && j < interfaceSize ? condensed[i * interfaceSize + j] : whole[i * size + j],
  );
  const freeFrequencies = Array.from(freeModes({ size, stiffness, mass }, rigid.count).eigenvalues, toFrequency);
  return {
    size,
    stiffness,
    mass,
    basis,
    fixedInterfaceFrequencies: Array.from({ length: size - interfaceSize }, (_, mode) =>
      toFrequency(whole[(interfaceSize + mode) * (size + 1)]),
    ),
    freeFrequencies,
    freeFrequencyErrors: freeFrequencies
      .slice(0, reference.length)
      .map((frequency, mode) => (reference[mode] > 0 ? Math.max(0, frequency / reference[mode] - 1) : 0)),
    notes: [],
  };
}

/** The whole mesh is never factored: `finish` gets a pencil that holds every interface between substructures. */
export function reduceBySubstructures<T>(
  { assembly, points, context }: Omit<Component, 'pencil'>,
  settings: ReductionSettings & { substructures: SubstructureSettings },
  finish: (component: Component, projection: Projection, report: SubstructureReport) => T,
): T {
  const setting = { assembly, context, cutoffFrequency: settings.substructures.cutoffFrequency };
  return wordingMemory(assembly, () => {
    const model = reduceInterfaces(setting, settings.substructures);
    const last = finalLevel(model, setting, settings);
    const report = {
      count: model.substructureCount,
      primalSize: model.primal.system.origins.length,
      size: model.system.origins.length,
      frequencies: frequenciesOf(model.system, context),
    };
    const vectorCount = 2 * (assembly.interfaceEquations.length + last.system.origins.length);
    const use = { held: [...model.primal.retained], vectorCount, explainSingular: explainUnheld };
    return usePencil(assembly, use, context, (pencil) => {
      const component = { assembly, pencil, points, context };
      const projection = toProjection(component, model, last, report.frequencies);
      const notes = [
        ...shortfallNotes(projection.fixedInterfaceFrequencies.length, settings.modes),
        ...accuracyNotes(settings.substructures, projection),
      ];
      return finish(component, { ...projection, notes }, report);
    });
  });
}
