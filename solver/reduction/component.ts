import { InputError, type Problem } from '../base/errors';
import type { Assembly } from '../fe/assembly';
import { describeEquation } from '../fe/equations';
import { MemoryLimitError, Pencil, SingularMatrixError, type PencilOptions } from '../linalg/pencil';
import type { Tall } from '../linalg/tall';
import type { ReductionContext, ReductionSettings } from './reduced-part';

/** The most modes of one part. The dense problems grow with the cube of this. */
const MOST_MODES = 1000;

const NOTABLE_ROUND_OFF = 0.005;

/** An assembled part whose pencil holds the interface equations. */
export interface Component {
  assembly: Assembly;
  pencil: Pencil;
  /** x, y, z of each interface point. */
  points: Float64Array;
  context: ReductionContext;
}

/** What a method makes of a component, in the coordinates of `Superelement`. */
export interface Projection {
  size: number;
  stiffness: Float64Array;
  mass: Float64Array;
  /** By position in the pencil. */
  basis: Tall;
  fixedInterfaceFrequencies: number[];
  freeFrequencies: number[];
  freeFrequencyErrors: number[];
  notes: Problem[];
}

export interface Method {
  /** The most vectors that it holds at one time. */
  vectorCount(interfaceSize: number, settings: ReductionSettings): number;
  /** Gives what `finish` makes of the projection, whose basis lasts only for that call. */
  reduce<T>(component: Component, settings: ReductionSettings, finish: (projection: Projection) => T): T;
}

export interface PencilUse extends PencilOptions {
  /** Words a singular matrix, given the node and DOF. */
  explainSingular(where: string): string;
}

export function toEigenvalue(frequency: number): number {
  return (2 * Math.PI * frequency) ** 2;
}

export function toFrequency(eigenvalue: number): number {
  return Math.sqrt(Math.max(0, eigenvalue)) / (2 * Math.PI);
}

/** Eigenvalues closer than this share count as one repeated. */
const REPEATED = 1e-5;

/** `count`, raised so as not to split a repeated eigenvalue: half of a pair would make a symmetric part unsymmetric. */
export function withRepeats(eigenvalues: Float64Array, count: number): number {
  let whole = Math.min(count, eigenvalues.length);
  while (whole < eigenvalues.length && eigenvalues[whole] < (1 + REPEATED) * eigenvalues[whole - 1]) whole++;
  return whole;
}

/** The number of modes below a cut-off. The Sturm count takes the place of the pencil's factor. */
export function countBelowCutoff(pencil: Pencil, cutoffFrequency: number, file?: string): number {
  const count = pencil.countBelow(toEigenvalue(cutoffFrequency));
  if (count <= MOST_MODES) return count;
  throw new InputError(
    `${count} modes lie below the cut-off of ${cutoffFrequency} Hz, and at most ${MOST_MODES} can be kept. Lower the cut-off, and check the part's units.`,
    { file },
  );
}

export function shortfallNotes(found: number, asked = 0): Problem[] {
  if (found >= asked) return [];
  return [{ severity: 'note', message: `The part has only ${found} of the ${asked} internal modes asked for.` }];
}

export function checkModeCount(count: number, file: string): void {
  if (Number.isInteger(count) && count >= 0 && count <= MOST_MODES) return;
  throw new InputError(`The number of modes must be a whole number up to ${MOST_MODES}, not ${count}.`, { file });
}

function describeBytes(bytes: number): string {
  return bytes < 1e9 ? `${(bytes / 1e6).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;
}

function explainMemory({ neededBytes, limitBytes, limit }: MemoryLimitError, equations: number): string {
  const [needed, available] = [neededBytes, limitBytes].map(describeBytes);
  return limit === 'machine'
    ? `Solving the ${equations} equations of this part needs ${needed} of memory, and ${available} is available. Use a coarser mesh, fewer modes or a larger machine.`
    : `The matrices and vectors of these ${equations} equations need ${needed}, and Limber can hold ${available} of them. Use fewer modes or interface nodes, or a coarser mesh.`;
}

/** A warning if round-off in the stiffness matrix is a notable share of an elastic eigenvalue. */
export function roundOffWarnings(share: number): Problem[] {
  if (!(share > NOTABLE_ROUND_OFF)) return [];
  const harm =
    share < 1
      ? `changed the lowest elastic frequencies by ${Number((50 * share).toPrecision(1))}%`
      : 'spoilt the lowest elastic frequencies';
  const message =
    `Round-off may have ${harm}. Soften springs or ` +
    'elements that are far stiffer than the rest, or replace them by rigid spiders, and use fewer elements along a slender member.';
  return [{ severity: 'warning', message }];
}

/** Lends the ordered matrices of an assembly to `work`, and words their failures in terms of the mesh. */
export function usePencil<T>(
  assembly: Assembly,
  use: PencilUse,
  context: ReductionContext,
  work: (pencil: Pencil) => T,
): T {
  try {
    return wordingMemory(assembly, () => Pencil.use(assembly, { ...context, ...use }, work));
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
    throw new InputError(use.explainSingular(describeEquation(assembly, error.equation)), {
      file: assembly.mesh.source,
    });
  }
}

/** Words a lack of memory in terms of the mesh. */
export function wordingMemory<T>({ mesh, size }: Assembly, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof MemoryLimitError ? new InputError(explainMemory(error, size), { file: mesh.source }) : error;
  }
}

export function explainUnheld(where: string): string {
  return (
    `With the interface nodes held, nothing resists ${where}. Look there for a loose piece or a hinge. Nodes of solid ` +
    'elements carry no moment, so join such a part through spiders, or at three nodes that are not in line.'
  );
}
