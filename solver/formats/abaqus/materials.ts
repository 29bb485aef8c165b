import type { Material } from '../../fe/mesh';
import type { MeshBuilder } from '../meshes/builder';
import { checkedMaterial, NO_MATERIAL } from '../meshes/properties';
import { quoted } from '../numbers';
import type { Block } from './blocks';

/** The material that a section names. */
export type MaterialOf = (section: Block) => Material;

/** Only the materials in use are read, so an unsupported one that no section names does no harm. */
export function materialReader(
  builder: MeshBuilder,
  definitions: Map<string, Block[]>,
  mayLackMaterials: boolean,
): MaterialOf {
  const materials = new Map<string, Material>();
  return (section) => {
    const name = section.required('MATERIAL');
    const blocks = definitions.get(name);
    if (!blocks)
      return mayLackMaterials ? NO_MATERIAL : section.fail(`uses material ${quoted(name)}, which is not defined.`);
    const material = materials.get(name) ?? readMaterial(builder, name, blocks);
    materials.set(name, material);
    return material;
  };
}

function readMaterial(builder: MeshBuilder, name: string, [start, ...blocks]: Block[]): Material {
  const firstRow = (keyword: string): number[] | undefined => {
    const block = blocks.find((other) => other.keyword === keyword);
    if (block && block.rows.length > 1)
      builder.note('warning', `${block.label} varies with temperature: its first line is used.`, block);
    return block?.row(0).numbers();
  };
  for (const block of blocks) {
    const { keyword, label } = block;
    const isAnisotropic = keyword === 'ELASTIC' && !(block.word('TYPE') ?? 'ISO').startsWith('ISO');
    if (isAnisotropic || /^(HYPER|USER|DEFORMATION)/.test(keyword)) {
      builder.refuse(
        isAnisotropic ? `*ELASTIC, TYPE=${block.word('TYPE')}` : label,
        block,
        'Use an isotropic *ELASTIC.',
      );
    }
    if (/^(PLASTIC|CREEP|VISCO|DAMAGE)/.test(keyword))
      builder.note('warning', `Skipped ${label}: the material stays elastic.`, block);
    else if (keyword === 'DAMPING') builder.note('warning', 'Skipped *DAMPING. Set damping on the part.', block);
    else if (keyword !== 'ELASTIC' && keyword !== 'DENSITY') builder.skip(label, block);
  }
  const [youngsModulus, poissonsRatio = 0] = firstRow('ELASTIC') ?? start.fail(`${quoted(name)} needs an *ELASTIC.`);
  return checkedMaterial(
    builder,
    quoted(name),
    { youngsModulus, poissonsRatio, density: firstRow('DENSITY')?.[0] ?? 0 },
    start,
  );
}
