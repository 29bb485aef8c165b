import type { Vector3 } from '../../solver/base/geometry';
import { add, dot, norm, scale, subtract } from '../../solver/base/vector';
import type { Triad } from '../../solver/model/bodies';
import { DOF_NAMES } from '../../solver/model/dofs';
import type { Load } from '../../solver/model/forces';
import { orientationAxes } from '../../solver/model/pose';
import { displayName, type Project } from '../../solver/model/project';

const NAMES_IN_A_MESSAGE = 3;
const AXES = [0, 1, 2];

/** Whether a turn mixes global directions that the triad treats differently. A pin, for one, is alike in all. */
function actsOtherwise(before: Triad, { orientation, grounded, dofAxes, dofs }: Triad): boolean {
  if (!dofs || grounded || dofAxes === 'local' || orientation === before.orientation) return false;
  const [was, is] = [orientationAxes(before.orientation), orientationAxes(orientation)];
  const mixes = (i: number, j: number): boolean =>
    Math.abs(AXES.reduce((sum, k) => sum + is[k][i] * was[k][j], 0) - Number(i === j)) > 1e-9;
  const differ = (i: number, j: number): boolean => {
    const [a, b] = [dofs[DOF_NAMES[i]], dofs[DOF_NAMES[j]]];
    return Boolean(a?.motion ?? a?.load) || (a?.support ?? 'free') !== (b?.support ?? 'free');
  };
  return AXES.some((i) => AXES.some((j) => mixes(i, j) && (differ(i, j) || differ(i + 3, j + 3))));
}

function aimOf({ direction, line }: Load): Vector3 {
  return line ? subtract(line.to.point, line.from.point) : (direction ?? [0, 0, 0]);
}

/** Whether a load points as before, though the turn of its triad would have changed that. */
function staysBehind(aim: Vector3, oldAim: Vector3, before?: Triad, after?: Triad): boolean {
  if (!before || !after || before.orientation === after.orientation) return false;
  const [was, is] = [orientationAxes(before.orientation), orientationAxes(after.orientation)];
  const carried = AXES.map((k) => scale(is[k], dot(was[k], oldAim))).reduce((sum, part) => add(sum, part));
  const isAsBefore = (vector: Vector3): boolean => norm(subtract(vector, oldAim)) <= 1e-9 * norm(oldAim);
  return isAsBefore(aim) && !isAsBefore(carried);
}

function byId<Item extends { id: string }>(items: Item[]): Map<string, Item> {
  return new Map(items.map((item) => [item.id, item]));
}

function listed(objects: (Triad | Load)[]): string {
  const names = objects.slice(0, NAMES_IN_A_MESSAGE).map((object) => `'${displayName(object)}'`);
  return names.join(', ') + (objects.length > names.length ? ` and ${objects.length - names.length} more` : '');
}

/** Names the supports, motions and loads that an edit left in global axes while it turned their triads. */
export function* turnWarnings(before: Project, after: Project): Generator<string> {
  if (before.triads === after.triads) return;
  const [oldTriads, newTriads, oldLoads] = [byId(before.triads), byId(after.triads), byId(before.loads)];
  const triads = after.triads.filter((triad) => actsOtherwise(oldTriads.get(triad.id) ?? triad, triad));
  if (triads.length > 0) {
    yield (
      `The supports, motions and loads of ${listed(triads)} are in global axes, and did not turn. ` +
      'To have them turn with a triad, undo and set its DOF axes to Local.'
    );
  }
  const loads = after.loads.filter((load) => {
    const old = oldLoads.get(load.id);
    return old && staysBehind(aimOf(load), aimOf(old), oldTriads.get(load.triad), newTriads.get(load.triad));
  });
  if (loads.length > 0) {
    yield (
      `The direction of ${listed(loads)} did not turn with the triad that it acts on. ` +
      'Edit it, or undo and set "Turns with", which also turns the load during a run.'
    );
  }
}
