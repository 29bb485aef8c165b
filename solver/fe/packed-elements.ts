import { filledFrom } from '../linalg/arrays';
import type { Workspace } from '../linalg/workspace';
import { isSolid } from './interpolation';
import { feKernels, RECORDS } from './kernels/runtime';
import type { Material, MeshElement, SolidElement } from './mesh';
import { lameLambda, lameMu, SOLID_KINDS, storeKind } from './solid-kinds';
import { elementTriples } from './triples';

/** V8 starts a kernel on quickly compiled code, and changes to the optimised code only between calls. */
const ELEMENTS_PER_CALL = 256;

/** Elements as the kernels read them, until the enclosing scope of the workspace ends. */
export class PackedElements {
  /** Of the kernels' `Elements`. It starts as a `Sparse` does, with the triples of each element. */
  readonly address: number;
  /** The indices of the elements that are not solids, which the kernels pass over. */
  readonly others: number[] = [];
  private readonly kinds = new Map<SolidElement['type'], number>();
  private readonly materials = new Map<Material, number>();

  constructor(
    readonly workspace: Workspace,
    readonly elements: MeshElement[],
    readonly coordinates: Float64Array,
  ) {
    const starts = new Int32Array(elements.length + 1);
    const [kinds, materialOf] = [new Uint32Array(elements.length), new Int32Array(elements.length)];
    let triples = new Int32Array(4 * elements.length);
    elements.forEach((element, index) => {
      const { nodes } = element;
      let end = starts[index];
      if (end + 2 * nodes.length > triples.length)
        triples = filledFrom(new Int32Array(2 * (end + nodes.length)), triples);
      if (isSolid(element)) {
        kinds[index] = this.kinds.get(element.type) ?? this.addKind(element);
        materialOf[index] = this.materials.get(element.material) ?? this.addMaterial(element);
        for (let a = 0; a < nodes.length; a++) triples[end++] = 2 * nodes[a];
      } else {
        this.others.push(index);
        for (const triple of elementTriples(element)) triples[end++] = triple;
      }
      starts[index + 1] = end;
    });
    const materials = [...this.materials.keys()].flatMap((own) => [lameLambda(own), lameMu(own), own.density]);
    this.address = workspace.record(RECORDS.Elements, {
      starts,
      triples: triples.subarray(0, starts[elements.length]),
      kinds,
      materialOf,
      materials: Float64Array.from(materials),
      coordinates,
    });
  }

  forSolids(kernel: 'addSolidStiffnesses' | 'addSolidMasses' | 'findJacobianRatios', ...args: number[]): void {
    const { workspace, address, elements } = this;
    if (this.others.length === elements.length) return;
    const run = feKernels(workspace)[kernel];
    for (let first = 0; first < elements.length; first += ELEMENTS_PER_CALL)
      workspace.scoped(() => run(address, first, Math.min(elements.length, first + ELEMENTS_PER_CALL), ...args));
  }

  private addKind({ type }: SolidElement): number {
    const address = storeKind(this.workspace, SOLID_KINDS[type]);
    this.kinds.set(type, address);
    return address;
  }

  private addMaterial({ material }: SolidElement): number {
    return 3 * (this.materials.set(material, 3 * this.materials.size).size - 1);
  }
}
