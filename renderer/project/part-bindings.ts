import { triadsOfPart, type Part, type Triad } from '../../solver/model/bodies';
import type { BuiltinShape, MeshSource } from '../../solver/model/mesh-source';
import type { Binding } from '../../solver/model/parameters';
import { orientationAxes, toLocalPoint } from '../../solver/model/pose';
import type { Project } from '../../solver/model/project';
import type { FieldPath } from '../../solver/model/references';
import { startsWith } from './paths';

const meshKeyOf = (part: Part): string => (part.kind === 'fe' ? 'mesh' : 'shape');

export function meshOf(part: Part): MeshSource | undefined {
  return part.kind === 'fe' ? part.mesh : part.shape;
}

export function builtinShapeOf(part: Part): BuiltinShape | undefined {
  const mesh = meshOf(part);
  return mesh?.kind === 'file' ? undefined : mesh;
}

export function bindingAt({ bindings }: Project, object: string | undefined, path: FieldPath): Binding | undefined {
  return bindings.find(
    (each) => each.object === object && each.path.length === path.length && startsWith(each.path, path),
  );
}

/** Without an expression, it removes the binding. */
export function bind(draft: Project, object: string | undefined, path: FieldPath, expression?: string): void {
  const binding = bindingAt(draft, object, path);
  if (expression === undefined) return void (binding && draft.bindings.splice(draft.bindings.indexOf(binding), 1));
  if (binding) binding.expression = expression;
  else draft.bindings.push({ ...(object !== undefined && { object }), path, expression });
}

export function triadsOn(project: Project, part: Part): Triad[] {
  const ids = triadsOfPart(part);
  return project.triads.filter(({ id }) => ids.includes(id));
}

export function isAtFarEnd(part: Part, { position }: Triad, length: number): boolean {
  return Math.abs(toLocalPoint(part, position)[0] - length) <= 1e-6 * length;
}

/** A coordinate of a triad in terms of what is bound of its part: the position and, at the far end, the length. */
function carriedExpression(draft: Project, part: Part, triad: Triad, axis: number): string | undefined {
  const length = builtinShapeOf(part)?.length ?? 0;
  const stretch = isAtFarEnd(part, triad, length) ? orientationAxes(part.orientation)[0][axis] : 0;
  const carriers = [
    { path: ['position', axis], value: part.position?.[axis] ?? 0, slope: 1 },
    { path: [meshKeyOf(part), 'length'], value: length, slope: stretch },
  ];
  const terms: string[] = [];
  let rest = triad.position[axis];
  for (const { path, value, slope } of carriers) {
    const expression = bindingAt(draft, part.id, path)?.expression;
    if (expression === undefined || slope === 0) continue;
    terms.push(slope === 1 ? expression : `${slope}*(${expression})`);
    rest -= slope * value;
  }
  if (terms.length === 0) return undefined;
  const offset = Number(rest.toPrecision(14));
  const sum = [offset, ...terms.map((term) => `(${term})`)].join(' + ');
  return offset === 0 && terms.length === 1 ? terms[0] : sum;
}

/** Makes a coordinate of a triad follow what is bound of its part. */
export function bindToPart(draft: Project, part: Part, triad: Triad, axis: number): void {
  bind(draft, triad.id, ['position', axis], carriedExpression(draft, part, triad, axis));
}

/** Binds the triads that a part has gained since it had `before`, and frees those it has lost. Their own bindings stay. */
export function followAttachments(draft: Project, part: Part, before: readonly string[]): void {
  const [was, is] = [new Set(before), new Set(triadsOfPart(part))];
  if (was.size === is.size && before.every((id) => is.has(id))) return;
  for (const triad of draft.triads.filter(({ id }) => was.has(id) !== is.has(id))) {
    for (const axis of [0, 1, 2]) {
      const own = bindingAt(draft, triad.id, ['position', axis])?.expression;
      const carried = carriedExpression(draft, part, triad, axis);
      if (is.has(triad.id)) bind(draft, triad.id, ['position', axis], own ?? carried);
      else if (own === carried) bind(draft, triad.id, ['position', axis]);
    }
  }
}

/** Runs `move`. A bound coordinate that it changes is set free, and the triads go on following what stays bound. */
export function keepingBindings(draft: Project, parts: readonly Part[], move: () => void): void {
  const owners = new Set(draft.bindings.map(({ object }) => object));
  const bound = parts.filter(({ id }) => owners.has(id));
  const before = new Map(
    bound
      .flatMap((part) => [part, ...triadsOn(draft, part)])
      .map(({ id, position = [0, 0, 0] }) => [id, [...position]]),
  );
  move();
  const movedAxes = ({ id, position }: Part | Triad): number[] =>
    [0, 1, 2].filter((axis) => position?.[axis] !== before.get(id)?.[axis]);
  for (const part of bound) {
    for (const axis of movedAxes(part)) bind(draft, part.id, ['position', axis]);
    for (const triad of triadsOn(draft, part))
      for (const axis of movedAxes(triad)) bindToPart(draft, part, triad, axis);
  }
}

/** Puts a part, which may be of the other kind, in place of the one with its id. Bound sizes stay bound. */
export function replacePart(draft: Project, part: Part): void {
  draft.parts[draft.parts.findIndex(({ id }) => id === part.id)] = part;
  for (const { object, path } of draft.bindings) {
    if (object === part.id && (path[0] === 'mesh' || path[0] === 'shape')) path[0] = meshKeyOf(part);
  }
}
