import { InputError, type Problem } from '../base/errors';
import { assemble, type Assembly } from '../fe/assembly';
import { inertiaInvariants } from '../fe/invariants';
import { loadVector } from '../fe/loads';
import type { Mesh } from '../fe/mesh';
import { CHOOSABLE_INTERFACE } from '../model/reduction-methods';
import {
  craigChangBasis,
  hertingBasis,
  hintzAttachmentBasis,
  hintzConstraintBasis,
  hurtyBasis,
  rubinBasis,
} from './bases';
import { checkModeCount, explainUnheld, usePencil, type Component, type Method, type Projection } from './component';
import { craigBampton, guyan } from './craig-bampton';
import { nodeBasis } from './node-basis';
import type { ReducedPart, ReductionContext, ReductionMethod, ReductionSettings } from './reduced-part';
import { reduceBySubstructures } from './substructures/substructured';
import { transformedMethod } from './transformation';

const METHODS: Record<ReductionMethod, Method> = {
  'craig-bampton': craigBampton,
  guyan,
  hurty: transformedMethod(hurtyBasis, 'fixed'),
  'hintz-attachment': transformedMethod(hintzAttachmentBasis, 'free'),
  'hintz-constraint': transformedMethod(hintzConstraintBasis),
  herting: transformedMethod(hertingBasis),
  'craig-chang': transformedMethod(craigChangBasis, 'free'),
  rubin: transformedMethod(rubinBasis, 'free'),
};

export const REDUCTION_METHODS = Object.keys(METHODS) as ReductionMethod[];

/** The reduced matrices are dense, and the inertia invariants are nine more. */
const MOST_INTERFACE_NODES = 300;
/** A cut-off tells the number of modes only once the factor has its place, so the factor leaves them room. */
const RESIDENT_BYTES_WITH_CUTOFF = 1e9;
/** A larger error in the lowest elastic frequency gives a warning. */
const NOTABLE_ERROR = 0.02;

function checkSettings(
  { source: file, nodeIds }: Mesh,
  { method, interfaceNodes, modes, cutoffFrequency, modalInterface, substructures }: ReductionSettings,
): void {
  const refuse = (message: string): never => {
    throw new InputError(message, { file });
  };
  if (!REDUCTION_METHODS.includes(method))
    refuse(`There is no reduction method "${method}". Use ${REDUCTION_METHODS.join(', ')}.`);
  if (modalInterface !== undefined && !CHOOSABLE_INTERFACE.includes(method))
    refuse(`Only ${CHOOSABLE_INTERFACE.join(' and ')} take a free, fixed or mixed interface, not ${method}.`);
  if (substructures && method !== 'craig-bampton') refuse(`Substructures are reduced by craig-bampton, not ${method}.`);
  if (modes !== undefined) checkModeCount(modes, file);
  if (cutoffFrequency !== undefined && !(cutoffFrequency > 0 && cutoffFrequency < 1e100)) {
    refuse(`The cut-off frequency must be a positive number of Hz, not ${cutoffFrequency}.`);
  }
  if (interfaceNodes.length === 0) refuse('The part has no interface node. Name the nodes at which it is joined.');
  if (interfaceNodes.length > MOST_INTERFACE_NODES) {
    refuse(
      `The part has ${interfaceNodes.length} interface nodes, and at most ${MOST_INTERFACE_NODES} are allowed. Tie each face to one node with a spider.`,
    );
  }
  interfaceNodes.forEach((node, at) => {
    if (nodeIds[node] === undefined) refuse(`The mesh has no node with index ${node} for the interface.`);
    if (interfaceNodes.indexOf(node) < at) refuse(`Node ${nodeIds[node]} is in the interface twice. Name it once.`);
  });
}

function warnings({ mesh, massProperties }: Assembly, { freeFrequencies, freeFrequencyErrors }: Projection): Problem[] {
  const messages: string[] = [];
  if (massProperties.mass === 0)
    messages.push('The part has no mass. Give its materials a density, unless it is meant as a spring.');
  if (mesh.supports.length > 0) {
    messages.push(
      "The mesh's own supports are left out, because a reduced part moves freely. Hold it by joints or supported triads.",
    );
  }
  const lowest = freeFrequencies.findIndex((frequency) => frequency > 0);
  if (freeFrequencyErrors[lowest] > NOTABLE_ERROR) {
    messages.push(
      `The lowest free-free frequency of the reduced part, ${freeFrequencies[lowest].toPrecision(4)} Hz, is at least ` +
        `${(100 * freeFrequencyErrors[lowest]).toFixed(0)}% too high. Keep more internal modes if the part's own vibration matters.`,
    );
  }
  return messages.map((message) => ({ severity: 'warning', message }));
}

function toReducedPart({ assembly, pencil, points }: Component, projection: Projection): ReducedPart {
  const { mesh, interfaceEquations, massProperties } = assembly;
  const { size, stiffness, mass, fixedInterfaceFrequencies, freeFrequencies, freeFrequencyErrors } = projection;
  pencil.progress('Integrating inertia', 0);
  const basis = { vectors: projection.basis, rowOf: pencil.positionOf };
  const pointCount = points.length / 3;
  const notes = [...assembly.notes, ...projection.notes, ...warnings(assembly, projection)];
  return {
    superelement: {
      points,
      hasRotation: Array.from({ length: pointCount }, (_, point) =>
        [3, 4, 5].some((dof) => interfaceEquations[6 * point + dof] >= 0),
      ),
      modeCount: size - 6 * pointCount,
      size,
      stiffness,
      mass,
      inertiaInvariants: inertiaInvariants(assembly, basis),
      loadCases: new Map(
        mesh.loadCases.map((loadCase) => [
          loadCase.id,
          pencil.workspace.scoped(() => pencil.byPosition(loadVector(assembly, loadCase), 1).gram(projection.basis)),
        ]),
      ),
    },
    basis: nodeBasis(assembly, basis),
    report: {
      mass: massProperties.mass,
      centreOfMass: massProperties.centre,
      inertia: Array.from(massProperties.inertia),
      fixedInterfaceFrequencies,
      freeFrequencies,
      freeFrequencyErrors,
      notes: notes.map((note) => ({ file: mesh.source, ...note })),
    },
  };
}

/** Reduces a mesh to a superelement on its interface nodes. docs/reduction.md states the rules. */
export function reducePart(mesh: Mesh, settings: ReductionSettings, context: ReductionContext = {}): ReducedPart {
  checkSettings(mesh, settings);
  const { interfaceNodes, massMatrix } = settings;
  const method = METHODS[settings.method];
  context.progress?.('Assembling', 0);
  const assembly = assemble(mesh, { interfaceNodes, massMatrix, supports: false });
  const points = Float64Array.from(
    interfaceNodes.flatMap((node) => [...mesh.coordinates.subarray(3 * node, 3 * node + 3)]),
  );
  const { substructures } = settings;
  if (substructures) {
    return reduceBySubstructures(
      { assembly, points, context },
      { ...settings, substructures },
      (component, projection, report) => {
        const part = toReducedPart(component, projection);
        return { ...part, report: { ...part.report, substructures: report } };
      },
    );
  }
  const held = Array.from(assembly.interfaceEquations).filter((equation) => equation >= 0);
  const vectorCount = method.vectorCount(6 * interfaceNodes.length, settings);
  const residentBytes =
    settings.modes === undefined && settings.cutoffFrequency ? RESIDENT_BYTES_WITH_CUTOFF : undefined;
  return usePencil(
    assembly,
    { held, vectorCount, residentBytes, explainSingular: explainUnheld },
    context,
    (pencil) => {
      const component = { assembly, pencil, points, context };
      return method.reduce(component, settings, (projection) => toReducedPart(component, projection));
    },
  );
}
