import { InputError } from '../../base/errors';
import { assemble, type Assembly } from '../../fe/assembly';
import { withVectors } from '../../fe/equations';
import { inertiaInvariants } from '../../fe/invariants';
import { loadVector } from '../../fe/loads';
import type { Mesh } from '../../fe/mesh';
import { pairCount } from '../../fe/nonlinear/second-order';
import { matrixProduct, tabulate } from '../../linalg/small-matrix';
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
import { constraintMotions, withMotions } from './constraint-motions';
import { addDerivatives, type Enhancement } from './derivatives';
import { framedElements } from './element-turns';
import { frameRows } from './frames';
import { rotationTerms } from './rotation-terms';
import { secondOrderLoads } from './second-order-loads';
import { softShapes } from './soft-shapes';
import { withStretchCoupling } from './stretch-coupling';
import type { NonlinearSettings } from './terms';

const MOST_SHAPES = 16;
/** There is a vector for each pair of soft shapes, so a large mesh gets fewer. In values of one such set. */
const MOST_PAIR_VALUES = 3e7;
const LEAST_SHAPES = 6;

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
    inertiaInvariants: withVectors(basis, size, (vectors) => inertiaInvariants(assembly, vectors)),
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
    addDerivatives(pencil, part, onEquations(assembly, basis), soft, loads, settings.derivatives),
  );
  const { size, coupling, quartic, geometric, distortion, momenta } = enhanced;
  const superelement = enhancedSuperelement(assembly, part, enhanced);
  const shapes = tabulate(size, soft.count, (i, k) => (i < part.size ? soft.shapes[i * soft.count + k] : 0));
  const onNodes = (values: Float64Array, width: number): ReductionBasis =>
    withVectors(values, width, (vectors) => nodeBasis(assembly, vectors));
  const fields = {
    shapes: atNodes,
    basis: onNodes(enhanced.basis, size),
    followers: withMotions(onNodes(enhanced.followers, pairs), constrained),
  };
  const conditions = frameRows(superelement, frame);
  const measures = { conditions, ...amplitudeRows(elements, fields, superelement, conditions) };
  superelement.nonlinear = {
    shapeCount: soft.count,
    derivativeCount: size - part.size,
    distortion,
    unfollowed: soft.unfollowed,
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
