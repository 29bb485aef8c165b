import type { Vector3 } from '../base/geometry';
import { scale } from '../base/vector';
import type { BeamSection, LoadCase, Material, Mesh, MeshConstraint, MeshElement } from './mesh';

/** How many new units make one old unit: from mm and tonnes to SI, 0.001 and 1000. Time stays in seconds. */
export interface UnitFactors {
  length: number;
  mass: number;
}

export function scaleMaterial(material: Material, { length, mass }: UnitFactors): Material {
  return {
    youngsModulus: (material.youngsModulus * mass) / length,
    poissonsRatio: material.poissonsRatio,
    shearModulus: (material.shearModulus * mass) / length,
    density: (material.density * mass) / length ** 3,
  };
}

/** The same mesh in other units. It shares with the given one what has no unit. */
export function scaleMesh(mesh: Mesh, factors: UnitFactors): Mesh {
  if (factors.length === 1 && factors.mass === 1) return mesh;
  const material = once((old: Material) => scaleMaterial(old, factors));
  const section = once((old: BeamSection) => scaleSection(old, factors));
  return {
    ...mesh,
    coordinates: mesh.coordinates.map((value) => value * factors.length),
    elements: mesh.elements.map((element) => {
      const scaled = scaleElement(element, factors, section);
      if ('material' in scaled) scaled.material = material(scaled.material);
      return scaled;
    }),
    constraints: mesh.constraints.map((constraint) => scaleConstraint(constraint, factors.length)),
    loadCases: mesh.loadCases.map((loadCase) => scaleLoads(loadCase, factors)),
  };
}

/** Elements that shared an object still do. */
function once<Shared>(convert: (old: Shared) => Shared): (old: Shared) => Shared {
  const converted = new Map<Shared, Shared>();
  return (old) => {
    const result = converted.get(old) ?? convert(old);
    converted.set(old, result);
    return result;
  };
}

function times(value: number | undefined, factor: number): number | undefined {
  return value === undefined ? undefined : value * factor;
}

function scaleSection(section: BeamSection, { length, mass }: UnitFactors): BeamSection {
  const point = ([y, z]: [number, number]): [number, number] => [y * length, z * length];
  return {
    area: section.area * length ** 2,
    inertiaY: section.inertiaY * length ** 4,
    inertiaZ: section.inertiaZ * length ** 4,
    torsionConstant: section.torsionConstant * length ** 4,
    shearAreaY: section.shearAreaY * length ** 2,
    shearAreaZ: section.shearAreaZ * length ** 2,
    shearCentre: point(section.shearCentre),
    addedMass: times(section.addedMass, mass / length),
    stressPoints: section.stressPoints?.map(point),
  };
}

function scaleElement(
  element: MeshElement,
  { length, mass }: UnitFactors,
  section: (old: BeamSection) => BeamSection,
): MeshElement {
  // An entry of a mass or stiffness matrix gains one length for each of its two DOFs that is a rotation.
  const arm = (dof: number): number => (dof < 3 ? 1 : length);
  const matrix = (entries: number[], dofs: number[]): number[] =>
    entries.map((entry, at) => entry * mass * arm(dofs[Math.floor(at / dofs.length)]) * arm(dofs[at % dofs.length]));
  const point = (old: Vector3): Vector3 => scale(old, length);
  switch (element.type) {
    case 'tri3':
    case 'tri6':
    case 'quad4':
    case 'quad8':
      return {
        ...element,
        thickness: element.thickness * length,
        addedMass: times(element.addedMass, mass / length ** 2),
        offset: times(element.offset, length),
      };
    case 'beam2':
      return {
        ...element,
        section: section(element.section),
        offsets: element.offsets && [point(element.offsets[0]), point(element.offsets[1])],
        effectiveLength: times(element.effectiveLength, length),
      };
    case 'rod2':
      return {
        ...element,
        area: element.area * length ** 2,
        torsionConstant: element.torsionConstant * length ** 4,
        addedMass: times(element.addedMass, mass / length),
      };
    case 'bush':
      return {
        ...element,
        stiffness: element.stiffness?.map((value, dof) => value * mass * arm(dof) ** 2),
        position: element.position && point(element.position),
      };
    case 'spring':
      return { ...element, stiffness: matrix(element.stiffness, element.dofs) };
    case 'mass':
      return { ...element, matrix: element.matrix && matrix(element.matrix, [0, 1, 2, 3, 4, 5]) };
    default:
      return { ...element };
  }
}

/** An equation may mix displacements with rotations. */
function scaleConstraint(constraint: MeshConstraint, length: number): MeshConstraint {
  if (constraint.type !== 'equation') return constraint;
  const terms = constraint.terms.map((term) =>
    term.dof < 3 ? term : { ...term, coefficient: term.coefficient * length },
  );
  return { ...constraint, terms };
}

function scaleLoads({ id, nodal, pressures, gravity }: LoadCase, { length, mass }: UnitFactors): LoadCase {
  return {
    id,
    nodal: nodal.map(({ node, force, moment }) => ({
      node,
      force: scale(force, mass * length),
      moment: scale(moment, mass * length ** 2),
    })),
    pressures: pressures.map((pressure) => ({
      ...pressure,
      values: pressure.values.map((value) => (value * mass) / length),
    })),
    gravity: gravity && scale(gravity, length),
  };
}
