import type { Location } from '../../base/errors';
import type { Material, MeshElement } from '../../fe/mesh';
import { scaleMaterial, type UnitFactors } from '../../fe/scale';
import { isShell, isSolid } from '../../fe/interpolation';
import { quoted } from '../numbers';
import { allDofs, type MeshBuilder } from './builder';

/** What a file does not say. Values never replace those that the file gives. */
export interface MeshOptions {
  /** Converts the mesh from the file's units. The other options are in the new units. */
  scale?: UnitFactors;
  /** For elements that have no material and are in none of the sets of `materials`. */
  material?: Material;
  /** By element set. */
  materials?: Record<string, Material>;
  /** For shells that have no thickness and are in none of the sets of `thicknesses`. */
  thickness?: number;
  /** By element set. */
  thicknesses?: Record<string, number>;
  /** Node sets to hold in all their DOFs. */
  heldSets?: readonly string[];
}

/** Stands in until `completeProperties`, as NaN does for a thickness. */
export const NO_MATERIAL: Material = { youngsModulus: NaN, poissonsRatio: NaN, shearModulus: NaN, density: NaN };

const NAMES_IN_A_MESSAGE = 20;

/** A checked isotropic material. Without a shear modulus, it follows from the other two constants. */
export function checkedMaterial(
  builder: MeshBuilder,
  name: string,
  given: Omit<Material, 'shearModulus'> & Partial<Material>,
  where: Location,
): Material {
  const { youngsModulus, poissonsRatio, density } = given;
  const shearModulus = given.shearModulus || youngsModulus / (2 + 2 * poissonsRatio);
  if (!(youngsModulus > 0 && shearModulus > 0 && Number.isFinite(shearModulus))) {
    builder.fail(`Material ${name} needs a positive Young's modulus and shear modulus.`, where);
  }
  if (!(density >= 0)) builder.fail(`Material ${name} has a negative density.`, where);
  if (density === 0) builder.note('warning', `Material ${name} has no density, so its elements have no mass.`, where);
  return { youngsModulus, poissonsRatio, shearModulus, density };
}

/** Applies the options, and refuses an element that still lacks a material or a thickness. */
export function completeProperties(builder: MeshBuilder, options: MeshOptions): void {
  const { length, mass } = options.scale ?? { length: 1, mass: 1 };
  const inFileUnits = (material: Material): Material => scaleMaterial(material, { length: 1 / length, mass: 1 / mass });
  const fallback = options.material && inFileUnits(options.material);
  const members = (name: string): MeshElement[] =>
    namedSet(builder, builder.elementSets, name, 'element').map((index) => builder.elements[index]);
  for (const [name, material] of Object.entries(options.materials ?? {})) {
    const converted = inFileUnits(material);
    for (const element of members(name)) giveMaterial(builder, element, converted);
  }
  for (const [name, thickness] of Object.entries(options.thicknesses ?? {})) {
    for (const element of members(name)) giveThickness(builder, element, thickness / length);
  }
  for (const element of builder.elements) {
    if (!('material' in element)) continue;
    if (element.material === NO_MATERIAL && fallback) element.material = fallback;
    if (options.thickness !== undefined && isShell(element) && Number.isNaN(element.thickness))
      element.thickness = options.thickness / length;
    checkProperties(builder, element);
  }
  for (const name of options.heldSets ?? []) {
    for (const node of namedSet(builder, builder.nodeSets, name, 'node'))
      builder.supports.push({ node, dofs: allDofs() });
  }
}

function giveMaterial(builder: MeshBuilder, element: MeshElement, material: Material): void {
  if (!('material' in element)) return;
  if (element.material === NO_MATERIAL) element.material = material;
  else
    builder.note(
      'warning',
      'An element that already has a material keeps it, not the one chosen for its set.',
      element,
    );
}

function giveThickness(builder: MeshBuilder, element: MeshElement, thickness: number): void {
  if (!isShell(element)) return;
  if (Number.isNaN(element.thickness)) element.thickness = thickness;
  else
    builder.note('warning', 'A shell that already has a thickness keeps it, not the one chosen for its set.', element);
}

function checkProperties(builder: MeshBuilder, element: MeshElement & { material: Material }): void {
  const { id, material } = element;
  if (material === NO_MATERIAL) {
    builder.fail(`Element ${id} has no material. Give it one in the file, or choose one for the part.`, element);
  }
  if (isShell(element) && !(element.thickness > 0)) {
    builder.fail(
      `Shell element ${id} has no positive thickness. Give it one in the file, or choose one for the part.`,
      element,
    );
  }
  if (!(material.poissonsRatio > -1 && material.poissonsRatio < 0.5) && (isShell(element) || isSolid(element))) {
    const ratio = material.poissonsRatio;
    builder.fail(
      `The material of element ${id} has a Poisson's ratio of ${ratio}. It must lie between -1 and 0.5.`,
      element,
    );
  }
}

function namedSet(builder: MeshBuilder, sets: Map<string, number[]>, name: string, kind: string): number[] {
  const names = [...sets.keys()];
  const members = sets.get(name) ?? sets.get(names.find((other) => other.toLowerCase() === name.toLowerCase()) ?? name);
  const known = names.slice(0, NAMES_IN_A_MESSAGE).map(quoted).join(', ') || 'none';
  return members ?? builder.fail(`There is no ${kind} set ${quoted(name)}. The file's sets are: ${known}.`, {});
}
