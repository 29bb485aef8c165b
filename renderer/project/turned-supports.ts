import type { Triad } from '../../solver/model/bodies';
import { DOF_NAMES } from '../../solver/model/dofs';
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

/** Names the triads that an edit turned away from their supports, motions and loads in global axes. */
export function turnedSupportsWarning(before: Project, after: Project): string | undefined {
  if (before.triads === after.triads) return undefined;
  const old = new Map(before.triads.map((triad) => [triad.id, triad]));
  const turned = after.triads.filter((triad) => actsOtherwise(old.get(triad.id) ?? triad, triad));
  if (turned.length === 0) return undefined;
  const names = turned.slice(0, NAMES_IN_A_MESSAGE).map((triad) => `'${displayName(triad)}'`);
  const others = turned.length > names.length ? ` and ${turned.length - names.length} more` : '';
  return (
    `The supports, motions and loads of ${names.join(', ')}${others} are in global axes, and did not turn. ` +
    'To have them turn with a triad, undo and set its DOF axes to Local.'
  );
}
