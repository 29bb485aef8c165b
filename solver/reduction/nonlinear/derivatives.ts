// Wu, 2018, chapters 3 to 5: a linear basis, enhanced with static modal derivatives. Those that are not kept as
// coordinates are condensed into the force tensors, so they lose their inertia but never lock the part.

import { pairCount } from '../../fe/nonlinear/second-order';
import type { Pencil } from '../../linalg/pencil';
import { solveGram, symmetricPart, tabulate } from '../../linalg/small-matrix';
import type { Tall } from '../../linalg/tall';
import type { Superelement } from '../superelement';
import type { SecondOrderLoads } from './second-order-loads';
import { expectedInteractions, selectDerivatives } from './selection';
import type { SoftShapes } from './soft-shapes';

/** The enhanced part's matrices, and its vectors by equation. */
export interface Enhancement extends Pick<Superelement, 'size' | 'stiffness' | 'mass'> {
  basis: Float64Array;
  /** The mass matrix times the basis. */
  momenta: Float64Array;
  followers: Float64Array;
  coupling: Float64Array;
  quartic: Float64Array;
  /** The geometric forces of each product, on the coordinates. */
  geometric: Float64Array;
  /** See `NonlinearTerms`. */
  distortion: Float64Array;
}

/** Removes from the derivatives all that the modes can do for them. */
function deflate(pencil: Pencil, derivatives: Tall, modes: Tall): void {
  const { width } = modes;
  if (width === 0) return;
  pencil.workspace.scoped(() => {
    const forces = pencil.stiffnessTimes(modes);
    const stiffness = symmetricPart(modes.gram(forces), width);
    derivatives.subtractProduct(modes, solveGram(stiffness, forces.gram(derivatives), width));
  });
}

/** (3.28), with the interface held: the constraint modes supply the rest. */
function solveDerivatives(pencil: Pencil, forces: Tall): Tall {
  const derivatives = pencil.vectors(forces.width);
  const { values, stride } = derivatives;
  for (let at = 0; at < pencil.freeCount * stride; at++) values[at] = -forces.values[at];
  pencil.factor.solve(derivatives);
  return derivatives;
}

/**
 * C and G, given the forces F and the energies e K e of the second-order deformation. Once the followers Θ have moved
 * too, the forces are F + K Θ, and the energy is e K e + Fᵀ Θ + Θᵀ (F + K Θ).
 */
function condensedTensors(
  pencil: Pencil,
  forces: Tall,
  followers: Tall,
  basis: Tall,
  energies: Float64Array,
): Pick<Enhancement, 'coupling' | 'quartic'> {
  const unbalanced = pencil.stiffnessTimes(followers);
  forces.values.forEach((force, at) => (unbalanced.values[at] += force));
  const [relief, rest] = [forces.gram(followers), followers.gram(unbalanced)];
  const quartic = energies.map((energy, at) => energy + relief[at] + rest[at]);
  return { coupling: unbalanced.gram(basis), quartic: symmetricPart(quartic, forces.width) };
}

/** The work of the geometric forces on the coordinates, and on what the mesh could yield besides its `internal` ones. */
function geometricTerms(
  pencil: Pencil,
  loads: SecondOrderLoads,
  basis: Tall,
  internal: Tall[],
): Pick<Enhancement, 'geometric' | 'distortion'> {
  const pairs = loads.geometric.length / pencil.size;
  const forces = pencil.byPosition(loads.geometric, pairs);
  const geometric = forces.gram(basis);
  for (const equation of loads.tied)
    forces.values.subarray(pencil.positionOf[equation] * forces.stride).fill(0, 0, pairs);
  const yielding = solveDerivatives(pencil, forces);
  for (const coordinates of internal) deflate(pencil, yielding, coordinates);
  return { geometric, distortion: symmetricPart(forces.gram(yielding), pairs).map((work) => -work) };
}

/** `given` is the linear part's basis, by equation. At `most` so many derivatives become coordinates. */
export function addDerivatives(
  pencil: Pencil,
  linear: Superelement,
  given: Float64Array,
  soft: SoftShapes,
  loads: SecondOrderLoads,
  most: number,
): Enhancement {
  const { size: n, modeCount } = linear;
  const pairs = pairCount(soft.count);
  const forces = pencil.byPosition(loads.forces, pairs);
  pencil.factorDefinite();
  pencil.progress('Solving modal derivatives', 0);
  const derivatives = solveDerivatives(pencil, forces);
  const own = pencil.byPosition(given, n);
  const isMode = tabulate(n, modeCount, (i, mode) => Number(i === n - modeCount + mode));
  const modes = pencil.combine(own, isMode, modeCount);
  deflate(pencil, derivatives, modes);

  const gramWith = (times: (x: Tall) => Tall): Float64Array =>
    pencil.workspace.scoped(() => derivatives.gram(times(derivatives)));
  const matrices = { stiffness: gramWith((x) => pencil.stiffnessTimes(x)), mass: gramWith((x) => pencil.massTimes(x)) };
  const { count, combinations } = selectDerivatives(matrices, expectedInteractions(soft.energies), most);
  const kept = pencil.combine(derivatives, combinations, count);
  deflate(pencil, derivatives, kept);

  const size = n + count;
  const basis = pencil.join(own, kept);
  const added = basis.gram(pencil.stiffnessTimes(kept));
  const stiffness = tabulate(size, size, (i, j) =>
    Math.max(i, j) < n ? linear.stiffness[i * n + j] : added[Math.min(i, j) * count + Math.max(i, j) - n],
  );
  const tensors = pencil.workspace.scoped(() => condensedTensors(pencil, forces, derivatives, basis, loads.energies));
  const turning = pencil.workspace.scoped(() => geometricTerms(pencil, loads, basis, [modes, kept]));
  const momenta = pencil.massTimes(basis);
  return {
    size,
    stiffness,
    mass: symmetricPart(basis.gram(momenta), size),
    momenta: pencil.byEquation(momenta),
    basis: pencil.byEquation(basis),
    followers: pencil.byEquation(derivatives),
    ...tensors,
    ...turning,
  };
}
