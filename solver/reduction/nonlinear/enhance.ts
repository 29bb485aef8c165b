// Wu, 2018, chapters 3 to 5: a linear basis, enhanced with static modal derivatives. Those that are not kept as
// coordinates are condensed into the force tensors, so they lose their inertia but never lock the part.

import { InputError } from '../../base/errors';
import { assemble, type Assembly } from '../../fe/assembly';
import { inertiaInvariants } from '../../fe/invariants';
import { loadVector } from '../../fe/loads';
import type { Mesh } from '../../fe/mesh';
import { pairCount } from '../../fe/nonlinear/second-order';
import type { Pencil } from '../../linalg/pencil';
import { matrixProduct, solveGram, symmetricPart, tabulate } from '../../linalg/small-matrix';
import type { Tall } from '../../linalg/tall';
import { usePencil } from '../component';
import { nodeBasis } from '../node-basis';
import {
  basisRow,
  type ReducedPart,
  type ReductionBasis,
  type ReductionContext,
  type ReductionSettings,
} from '../reduced-part';
import type { Superelement } from '../superelement';
import { amplitudeRows } from './amplitudes';
import { framedElements } from './element-turns';
import { frameRows } from './frames';
import { constraintMotions, withMotions } from './constraint-motions';
import { rotationTerms } from './rotation-terms';
import { secondOrderLoads, type SecondOrderLoads } from './second-order-loads';
import { expectedInteractions, selectDerivatives } from './selection';
import { softShapes, type SoftShapes } from './soft-shapes';
import { withStretchCoupling } from './stretch-coupling';
import type { NonlinearSettings } from './terms';

const MOST_SHAPES = 16;
/** There is a vector for each pair of soft shapes, so a large mesh gets fewer. In values of one such set. */
const MOST_PAIR_VALUES = 3e7;
const LEAST_SHAPES = 6;

/** The enhanced part's matrices, and its vectors by equation. */
interface Enhancement extends Pick<Superelement, 'size' | 'stiffness' | 'mass'> {
  basis: Float64Array;
  /** The mass matrix times the basis. */
  momenta: Float64Array;
  followers: Float64Array;
  coupling: Float64Array;
  quartic: Float64Array;
  /** The geometric forces of each product, on the coordinates. */
  geometric: Float64Array;
  distortion: Float64Array;
}

function shapeLimit(equations: number): number {
  let count = MOST_SHAPES;
  while (count > LEAST_SHAPES && equations * pairCount(count) > MOST_PAIR_VALUES) count--;
  return count;
}

function onEquations({ equationDofs }: Assembly, basis: ReductionBasis): Float64Array {
  const values = new Float64Array(equationDofs.length * basis.size);
  equationDofs.forEach((dof, row) => values.set(basisRow(basis, Math.floor(dof / 6), dof % 6) ?? [], row * basis.size));
  return values;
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

function enhance(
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
  const turning = pencil.workspace.scoped(() => {
    const geometric = pencil.byPosition(loads.geometric, pairs);
    const yielding = solveDerivatives(pencil, geometric);
    for (const coordinates of [modes, kept]) deflate(pencil, yielding, coordinates);
    const distortion = symmetricPart(geometric.gram(yielding), pairs).map((work) => -work);
    return { geometric: geometric.gram(basis), distortion };
  });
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

function enhancedSuperelement(
  assembly: Assembly,
  linear: Superelement,
  { size, stiffness, mass, basis }: Enhancement,
): Superelement {
  return {
    ...linear,
    size,
    modeCount: linear.modeCount + size - linear.size,
    stiffness,
    mass,
    inertiaInvariants: inertiaInvariants(assembly, basis, size),
    loadCases: new Map(
      assembly.mesh.loadCases.map((load) => [
        load.id,
        matrixProduct(loadVector(assembly, load), basis, 1, assembly.size, size),
      ]),
    ),
  };
}

/** Makes a part that any method has reduced geometrically nonlinear. docs/nonlinear.md states the rules. */
export function enhancePart(
  mesh: Mesh,
  linear: ReducedPart,
  settings: Pick<ReductionSettings, 'interfaceNodes' | 'massMatrix'> & NonlinearSettings,
  context: ReductionContext = {},
): ReducedPart {
  const { interfaceNodes, massMatrix, frame } = settings;
  const { superelement: part, basis } = linear;
  context.progress?.('Finding the soft shapes', 0);
  const assembly = assemble(mesh, { interfaceNodes, massMatrix, supports: false });
  const elements = framedElements(assembly);
  const soft = softShapes(elements, linear, frameRows(part, frame), shapeLimit(assembly.size));
  if (soft.count === 0) {
    const message =
      'The reduced part cannot bend or twist, so nothing in it is nonlinear. Give it internal modes, or make it linear.';
    throw new InputError(message, { file: mesh.source });
  }
  const values = matrixProduct(basis.values, soft.shapes, basis.values.length / basis.size, basis.size, soft.count);
  const atNodes = { size: soft.count, nodeRows: basis.nodeRows, values };
  const constrained = constraintMotions(assembly, atNodes);
  const loads = secondOrderLoads(assembly, atNodes, constrained, context.progress);

  const pairs = pairCount(soft.count);
  const use = {
    held: Array.from(assembly.interfaceEquations).filter((equation) => equation >= 0),
    vectorCount: 4 * pairs + 4 * (part.size + settings.derivatives),
    explainSingular: (where: string): string => `With the interface nodes held, nothing resists ${where}.`,
  };
  const enhanced = usePencil(assembly, use, context, (pencil) =>
    enhance(pencil, part, onEquations(assembly, basis), soft, loads, settings.derivatives),
  );
  const { size, coupling, quartic, geometric, distortion, momenta } = enhanced;
  const superelement = enhancedSuperelement(assembly, part, enhanced);
  const shapes = tabulate(size, soft.count, (i, k) => (i < part.size ? soft.shapes[i * soft.count + k] : 0));
  const fields = {
    shapes: atNodes,
    basis: nodeBasis(assembly, enhanced.basis, size),
    followers: withMotions(nodeBasis(assembly, enhanced.followers, pairs), constrained),
  };
  const conditions = frameRows(superelement, frame);
  const measures = { conditions, ...amplitudeRows(elements, fields, superelement, conditions) };
  superelement.nonlinear = {
    shapeCount: soft.count,
    derivativeCount: size - part.size,
    distortion,
    ...measures,
    ...withStretchCoupling(superelement, shapes, { ...measures, coupling, quartic }, geometric),
    ...rotationTerms(assembly, elements, atNodes, superelement, { interfaceNodes, momenta }),
  };
  return {
    superelement,
    basis: fields.basis,
    secondOrder: { shapes, followers: fields.followers },
    report: linear.report,
  };
}
