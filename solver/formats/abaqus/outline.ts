import type { Vector3 } from '../../base/geometry';
import { add, cross, dot, norm, scale, subtract } from '../../base/vector';
import { MESH_AXES } from '../../fe/vectors';
import type { MeshBuilder } from '../meshes/builder';
import { quoted } from '../numbers';
import { vectorOf, type Block } from './blocks';
import { Scope, type Placement } from './scope';

export interface Outline {
  model: Scope;
  /** Each material's blocks, by its name. */
  materials: Map<string, Block[]>;
  steps: Block[][];
}

const MAX_INSTANCES = 10_000;
const MATERIAL_BLOCK =
  /^(ELASTIC|DENSITY|PLASTIC|EXPANSION|CONDUCTIVITY|SPECIFICHEAT|DAMPING|CREEP|CYCLICHARDENING|RATEDEPENDENT|DAMAGE\w+|DEPVAR|HYPER\w+|VISCOELASTIC|USERMATERIAL|DEFORMATIONPLASTICITY|ELECTRICALCONDUCTIVITY|LATENTHEAT)$/;

/** Sorts blocks into the model, its instances, its materials and its steps. */
export function outlineOf(builder: MeshBuilder, blocks: Block[]): Outline {
  const outline: Outline = { model: new Scope(builder, '', []), materials: new Map(), steps: [] };
  const parts = new Map<string, Block[]>();
  let open: { start: Block; blocks: Block[] } | undefined;
  let material: Block[] | undefined;
  for (const block of blocks) {
    const { keyword } = block;
    if (!MATERIAL_BLOCK.test(keyword)) material = undefined;
    if (material) material.push(block);
    else if (keyword === 'MATERIAL') material = startMaterial(builder, outline.materials, block);
    else if (/^(PART|INSTANCE|STEP)$/.test(keyword)) {
      if (open) block.fail(`starts before ${open.start.label} on line ${open.start.line} has ended.`);
      open = { start: block, blocks: [] };
    } else if (open && keyword === `END${open.start.keyword}`) {
      if (keyword === 'ENDPART') parts.set(open.start.required('NAME'), open.blocks);
      else if (keyword === 'ENDSTEP') outline.steps.push(open.blocks);
      else addInstance(outline.model, open.start, open.blocks, parts);
      open = undefined;
    } else if (!/^(END)?ASSEMBLY$/.test(keyword)) (open?.blocks ?? outline.model.blocks).push(block);
  }
  open?.start.fail(`has no *END ${open.start.keyword}. The file may be cut short.`);
  // A file of parts with no assembly means each of them once, where it stands.
  if (outline.model.instances.size === 0) {
    for (const [name, own] of parts) outline.model.instances.set(name, new Scope(builder, name, own));
  }
  return outline;
}

function startMaterial(builder: MeshBuilder, materials: Outline['materials'], start: Block): Block[] {
  const name = start.required('NAME');
  if (materials.has(name))
    builder.note('warning', `Material ${quoted(name)} is defined more than once. The last definition is used.`, start);
  const blocks = [start];
  materials.set(name, blocks);
  return blocks;
}

function addInstance(model: Scope, start: Block, own: Block[], parts: Map<string, Block[]>): void {
  const name = start.required('NAME');
  const part =
    parts.get(start.required('PART')) ??
    start.fail(`uses part ${quoted(start.required('PART'))}, which is not defined above it.`);
  if (model.instances.has(name)) start.fail(`repeats the name ${quoted(name)}.`);
  if (model.instances.size >= MAX_INSTANCES) start.fail(`passes the limit of ${MAX_INSTANCES} instances.`);
  model.builder.reserve(2 * part.reduce((count, block) => count + 1 + block.rows.length, 0), start);
  model.instances.set(name, new Scope(model.builder, name, [...part, ...own], placementOf(start)));
}

/** A translation, and after it a rotation in degrees about the line through two points. */
function placementOf(start: Block): Placement {
  const rows = start.rows.map((row) => row.numbers());
  const shift = vectorOf(rows.find(({ length }) => length <= 3) ?? []);
  const turn = rows.find(({ length }) => length > 3);
  if (!turn?.[6]) return { axes: MESH_AXES, origin: shift };
  const pivot = vectorOf(turn);
  const line = subtract(vectorOf(turn, 3), pivot);
  if (norm(line) === 0) start.fail('turns about an axis whose two points coincide.');
  const axis = scale(line, 1 / norm(line));
  const [c, s] = [Math.cos((turn[6] * Math.PI) / 180), Math.sin((turn[6] * Math.PI) / 180)];
  const turned = (v: Vector3): Vector3 =>
    add(add(scale(v, c), scale(cross(axis, v), s)), scale(axis, dot(axis, v) * (1 - c)));
  const [x, y, z] = MESH_AXES.map(turned);
  return { axes: [x, y, z], origin: add(pivot, turned(subtract(shift, pivot))) };
}
