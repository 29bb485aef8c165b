// Judges each reduction method by the free-free modes of the whole mesh.

import { InputError, type Problem } from '../base/errors';
import { assemble, type Assembly } from '../fe/assembly';
import type { Mesh } from '../fe/mesh';
import { modeVectorCount } from '../linalg/lowest-modes';
import { matrixProduct, tabulate, transposed } from '../linalg/small-matrix';
import { multiplySymmetric } from '../linalg/sparse';
import { gram } from '../linalg/tall';
import { CHOOSABLE_INTERFACE, INTERFACE_REDUCTIONS, METHOD_NAMES } from '../model/reduction-methods';
import { toFrequency, usePencil } from './component';
import { freeModes } from './free-modes';
import { explainMasslessMotion, solveShifted } from './mesh-modes';
import { reducePart } from './reduce';
import { basisRow, type ReducedPart, type ReductionContext, type ReductionSettings } from './reduced-part';

/** Modes within this share of each other's frequency can mix freely, so they are compared as one space. */
const CLUSTER = 1e-3;
/** Reference modes beyond the compared ones, so that a repeated frequency is whole. */
const SPARE_MODES = 3;
const DEFAULT_MODES = 12;

interface MethodResult {
  method: string;
  size: number;
  seconds: number;
  /** One for each of the comparison's frequencies, as far as the method has modes. */
  frequencyErrors: number[];
  /** Mass-weighted: Wu (2018), equation (2.44). */
  mac: number[];
}

export interface Comparison {
  /** Of the whole mesh. */
  equations: number;
  /** Its lowest elastic free-free frequencies, in Hz. */
  frequencies: number[];
  results: MethodResult[];
  notes: Problem[];
}

interface Reference {
  assembly: Assembly;
  frequencies: number[];
  /** M Φ, by equation. */
  inertiaLoads: Float64Array;
}

function referenceModes(mesh: Mesh, settings: ReductionSettings, count: number, context: ReductionContext): Reference {
  const assembly = assemble(mesh, { ...settings, supports: false });
  const use = { vectorCount: modeVectorCount(count), explainSingular: explainMasslessMotion };
  const { eigenvalues, vectors } = usePencil(assembly, use, context, (pencil) => solveShifted(pencil, count));
  const inertiaLoads = multiplySymmetric(assembly.mass, vectors, eigenvalues.length);
  return { assembly, frequencies: Array.from(eigenvalues, toFrequency), inertiaLoads };
}

function judge(
  { superelement, basis }: ReducedPart,
  reference: Reference,
  first: number,
  end: number,
): Pick<MethodResult, 'frequencyErrors' | 'mac'> {
  const { assembly, frequencies, inertiaLoads } = reference;
  const [size, count] = [superelement.size, frequencies.length];
  const byEquation = new Float64Array(assembly.size * size);
  assembly.equationDofs.forEach((dof, equation) =>
    byEquation.set(basisRow(basis, Math.floor(dof / 6), dof % 6) ?? [], equation * size),
  );
  const { eigenvalues, shapes } = freeModes(superelement, first);
  const overlaps = matrixProduct(
    gram(inertiaLoads, count, byEquation, size),
    transposed(shapes, eigenvalues.length, size),
    count,
    size,
    eigenvalues.length,
  );
  const modes = [...eigenvalues.keys()].slice(first, end);
  const share = (mode: number): Float64Array =>
    tabulate(count, 1, (other) =>
      Math.abs(frequencies[other] / frequencies[mode] - 1) < CLUSTER
        ? overlaps[other * eigenvalues.length + mode] ** 2
        : 0,
    );
  return {
    frequencyErrors: modes.map((mode) => toFrequency(eigenvalues[mode]) / frequencies[mode] - 1),
    mac: modes.map((mode) =>
      Math.min(
        1,
        share(mode).reduce((sum, value) => sum + value, 0),
      ),
    ),
  };
}

/** Every method with the same number of modes, and every interface reduction if the part has substructures. */
function variants({ substructures, modalInterface, ...common }: ReductionSettings): [string, ReductionSettings][] {
  const { modes = common.cutoffFrequency ? undefined : DEFAULT_MODES } = common;
  const interfaceName = Array.isArray(modalInterface) ? 'mixed' : modalInterface;
  const whole = METHOD_NAMES.map((method): [string, ReductionSettings] =>
    CHOOSABLE_INTERFACE.includes(method) && modalInterface
      ? [`${method} (${interfaceName})`, { ...common, modes, method, modalInterface }]
      : [method, { ...common, modes, method }],
  );
  if (!substructures) return whole;
  const divided = INTERFACE_REDUCTIONS.map((interfaceReduction): [string, ReductionSettings] => [
    `substructures (${interfaceReduction})`,
    { ...common, modes, method: 'craig-bampton', substructures: { ...substructures, interfaceReduction } },
  ]);
  return [...whole, ...divided];
}

function fewModesNotes({ modes }: ReductionSettings, rigidCount: number): Problem[] {
  if (modes === undefined || modes > rigidCount) return [];
  const message = `Methods with a free interface spend ${rigidCount} internal modes on inertia relief, so with ${modes} they keep no normal mode. Compare with more.`;
  return [{ severity: 'note', message }];
}

/** Compares the lowest `count` elastic modes. No cache is used, so that the times can be compared too. */
export function compareMethods(
  mesh: Mesh,
  settings: ReductionSettings,
  count: number,
  context: ReductionContext = {},
): Comparison {
  const list = variants(settings);
  let reference: Reference | undefined;
  let first = 0;
  const results = list.map(([method, variant], done): MethodResult => {
    const own = {
      ...context,
      condenseAll: undefined,
      progress: () => context.progress?.(`Reducing by ${method}`, done / list.length),
    };
    const started = Date.now();
    const part = reducePart(mesh, variant, own);
    const seconds = (Date.now() - started) / 1000;
    if (!reference) {
      if (part.report.mass === 0)
        throw new InputError('The part has no mass, and so no modes to compare.', { file: mesh.source });
      first = part.report.freeFrequencies.filter((frequency) => frequency === 0).length;
      reference = referenceModes(mesh, settings, first + count + SPARE_MODES, context);
    }
    const end = Math.min(first + count, reference.frequencies.length);
    return { method, size: part.superelement.size, seconds, ...judge(part, reference, first, end) };
  });
  return {
    equations: reference?.assembly.size ?? 0,
    frequencies: reference?.frequencies.slice(first, first + count) ?? [],
    results,
    notes: fewModesNotes(settings, first),
  };
}
