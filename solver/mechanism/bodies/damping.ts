import { InputError } from '../../base/errors';
import type { StructuralDamping } from '../../model/laws';
import type { Superelement } from '../../reduction/superelement';

export interface RayleighFactors {
  mass: number;
  stiffness: number;
}

/** Fedem Theory Guide, (7.71)-(7.72). */
export function rayleighFactors(damping: StructuralDamping | undefined, name: string): RayleighFactors {
  if (!damping?.ratios) return { mass: damping?.massFactor ?? 0, stiffness: damping?.stiffnessFactor ?? 0 };
  const [ω1, ω2] = damping.ratios.map(({ frequency }) => 2 * Math.PI * frequency);
  const [λ1, λ2] = damping.ratios.map(({ ratio }) => ratio);
  if (damping.ratios.length === 1) return { mass: 0, stiffness: (2 * λ1) / ω1 };
  const spread = ω2 ** 2 - ω1 ** 2;
  const mass = (2 * ω1 * ω2 * (λ1 * ω2 - λ2 * ω1)) / spread;
  const stiffness = (2 * (ω2 * λ2 - ω1 * λ1)) / spread;
  if (!(mass >= -1e-12 * ω1 && stiffness >= -1e-12 / ω1 && Number.isFinite(mass))) {
    throw new InputError(
      `The damping ratios of ${name} would feed energy into other frequencies. Choose two different frequencies, ` +
        'with ratios that differ by less than they do.',
    );
  }
  return { mass: Math.max(0, mass), stiffness: Math.max(0, stiffness) };
}

/**
 * The mass- or stiffness-proportional damping matrix, (7.73); undefined if it is zero. An entry takes the factor of the
 * component mode it belongs to, or the geometric mean of two modes' factors.
 */
export function dampingMatrix(
  part: Superelement,
  of: keyof RayleighFactors,
  damping: StructuralDamping | undefined,
  name: string,
): Float64Array | undefined {
  const common = rayleighFactors(damping, name)[of];
  const firstMode = part.size - part.modeCount;
  const factorOf = (i: number): number => damping?.modes?.[i - firstMode]?.[`${of}Factor`] ?? common;
  const matrix = part[of].map((value, at) => {
    const [i, j] = [Math.floor(at / part.size), at % part.size];
    return value * (Math.min(i, j) < firstMode ? factorOf(Math.max(i, j)) : Math.sqrt(factorOf(i) * factorOf(j)));
  });
  return matrix.some((value) => value !== 0) ? matrix : undefined;
}
