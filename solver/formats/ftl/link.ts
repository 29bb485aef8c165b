import type { Vector3 } from '../../base/geometry';
import { subtract } from '../../base/vector';
import type { Axes, Material } from '../../fe/mesh';
import { dofsOfDigits, type MeshBuilder } from '../meshes/builder';
import { axesFromZX } from '../meshes/geometry';
import { checkedMaterial, NO_MATERIAL } from '../meshes/properties';
import type { Entry } from './entries';

const ANISOTROPIC = new Set(['PCOMP', 'PMATSHELL', 'PMAT2D', 'PMAT3D']);
const OLD_NAMES = new Map([
  ['PBEAMORIENT', 'PORIENT'],
  ['PBUSHORIENT', 'PORIENT'],
]);

/** A link file's attributes, and the look-ups that its elements and loads share. */
export class Link {
  /** The values of each attribute after its id, by label and id. */
  private readonly attributes = new Map<string, Map<number, Entry>>();
  private readonly materials = new Map<Entry, Material>();
  private last?: { references: Entry['references']; material: Material };

  constructor(readonly builder: MeshBuilder) {}

  addAttribute(entry: Entry): void {
    const [id, ...values] = entry.values;
    const byId = this.attributes.get(entry.label) ?? new Map<number, Entry>();
    const known = byId.get(id);
    if (known && known.values.join() !== values.join()) this.fail(entry, 'is defined twice, with different values.');
    this.attributes.set(entry.label, byId.set(id, { ...entry, values }));
  }

  fail(entry: Entry, message: string): never {
    this.builder.fail(`${entry.label} ${entry.values[0] ?? ''} ${message}`, entry);
  }

  /** The attribute that an entry refers to, if it does. It must have at least `count` values. */
  attribute(entry: Entry, label: string, count = 1): Entry | undefined {
    for (const reference of entry.references) {
      if (reference.label !== label && OLD_NAMES.get(reference.label) !== label) continue;
      const id = reference.values.at(0) ?? this.fail(entry, `has a ${label} reference with no id.`);
      const found = this.attributes.get(reference.label)?.get(id);
      if (!found) this.fail(entry, `uses ${reference.label} ${id}, which the file does not define.`);
      if (found.values.length < count) this.builder.fail(`${label} ${id} needs ${count} values after its id.`, found);
      return found;
    }
    return undefined;
  }

  values(entry: Entry, label: string, count = 1): number[] | undefined {
    return this.attribute(entry, label, count)?.values;
  }

  required(entry: Entry, label: string, count: number): number[] {
    return this.values(entry, label, count) ?? this.fail(entry, `needs a {${label} id} reference.`);
  }

  /** The indices of an element's nodes, which must number from `least` to `most`. */
  nodes(entry: Entry, least: number, most = least): number[] {
    const count = entry.values.length - 1;
    if (count < least || count > most) this.fail(entry, `has ${count} nodes, but needs ${least}.`);
    const nodes = new Array<number>(count);
    for (let at = 0; at < count; at++) nodes[at] = this.builder.node(entry.values[at + 1], entry);
    return nodes;
  }

  material(entry: Entry): Material {
    if (entry.references !== this.last?.references)
      this.last = { references: entry.references, material: this.findMaterial(entry) };
    return this.last.material;
  }

  private findMaterial(entry: Entry): Material {
    const anisotropic = entry.references.find(({ label }) => ANISOTROPIC.has(label));
    if (anisotropic)
      this.builder.refuse(`${anisotropic.label}, used by element ${entry.values[0]},`, entry, 'Use an isotropic PMAT.');
    const attribute = this.attribute(entry, 'PMAT', 4);
    if (!attribute) return NO_MATERIAL;
    const known = this.materials.get(attribute);
    if (known) return known;
    const [youngsModulus, shearModulus, poissonsRatio, density] = attribute.values;
    const given = { youngsModulus, shearModulus, poissonsRatio, density };
    const material = checkedMaterial(this.builder, `PMAT of element ${entry.values[0]}`, given, attribute);
    this.materials.set(attribute, material);
    return material;
  }

  /** A coordinate system is its origin, a point on its z axis and a point in its x-z plane. */
  axes(entry: Entry): Axes | undefined {
    const points = this.values(entry, 'PCOORDSYS', 9);
    if (!points) return undefined;
    const [origin, onZ, inPlane] = [0, 3, 6].map((at) => vectorAt(points, at));
    const axes = axesFromZX(subtract(onZ, origin), subtract(inPlane, origin));
    return axes ?? this.fail(entry, 'uses a PCOORDSYS whose three points lie on one line.');
  }

  dofs(entry: Entry, digits: number): number[] {
    return dofsOfDigits(digits) ?? this.fail(entry, `has the components ${digits}, but their digits must be 1 to 6.`);
  }
}

export function vectorAt(values: number[], at: number): Vector3 {
  return [values[at], values[at + 1], values[at + 2]];
}
