import { AnalysisError } from '../base/errors';
import { lanczos, lanczosVectorCount } from './lanczos';
import type { Pencil } from './pencil';
import type { Tall } from './tall';
import { roundUp } from './workspace';

/**
 * How far below the highest eigenvalue found the Sturm count is taken, as a share of it. Round-off moves the eigenvalues
 * of a badly conditioned mesh, so a count that disagrees is taken again farther off, once the block is
 * too wide to have missed anything.
 */
const STURM_MARGINS = [1e-5, 1e-3, 3e-2];

export interface Modes {
  /** ω², ascending. */
  eigenvalues: Float64Array;
  /** At unit modal mass. */
  shapes: Tall;
}

export interface ModeRequest {
  count: number;
  /** Zero, or below zero for a structure that can move freely. */
  shift: number;
  /** A Sturm count has already shown that exactly `count` eigenvalues lie below this. */
  countedBelow?: number;
}

/** Eight covers the six rigid modes and common symmetries, and keeps the solves from waiting on memory. */
function firstBlockWidth(count: number): number {
  return count <= 64 ? 8 : 16;
}

/** The vectors that `withLowestModes` allocates. */
export function modeVectorCount(count: number): number {
  return count + lanczosVectorCount(count, firstBlockWidth(count));
}

/** A point that far below the highest eigenvalue, and at least half as far from every other. */
function sturmPoint(eigenvalues: Float64Array, shift: number, margin: number): number {
  let point = eigenvalues[eigenvalues.length - 1];
  for (const value of eigenvalues.slice().reverse()) {
    // Rigid modes scatter about zero by a small part of the shift.
    const distance = margin * Math.abs(value) - 0.1 * shift;
    if (value < point - distance / 2) break;
    point = value - distance;
  }
  return point;
}

/**
 * Whether no mode was missed. Computed eigenvalues are upper bounds of the true ones, so when the count below the point
 * agrees, those above the point are right to within the margin too.
 */
function isComplete(
  pencil: Pencil,
  eigenvalues: Float64Array,
  { count, shift, countedBelow }: ModeRequest,
  margins: number[],
): boolean {
  if (eigenvalues.length === 0) return true;
  if (countedBelow !== undefined && eigenvalues.length === count && eigenvalues[count - 1] <= countedBelow) return true;
  for (const margin of margins) {
    const point = sturmPoint(eigenvalues, shift, margin);
    if (point <= 0) return true;
    if (pencil.countBelow(point) === eigenvalues.filter((value) => value < point).length) return true;
  }
  return false;
}

/**
 * Finds the lowest modes, or all if there are fewer, and hands them to `use` while the pencil still holds the factor of
 * K - shift · M. Then a Sturm count takes that factor's place. Should it show that a mode was missed, everything is done
 * again with a wider block, so `use` must have no other effect than its result.
 */
export function withLowestModes<T>(pencil: Pencil, request: ModeRequest, use: (modes: Modes) => T): T {
  const count = Math.min(request.count, pencil.freeCount);
  for (let width = firstBlockWidth(count); ; width = Math.min(3 * width, roundUp(count, 4))) {
    const [eigenvalues, result] = pencil.workspace.scoped(() => {
      const shapes = pencil.vectors(count);
      const found = pencil.workspace.scoped(() => {
        const start = pencil.vectors(count === 0 ? 1 : width);
        pencil.factorDefinite(request.shift, start);
        return count === 0 ? new Float64Array(0) : lanczos(pencil, shapes, start).map((value) => value + request.shift);
      });
      return [found, use({ eigenvalues: found, shapes: shapes.columns(0, found.length) })] as const;
    });
    const widest = width >= count;
    if (isComplete(pencil, eigenvalues, request, widest ? STURM_MARGINS : STURM_MARGINS.slice(0, 1))) return result;
    if (widest) {
      throw new AnalysisError(
        'The Sturm count disagrees with the modes found, so round-off has spoilt them. Look for elements or springs that are far stiffer than their neighbours.',
      );
    }
  }
}
