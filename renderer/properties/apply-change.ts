import { triadsOfPart, type Part } from '../../solver/model/bodies';
import { toGlobalPoint, toLocalPoint, type Placed } from '../../solver/model/pose';
import type { Project } from '../../solver/model/project';
import { valueAt, type FieldPath } from '../../solver/model/references';
import { placePart, tidyMove } from '../building/move';
import { locateInDraft } from '../project/objects';
import { renameObject } from '../project/naming';
import { bind, bindingAt, bindToPart, followAttachments, isAtFarEnd, triadsOn } from '../project/part-bindings';
import { copyOf, setAt, startsWith } from '../project/paths';
import type { Change, Shift } from './editing';
import { resolveOption } from './new-references';

function movePartTo(draft: Project, part: Part, path: FieldPath, value: unknown): void {
  const target: Placed = copyOf({ position: part.position ?? [0, 0, 0], orientation: part.orientation });
  setAt(target, path, value);
  placePart(draft, part, target);
  setAt(part, [path[0]], valueAt(target, [path[0]]));
}

/** The triads at the far end of a built-in shape stay there when its length changes. */
function stretchPart(draft: Project, part: Part, oldLength: number, length: number): void {
  const along = toGlobalPoint({ orientation: part.orientation }, [1, 0, 0]);
  for (const triad of triadsOn(draft, part).filter((each) => isAtFarEnd(part, each, oldLength))) {
    const [, y, z] = toLocalPoint(part, triad.position);
    triad.position = tidyMove(triad.position, toGlobalPoint(part, [length, y, z]));
    for (const [axis, slope] of along.entries()) if (slope !== 0) bindToPart(draft, part, triad, axis);
  }
}

/** The bindings of a list's entries go with them, and those of a removed entry go. */
function shiftBindings(draft: Project, id: string | undefined, list: FieldPath, { at, by }: Shift): void {
  const depth = list.length;
  const later = draft.bindings.filter(
    ({ object, path }) => object === id && startsWith(path, list) && Number(path[depth]) >= at,
  );
  for (const binding of later) {
    if (by < 0 && Number(binding.path[depth]) === at) draft.bindings.splice(draft.bindings.indexOf(binding), 1);
    else binding.path[depth] = Number(binding.path[depth]) + by;
  }
}

/** Changes a field of an object, or of the project, with all that must follow. */
export function applyChange(draft: Project, id: string | undefined, change: Change): void {
  const { path, update, expression, shift } = change;
  const located = id === undefined ? undefined : locateInDraft(draft, id);
  const root = located?.object ?? draft;
  const old = copyOf(valueAt(root, path));
  const updated = copyOf(update(old));
  const value = typeof updated === 'string' ? resolveOption(draft, updated) : updated;
  const part = located?.collection === 'parts' ? located.object : undefined;
  const wasBound = bindingAt(draft, id, path) !== undefined;
  const attached = part ? [...triadsOfPart(part)] : [];

  if (located && path.join() === 'name') renameObject(draft, located.object.id, String(value ?? ''));
  else if (part && (path[0] === 'position' || path[0] === 'orientation')) movePartTo(draft, part, path, value);
  else if (path.length === 0) {
    for (const key of Object.keys(root)) setAt(root, [key], undefined);
    Object.assign(root, value);
  } else if (JSON.stringify(value) !== JSON.stringify(old)) setAt(root, path, value);

  bind(draft, id, path, expression);
  if (shift) shiftBindings(draft, id, path, shift);
  if (part) followAttachments(draft, part, attached);
  if (!part || (value === old && !wasBound && expression === undefined)) return;
  if (/^(mesh|shape),length$/.test(path.join())) stretchPart(draft, part, Number(old), Number(value));
  if (path[0] === 'position' && path.length === 2)
    for (const triad of triadsOn(draft, part)) bindToPart(draft, part, triad, Number(path[1]));
}
