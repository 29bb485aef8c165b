import type { MeshBuilder } from '../meshes/builder';
import type { Includes } from '../meshes/includes';
import { scanBlocks, type Block } from './blocks';
import { CONSTRAINT_KEYWORDS, readConstraints } from './constraints';
import { DofMap } from './dofs';
import { makeElements, SECTION_KEYWORDS } from './elements';
import { materialReader } from './materials';
import { outlineOf } from './outline';
import type { Scope } from './scope';
import { readSteps } from './steps';
import { readTopology, TOPOLOGY_KEYWORDS } from './topology';

const READ = [TOPOLOGY_KEYWORDS, SECTION_KEYWORDS, CONSTRAINT_KEYWORDS, /^(BOUNDARY|HEADING)$/];
/** An orientation turns only the output of an isotropic material; the uses that matter are refused where they occur. */
const HARMLESS =
  /^(PREPRINT|RESTART|AMPLITUDE|ORIENTATION|TIMEPOINTS|PHYSICALCONSTANTS|SECTIONCONTROLS|SURFACEINTERACTION|SURFACEBEHAVIOR|FRICTION|DISTRIBUTION(TABLE)?|HOURGLASSSTIFFNESS|UNITSYSTEM)$/;
const APPROXIMATED = /^(INITIALCONDITIONS|TRANSVERSESHEARSTIFFNESS|NORMAL|DAMPING)$/;

/** Reads an Abaqus or CalculiX input file. */
export function readAbaqus(builder: MeshBuilder, text: string, includes: Includes, mayLackMaterials: boolean): void {
  const { model, materials, steps } = outlineOf(builder, scanBlocks(builder, text, includes));
  const scopes = [...model.instances.values(), model];
  for (const block of new Set(scopes.flatMap(({ blocks }) => blocks))) skipOrRefuse(builder, block);
  const lastIds = { node: 0, element: 0 };
  for (const scope of scopes) readTopology(scope, lastIds);
  makeElements(builder, scopes, materialReader(builder, materials, mayLackMaterials));
  const dofMap = new DofMap(builder);
  for (const scope of scopes) readConstraints(scope, dofMap);
  readSteps(model, steps, dofMap);
  for (const scope of scopes) exportSets(scope);
}

function skipOrRefuse(builder: MeshBuilder, block: Block): void {
  const { keyword, label } = block;
  if (READ.some((keywords) => keywords.test(keyword))) return;
  if (HARMLESS.test(keyword) || (keyword === 'SYSTEM' && block.rows.length === 0)) builder.skip(label, block);
  else if (APPROXIMATED.test(keyword)) builder.note('warning', `Skipped ${label}, which is not supported.`, block);
  else builder.refuse(label, block);
}

function exportSets({ builder, name, nodes, elements }: Scope): void {
  const prefix = name === '' ? '' : `${name}.`;
  for (const [set, members] of nodes.sets) builder.nodeSets.set(prefix + set, [...members]);
  for (const [set, drafts] of elements.sets)
    builder.elementSets.set(
      prefix + set,
      [...drafts].flatMap(({ made }) => made),
    );
}
