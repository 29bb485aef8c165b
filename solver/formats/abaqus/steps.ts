import type { Vector3 } from '../../base/geometry';
import { add, norm, scale } from '../../base/vector';
import type { LoadCase, NodeDofs } from '../../fe/mesh';
import { MESH_AXES } from '../../fe/vectors';
import { allDofs } from '../meshes/builder';
import { positions } from '../meshes/topology';
import { vectorOf, type Block, type Row } from './blocks';
import { dofRange, type DofMap } from './dofs';
import type { Scope } from './scope';
import { faceOf, surfaceFaces, type Face } from './surfaces';

const NONE: Vector3 = [0, 0, 0];
const NAMED_SUPPORTS = new Map(
  Object.entries({
    ENCASTRE: allDofs(),
    PINNED: positions('1 2 3'),
    XSYMM: positions('1 5 6'),
    YSYMM: positions('2 4 6'),
    ZSYMM: positions('3 4 5'),
    XASYMM: positions('2 3 4'),
    YASYMM: positions('1 3 5'),
    ZASYMM: positions('1 2 6'),
  }),
);
const CHANGES_THE_MODEL = /^(MODELCHANGE|CHANGE(MATERIAL|SOLIDSECTION)|CONTACT(PAIR)?|EQUATION|MPC)$/;
const OTHER_LOADS = /^(TEMPERATURE|CONNECTORLOAD|BASEMOTION|INERTIARELIEF)$/;

/** The supports are those in force in the first frequency step, or else in the first step. Step N is load case N. */
export function readSteps(model: Scope, steps: Block[][], dofMap: DofMap): void {
  const { builder } = model;
  const modal = Math.max(
    steps.findIndex((blocks) => blocks.some(({ keyword }) => keyword === 'FREQUENCY')),
    0,
  );
  for (const scope of [...model.instances.values(), model]) {
    for (const block of scope.blocks.filter(({ keyword }) => keyword === 'BOUNDARY'))
      readBoundary(scope, block, dofMap);
  }
  steps.forEach((blocks, step) => {
    const renews = blocks.some((block) => block.keyword === 'BOUNDARY' && block.word('OP') === 'NEW');
    if (renews && step <= modal) builder.supports.length = 0;
    for (const block of blocks) {
      const { keyword, label, rows } = block;
      if (keyword === 'BOUNDARY' && step <= modal) readBoundary(model, block, dofMap);
      else if (keyword === 'BOUNDARY')
        builder.note('warning', `Skipped *BOUNDARY after step ${modal + 1}, whose supports are used.`, block);
      else if (keyword === 'RETAINEDNODALDOFS')
        rows.flatMap((row) => listedDofs(model, row, dofMap)).forEach((dofs) => builder.interfaceDofs.push(dofs));
      else if (keyword === 'CLOAD')
        rows.forEach((row) => readNodalLoad(model, row, builder.loadCase(step + 1), dofMap));
      else if (keyword === 'DLOAD' || keyword === 'DSLOAD')
        rows.forEach((row) => readSpreadLoad(model, keyword, row, builder.loadCase(step + 1)));
      else if (/^(SUBSTRUCTURE)?LOADCASE$/.test(keyword))
        builder.note('warning', `Skipped ${label}: the loads and supports of all cases in a step act together.`, block);
      else if (CHANGES_THE_MODEL.test(keyword)) builder.refuse(`${label} in a step`, block);
      else if (OTHER_LOADS.test(keyword)) builder.skipLoad(label, block);
      else builder.skip(label, block);
    }
  });
}

function listedDofs(scope: Scope, row: Row, dofMap: DofMap): NodeDofs[] {
  const [nodes = '', first, last] = row.words();
  const dofs = first === undefined ? allDofs() : (NAMED_SUPPORTS.get(first) ?? dofRange(row, first, last));
  return scope
    .nodesOf(nodes, row)
    .map((node) => dofMap.at(node, dofs))
    .filter((held) => held.dofs.length > 0);
}

function readBoundary(scope: Scope, block: Block, dofMap: DofMap): void {
  for (const row of block.rows) {
    const words = row.words();
    if (words.length < 2) row.fail('A *BOUNDARY line needs a node or set, and its DOFs.');
    const held = listedDofs(scope, row, dofMap);
    for (const support of held) scope.builder.supports.push(support);
    if (held.length > 0 && row.number(words[3]) !== 0)
      scope.builder.note('warning', 'A *BOUNDARY with a value is held at zero.', row);
  }
}

function readNodalLoad(model: Scope, row: Row, { nodal }: LoadCase, dofMap: DofMap): void {
  const [nodes = '', number, size] = row.words();
  for (const listed of model.nodesOf(nodes, row)) {
    const { node, dofs, axes = MESH_AXES } = dofMap.at(listed, dofRange(row, number));
    for (const dof of dofs) {
      const vector = scale(axes[dof % 3], row.number(size));
      nodal.push(dof < 3 ? { node, force: vector, moment: NONE } : { node, force: NONE, moment: vector });
    }
  }
}

/** Pressure pushes into a solid's face, and along a shell's normal. */
function readSpreadLoad(model: Scope, keyword: string, row: Row, loadCase: LoadCase): void {
  const { builder } = model;
  const [target = '', type = '', ...words] = row.words();
  if (!/^(P\d?|GRAV)$/.test(type)) return builder.skipLoad(`*${keyword} of type ${type}`, row);
  const [size = 0, ...others] = words.map((word) => row.number(word));
  if (type === 'GRAV') {
    const direction = vectorOf(others);
    const loaded =
      target === '' ? Infinity : model.elementsOf(target, row).reduce((count, { made }) => count + made.length, 0);
    if (loaded < builder.elements.length) return builder.skipLoad('GRAV on only some elements', row);
    if (norm(direction) === 0) row.fail('GRAV needs a direction.');
    loadCase.gravity = add(loadCase.gravity ?? NONE, scale(direction, size / norm(direction)));
    return;
  }
  const drafts = keyword === 'DLOAD' ? model.elementsOf(target, row) : [];
  if (drafts.some((draft) => !/^(C3D|S[\dT]|M3D)/.test(draft.type)))
    return builder.skipLoad(`*DLOAD of type ${type} on a line element`, row);
  const faces: Face[] =
    keyword === 'DSLOAD'
      ? surfaceFaces(model, target, row)
      : drafts.map((draft) => faceOf(builder, draft, draft.type.startsWith('C3D') ? `S${type.slice(1)}` : 'SNEG', row));
  for (const face of faces) loadCase.pressures.push({ ...face, values: face.corners.map(() => size) });
}
