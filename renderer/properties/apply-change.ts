import type { Vector3 } from '../../solver/base/geometry';
import { triadsOfPart, type Part } from '../../solver/model/bodies';
import { toGlobalPoint, toLocalPoint, type Placed } from '../../solver/model/pose';
import type { Project } from '../../solver/model/project';
import { valueAt, type FieldPath } from '../../solver/model/references';
import { placePart, tidy } from '../building/move';
import { locateInDraft } from '../project/objects';
import { renameObject } from '../project/naming';
import { copyOf, setAt, startsWith } from '../project/paths';
import type { Change } from './editing';
import { resolveOption } from './new-references';

function bind(draft: Project, object: string | undefined, path: FieldPath, expression: string | undefined): void {
  const at = draft.bindings.findIndex(
    (binding) => binding.object === object && binding.path.length === path.length && startsWith(binding.path, path),
  );
  if (expression === undefined) return void (at >= 0 && draft.bindings.splice(at, 1));
  if (at >= 0) draft.bindings[at].expression = expression;
  else draft.bindings.push({ ...(object !== undefined && { object }), path, expression });
}

/** Makes a coordinate of a triad follow an expression that has `value` now, at its present distance from it. */
function bindTriad(draft: Project, id: string, axis: number, expression: string, value: number, slope = 1): void {
  const coordinate = draft.triads.find((triad) => triad.id === id)?.position[axis] ?? 0;
  const offset = Number((coordinate - slope * value).toPrecision(14));
  const scaled = slope === 1 ? expression : `${slope}*(${expression})`;
  bind(draft, id, ['position', axis], offset === 0 ? scaled : `${offset} + (${scaled})`);
}

function movePartTo(draft: Project, part: Part, { path, expression }: Change, value: unknown): void {
  const target: Placed = copyOf({ position: part.position ?? [0, 0, 0], orientation: part.orientation });
  setAt(target, path, value);
  placePart(draft, part, target);
  setAt(part, [path[0]], valueAt(target, [path[0]]));
  if (expression === undefined) return;
  for (const triad of triadsOfPart(part)) bindTriad(draft, triad, Number(path[1]), expression, Number(value));
}

/** The triads at the far end of a built-in shape stay there when its length changes. */
function stretchPart(draft: Project, part: Part, oldLength: number, length: number, expression?: string): void {
  const along = toGlobalPoint({ orientation: part.orientation }, [1, 0, 0]);
  for (const triad of draft.triads.filter(({ id }) => triadsOfPart(part).includes(id))) {
    const [x, y, z] = toLocalPoint(part, triad.position);
    if (Math.abs(x - oldLength) > 1e-6 * oldLength) continue;
    triad.position = tidy(toGlobalPoint(part, [length, y, z] as Vector3));
    if (expression === undefined) continue;
    for (const [axis, slope] of along.entries())
      if (slope !== 0) bindTriad(draft, triad.id, axis, expression, length, slope);
  }
}

/** Changes a field of an object, or of the project, with all that must follow. */
export function applyChange(draft: Project, id: string | undefined, change: Change): void {
  const { path, update, expression } = change;
  const located = id === undefined ? undefined : locateInDraft(draft, id);
  const root = located?.object ?? draft;
  const old = copyOf(valueAt(root, path));
  const updated = copyOf(update(old));
  const value = typeof updated === 'string' ? resolveOption(draft, updated) : updated;
  const part = located?.collection === 'parts' ? located.object : undefined;

  if (located && path.join() === 'name') renameObject(draft, located.object.id, String(value ?? ''));
  else if (part && (path[0] === 'position' || path[0] === 'orientation')) movePartTo(draft, part, change, value);
  else if (path.length === 0) {
    for (const key of Object.keys(root)) setAt(root, [key], undefined);
    Object.assign(root, value);
  } else if (JSON.stringify(value) !== JSON.stringify(old)) setAt(root, path, value);

  if (part && /^(mesh|shape),length$/.test(path.join()))
    stretchPart(draft, part, Number(old), Number(value), expression);
  bind(draft, id, path, expression);
}
