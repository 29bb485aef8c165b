import type { Location } from '../../base/errors';
import type { LinearEquation, NodeDofs, Origin } from '../../fe/mesh';
import { allDofs, originOf, type MeshBuilder } from '../meshes/builder';
import type { Block, Row } from './blocks';
import { dofRange, type DofMap } from './dofs';
import type { Scope } from './scope';
import { surfaceWeights } from './surfaces';

export const CONSTRAINT_KEYWORDS =
  /^(TRANSFORM|RIGIDBODY|EQUATION|MPC|COUPLING|KINEMATIC|DISTRIBUTING|KINEMATICCOUPLING|DISTRIBUTINGCOUPLING)$/;

const TRANSLATIONS = [0, 1, 2];

export function readConstraints(scope: Scope, dofMap: DofMap): void {
  const named = (keyword: string): Block[] => scope.blocks.filter((block) => block.keyword === keyword);
  for (const block of named('TRANSFORM')) dofMap.readTransform(scope, block);
  for (const block of named('RIGIDBODY')) readRigidBody(scope, block, dofMap);
  for (const block of named('EQUATION')) readEquations(scope, block, dofMap);
  for (const block of named('MPC')) for (const row of block.rows) readMultiPoint(scope, row);
  for (const block of named('DISTRIBUTINGCOUPLING')) readDistributingElement(scope, block);
  for (const block of named('KINEMATICCOUPLING')) {
    const dependents = block.rows.flatMap((row) => {
      const [nodes, first, last] = row.words();
      return scope
        .nodesOf(nodes ?? '', row)
        .map((node) => ({ node, dofs: first ? dofRange(row, first, last) : allDofs() }));
    });
    if (dependents.some(({ dofs }) => dofs.length < 6)) refuseOrientation(scope.builder, block);
    addRigid(scope.builder, scope.oneNode(block.required('REFNODE'), block), dependents, block);
  }
  scope.blocks.forEach((block, at) => {
    if (block.keyword === 'COUPLING') readCoupling(scope, block, scope.blocks[at + 1]);
  });
}

/** Abaqus does not number its constraints. */
function nextOrigin(builder: MeshBuilder, { file, line }: Location): Origin {
  return originOf(builder.constraints.length + 1, file === builder.source ? { line } : { file, line });
}

function refuseOrientation(builder: MeshBuilder, block: Block): void {
  if (block.has('ORIENTATION')) builder.refuse(`${block.label} of some DOFs with an ORIENTATION`, block);
}

function addRigid(builder: MeshBuilder, reference: number, listed: NodeDofs[], where: Location): void {
  const dependents = listed.filter(({ node }) => node !== reference);
  builder.constraints.push({ ...nextOrigin(builder, where), type: 'rigid', reference, dependents });
}

function readRigidBody(scope: Scope, block: Block, dofMap: DofMap): void {
  const reference = scope.oneNode(block.required('REFNODE'), block);
  if (block.has('ROTNODE')) dofMap.rotationNodes.set(scope.oneNode(block.required('ROTNODE'), block), reference);
  if (block.has('ANALYTICALSURFACE') || block.has('DENSITY')) scope.builder.refuse('This kind of *RIGID BODY', block);
  const tied = new Map<number, number[]>();
  for (const parameter of ['PINNSET', 'NSET', 'TIENSET'].filter((name) => block.has(name))) {
    for (const node of scope.nodesOf(block.required(parameter), block))
      tied.set(node, parameter === 'PINNSET' ? TRANSLATIONS : allDofs());
  }
  for (const { nodes } of block.has('ELSET') ? scope.elementsOf(block.required('ELSET'), block) : []) {
    for (const node of nodes) tied.set(node, allDofs());
  }
  addRigid(
    scope.builder,
    reference,
    [...tied].map(([node, dofs]) => ({ node, dofs })),
    block,
  );
}

function readCoupling(scope: Scope, block: Block, kind: Block | undefined): void {
  const { builder } = scope;
  if (kind?.keyword !== 'KINEMATIC' && kind?.keyword !== 'DISTRIBUTING')
    block.fail('must be followed by *KINEMATIC or *DISTRIBUTING.');
  if (block.has('INFLUENCERADIUS') || (kind.word('WEIGHTINGMETHOD') ?? 'UNIFORM') !== 'UNIFORM') {
    builder.refuse('*COUPLING with an influence radius or uneven weighting', block);
  }
  const node = scope.oneNode(block.required('REFNODE'), block);
  const weights = [...surfaceWeights(scope, block.required('SURFACE'), block)];
  const listed = kind.rows.flatMap((row) => dofRange(row, row.words()[0], row.words()[1]));
  const dofs = allDofs().filter((dof) => listed.length === 0 || listed.includes(dof));
  if (dofs.length < 6) refuseOrientation(builder, block);
  if (kind.keyword === 'KINEMATIC')
    return addRigid(
      builder,
      node,
      weights.map(([other]) => ({ node: other, dofs })),
      block,
    );
  const independents = weights.map(([other, weight]) => ({ node: other, dofs: TRANSLATIONS, weight }));
  builder.constraints.push({
    ...nextOrigin(builder, block),
    type: 'averaging',
    reference: { node, dofs },
    independents,
  });
}

/** The reference node is that of a DCOUP3D element. */
function readDistributingElement(scope: Scope, block: Block): void {
  const { builder } = scope;
  const drafts = scope.elementsOf(block.required('ELSET'), block);
  if (drafts.length !== 1 || drafts[0].type !== 'DCOUP3D') block.fail('needs a set of one DCOUP3D element.');
  if (block.number('MASS') !== 0) builder.refuse(`${block.label} with MASS`, block);
  const independents = block.rows.flatMap((row) => {
    const [nodes = '', weight] = row.words();
    return scope.nodesOf(nodes, row).map((node) => ({ node, dofs: TRANSLATIONS, weight: row.number(weight ?? '1') }));
  });
  const reference = { node: drafts[0].nodes[0], dofs: allDofs() };
  builder.constraints.push({ ...nextOrigin(builder, block), type: 'averaging', reference, independents });
}

/** A set pairs its nodes, in order, with those of the first term. A single node serves them all. */
function pairedNodes(scope: Scope, words: string[], row: Row): number[][] {
  const lists = words.map((word) => scope.orderedNodesOf(word, row));
  if (lists.some(({ length }) => length !== 1 && length !== lists[0].length))
    row.fail('The node sets here differ in size.');
  scope.builder.reserve(lists[0].length * lists.length, row);
  return lists[0].map((_, at) => lists.map((nodes) => nodes[at] ?? nodes[0]));
}

function readEquations(scope: Scope, { rows }: Block, dofMap: DofMap): void {
  const { builder } = scope;
  for (let at = 0; at < rows.length;) {
    const head: Row = rows[at++];
    const [count] = head.numbers();
    const words: string[] = [];
    while (words.length < 3 * count && at < rows.length) for (const word of rows[at++].words()) words.push(word);
    if (!(count >= 1) || words.length !== 3 * count)
      head.fail(`The equation needs ${count} terms, each a node, a DOF and a coefficient.`);
    const column = (offset: number): string[] => words.filter((_, index) => index % 3 === offset);
    const [dofs, coefficients] = [1, 2].map((offset) => column(offset).map((word) => head.number(word)));
    if (!dofs.every((dof) => allDofs().includes(dof - 1))) head.fail('The equation may use only the DOFs 1 to 6.');
    if (coefficients[0] === 0) head.fail("The equation's first coefficient must not be zero.");
    for (const nodes of pairedNodes(scope, column(0), head)) {
      const terms: LinearEquation['terms'] = nodes.flatMap((node, term) => {
        const { dofs: own, ...place } = dofMap.at(node, [dofs[term] - 1]);
        return own.map((dof) => ({ ...place, dof, coefficient: coefficients[term] }));
      });
      builder.constraints.push({ ...nextOrigin(builder, head), type: 'equation', terms });
    }
  }
}

/** BEAM is a rigid link. TIE and PIN make DOFs equal, whatever the distance. */
function readMultiPoint(scope: Scope, row: Row): void {
  const { builder } = scope;
  const [type, ...words] = row.words();
  if (!['BEAM', 'TIE', 'PIN'].includes(type)) builder.refuse(`*MPC of type ${type}`, row);
  if (words.length !== 2) row.fail(`*MPC of type ${type} needs two nodes.`);
  for (const [dependent, other] of pairedNodes(scope, words, row)) {
    if (type === 'BEAM') addRigid(builder, other, [{ node: dependent, dofs: allDofs() }], row);
    for (const dof of type === 'BEAM' ? [] : type === 'PIN' ? TRANSLATIONS : allDofs()) {
      const terms = [dependent, other].map((node, at) => ({ node, dof, coefficient: at === 0 ? 1 : -1 }));
      builder.constraints.push({ ...nextOrigin(builder, row), type: 'equation', terms });
    }
  }
}
