import { subtract } from '../../base/vector';
import type { MeshElement, Origin, ShellElement } from '../../fe/mesh';
import { originOf, type MeshBuilder } from '../meshes/builder';
import { axesAlong, centralMass, dofShares, matrixInMeshAxes, scalarSpring } from '../meshes/geometry';
import { NO_MATERIAL } from '../meshes/properties';
import { isSolidType, type ShellType } from '../meshes/topology';
import { beamMaker } from './beams';
import type { Block } from './blocks';
import { elementType, type ElementType } from './element-types';
import type { MaterialOf } from './materials';
import type { Draft, Scope } from './scope';

type Maker = (draft: Draft, origin: Origin) => MeshElement[];

export const SECTION_KEYWORDS =
  /^((SOLID|SHELL|MEMBRANE|BEAM|BEAMGENERAL|SHELLGENERAL)SECTION|MASS|ROTARYINERTIA|SPRING|DASHPOT)$/;

/** The keywords that can give each family its properties. The rest are solids and shells. */
const KEYWORDS: Partial<Record<ElementType['family'], string[]>> = {
  beam: ['BEAMSECTION', 'BEAMGENERALSECTION'],
  truss: ['SOLIDSECTION'],
  mass: ['MASS'],
  inertia: ['ROTARYINERTIA'],
  spring: ['SPRING'],
  dashpot: ['DASHPOT'],
};

/** Gives each listed element its section, and adds it to the mesh. */
export function makeElements(builder: MeshBuilder, scopes: Scope[], materialOf: MaterialOf): void {
  for (const scope of scopes) {
    for (const block of scope.blocks.filter(({ keyword }) => SECTION_KEYWORDS.test(keyword))) {
      for (const draft of scope.elementsOf(block.required('ELSET'), block)) giveSection(builder, draft, block);
    }
  }
  const drafts = scopes.flatMap((scope) => [...scope.elements.byId.values()]);
  const hasSolids = drafts.some(({ type }) => type.startsWith('C3D'));
  const makers = new Map<string, Maker>();
  for (const draft of drafts) {
    const key = `${draft.type} ${draft.section?.line} ${draft.section?.file}`;
    const make = makers.get(key) ?? makerFor(builder, draft, materialOf, hasSolids);
    makers.set(key, make);
    const origin = originOf(draft.id, draft.file === builder.source ? { line: draft.line } : draft);
    draft.made = make(draft, origin).map((element, piece) => builder.addElement(element, piece > 0));
  }
}

function giveSection(builder: MeshBuilder, draft: Draft, section: Block): void {
  if (draft.section) {
    const { label, file, line } = draft.section;
    const earlier = `the ${label} of line ${line}${file === section.file ? '' : ` in ${file}`}`;
    builder.note('warning', `An element has two sections: this ${section.label} replaces ${earlier}.`, section);
  }
  draft.section = section;
}

function makerFor(builder: MeshBuilder, first: Draft, materialOf: MaterialOf, hasSolids: boolean): Maker {
  const { type, section } = first;
  const { family, order } = elementType(type) ?? builder.refuse(`The element type ${type}`, first);
  if (family === 'coupling') return () => [];
  if (!section && (type.startsWith('T3D') || (type.startsWith('CPS') && hasSolids))) {
    builder.note(
      'warning',
      `Skipped the ${type} elements that have no section, taking them for a mesher's boundary marks.`,
      first,
    );
    return () => [];
  }
  if (section && /^(CPS|T3D3)/.test(type)) builder.refuse(`The element type ${type}`, first);
  const keywords =
    KEYWORDS[family] ??
    (isSolidType(family) ? ['SOLIDSECTION'] : ['SHELLSECTION', 'SHELLGENERALSECTION', 'MEMBRANESECTION']);
  if (section && !keywords.includes(section.keyword))
    section.fail(`does not suit element ${first.id}, which is a ${type}.`);
  if (isSolidType(family)) {
    const material = section ? materialOf(section) : NO_MATERIAL;
    return ({ nodes }, { id, line, file }) => [
      { id, line, file, type: family, nodes: order?.map((at) => nodes[at]) ?? nodes, material },
    ];
  }
  if (family === 'tri3' || family === 'tri6' || family === 'quad4' || family === 'quad8')
    return shellMaker(builder, family, section, materialOf);
  if (!section)
    builder.fail(`Element ${first.id}, a ${type}, has no section. Put it in the element set of one.`, first);
  if (family === 'beam') return beamMaker(builder, section, materialOf);
  if (family === 'truss') {
    const area = section.rows[0]?.numbers()[0] || 1;
    return ({ nodes }, origin) => [
      { ...origin, type: 'rod2', nodes, material: materialOf(section), area, torsionConstant: 0 },
    ];
  }
  if (family === 'dashpot') {
    builder.note('warning', `Skipped the ${type} elements. Set damping on the part.`, first);
    return () => [];
  }
  for (const parameter of ['ORIENTATION', 'NONLINEAR'])
    if (section.has(parameter)) builder.refuse(`${section.label} with ${parameter}`, section);
  return family === 'spring' ? springMaker(builder, type, section) : massMaker(builder, section);
}

/** OFFSET leads from the mid-surface to the nodes, in thicknesses. */
function shellMaker(builder: MeshBuilder, type: ShellType, section: Block | undefined, materialOf: MaterialOf): Maker {
  if (!section) return ({ nodes }, origin) => [{ ...origin, type, nodes, material: NO_MATERIAL, thickness: NaN }];
  for (const parameter of ['COMPOSITE', 'NODALTHICKNESS', 'SHELLTHICKNESS', 'BENDINGONLY', 'MEMBRANEONLY']) {
    if (section.has(parameter)) builder.refuse(`${section.label} with ${parameter}`, section);
  }
  const thickness = section.row(0).numbers()[0];
  const side = section.word('OFFSET');
  const fraction = side === 'SPOS' ? 0.5 : side === 'SNEG' ? -0.5 : section.number('OFFSET');
  const shared: Omit<ShellElement, 'id' | 'nodes'> = { type, material: materialOf(section), thickness };
  if (fraction !== 0) shared.offset = -fraction * thickness;
  if (section.has('DENSITY')) shared.addedMass = section.number('DENSITY');
  if (section.keyword === 'MEMBRANESECTION') shared.bendingRatio = 0;
  return ({ nodes }, origin) => [{ ...origin, ...shared, nodes }];
}

/** From the data lines that start at `at`. A line of commas alone is a blank one. */
function springStiffness(builder: MeshBuilder, section: Block, at: number): number {
  const [first = section.row(at), second] = section.rows.slice(at).filter((row) => row.numbers().length > 0);
  if (second) builder.note('warning', '*SPRING lists several stiffnesses: the first is used.', second);
  return first.numbers()[0] ?? 0;
}

/** SPRINGA acts along the line of its nodes; the others on the DOFs of their first data line. */
function springMaker(builder: MeshBuilder, type: string, section: Block): Maker {
  if (type === 'SPRINGA') {
    const stiffness = springStiffness(builder, section, 0);
    return ({ nodes: [from, to] }, origin) => {
      const axes =
        axesAlong(subtract(builder.position(to), builder.position(from))) ??
        builder.fail(`Spring ${origin.id} has no length.`, origin);
      return [{ ...origin, ...scalarSpring(stiffness, dofShares(from, 0, axes), dofShares(to, 0, axes)) }];
    };
  }
  const dofs = section.row(0).numbers();
  const stiffness = springStiffness(builder, section, 1);
  return ({ nodes, scope }, origin) => {
    const [first, second = []] = nodes.map((node, end) => {
      if (![1, 2, 3, 4, 5, 6].includes(dofs[end])) section.fail('needs a DOF from 1 to 6 for each node.');
      return dofShares(node, dofs[end] - 1, scope.placement.axes);
    });
    return [{ ...origin, ...scalarSpring(stiffness, first, second) }];
  };
}

/** *ROTARY INERTIA lists the tensor's entries 11, 22, 33, 12, 13 and 23. */
function massMaker(builder: MeshBuilder, section: Block): Maker {
  if (section.word('TYPE') === 'ANISOTROPIC') builder.refuse('An anisotropic *MASS', section);
  for (const damping of ['ALPHA', 'COMPOSITE'].filter((parameter) => section.number(parameter) !== 0))
    builder.note('warning', `Skipped the damping ${damping} of ${section.label}. Set damping on the part.`, section);
  const values = section.row(0).numbers();
  const local =
    section.keyword === 'MASS'
      ? centralMass(values[0] ?? 0, [])
      : centralMass(
          0,
          [0, 3, 1, 4, 5, 2].map((at) => values[at] ?? 0),
        );
  return ({ nodes, scope }, origin) => [
    { ...origin, type: 'mass', nodes, matrix: matrixInMeshAxes(local, scope.placement.axes) },
  ];
}
