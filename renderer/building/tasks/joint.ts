import { Lock, Move3d } from '@lucide/vue';
import { z } from 'zod';
import { InputError } from '../../../solver/base/errors';
import type { Vector3 } from '../../../solver/base/geometry';
import { dot, scale, subtract } from '../../../solver/base/vector';
import { choice, flag } from '../../../solver/model/fields';
import type { Project } from '../../../solver/model/project';
import { COLLECTION_ICONS } from '../../project/icons';
import { addObject, findObject } from '../../project/objects';
import { copyOf } from '../../project/paths';
import { assemblyOf } from '../assembly';
import { DIRECTION_NAMES, DIRECTIONS } from '../directions';
import { moveObjects, turnBetween } from '../move';
import type { Place } from '../picking-store';
import { coincide, isOnGround, ownerName, triadAt } from '../places';
import type { Task, TaskInput } from '../task';
import { ICONS } from './icons';

const TYPES = {
  revolute: { label: 'Revolute', icon: COLLECTION_ICONS.joints, help: 'Turns about its axis, like a hinge or a pin.' },
  slider: { label: 'Slider', icon: ICONS.slider, help: 'Slides along its axis without turning.' },
  ball: { label: 'Ball', icon: ICONS.ball, help: 'Turns about any axis.' },
  cylindrical: { label: 'Cylindrical', icon: ICONS.cylindrical, help: 'Turns about its axis and slides along it.' },
  rigid: { label: 'Rigid', icon: Lock, help: 'Allows no motion, and measures the load.' },
  free: { label: 'Free', icon: Move3d, help: 'Six DOFs to fix, drive or put on springs, as for a bushing.' },
};
type JointType = keyof typeof TYPES;
const TYPE_NAMES = Object.keys(TYPES) as JointType[];

const schema = z.strictObject({
  type: z.enum(TYPE_NAMES),
  axis: choice('Axis', ['fromThePlaces', ...DIRECTION_NAMES], 'A bore gives its axis, and a face its normal.'),
  assemble: flag('Move into place', 'Moves the side that is not yet held, until the two places meet.'),
});
type Choices = z.infer<typeof schema>;

const UP: Vector3 = [0, 0, 1];

/** Moves objects so that one place meets another, turning them no more than it takes to line up the axes. */
function bring(draft: Project, ids: Set<string>, from: Place, to: Place, align: boolean): void {
  const { axis } = from;
  const target = align && axis && to.axis && scale(to.axis, dot(axis, to.axis) < 0 ? -1 : 1);
  const turn = axis && target ? turnBetween(axis, target, from.position) : {};
  moveObjects(draft, ids, { ...turn, translation: subtract(to.position, from.position) });
}

/** Returns the place that stayed. */
function assemble(
  draft: Project,
  [first, second]: Place[],
  follower: string,
  base: string | undefined,
  align: boolean,
): Place {
  const own = assemblyOf(draft, follower);
  if (base && own.ids.has(base)) return first;
  if (!own.isHeld) {
    bring(draft, own.ids, first, second, align && base !== undefined);
    return base && second.axis ? second : first;
  }
  const other = base === undefined ? undefined : assemblyOf(draft, base);
  if (other && !other.isHeld) bring(draft, other.ids, second, first, align);
  return first;
}

function addJoint(draft: Project, { choices, places }: TaskInput<Choices>): string[] {
  const [first, second] = places;
  if (first.part && first.part === second.part) throw new InputError('Both places are on one part. Choose two.');
  const follower = triadAt(draft, first);
  const base = isOnGround(second) ? undefined : triadAt(draft, second);
  if (base === follower) throw new InputError('Both places are one triad. Choose two.');
  const isAligned = choices.axis === 'fromThePlaces' && choices.type !== 'ball';
  const stayed = choices.assemble ? assemble(draft, places, follower, base, isAligned) : first;
  const axis = choices.axis === 'fromThePlaces' ? (stayed.axis ?? second.axis ?? UP) : DIRECTIONS[choices.axis];
  const [at, baseAt] = [follower, base ?? follower].map((id) => findObject(draft, 'triads', id).position);
  if (choices.assemble && choices.type !== 'slider' && !coincide(draft, at, baseAt)) {
    throw new InputError(
      'The two places are apart, and both sides are already held. Move them together first, or clear ' +
        '"Move into place" to put the joint at the first place with a rigid arm to the second.',
    );
  }
  // A bore has no sense of its own, so the axis points up its largest component.
  const largest = axis.reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most));
  const z = choices.axis === 'fromThePlaces' && largest < 0 ? scale(axis, -1) : axis;
  const kind =
    choices.type === 'cylindrical' ? { kind: 'revolute' as const, axialFreedom: true } : { kind: choices.type };
  const name = `${ownerName(draft, first)} – ${ownerName(draft, second)}`;
  return [addObject(draft, 'joints', copyOf({ ...kind, name, base, follower, orientation: { z } }))];
}

export const jointTask: Task<Choices> = {
  title: 'Joint',
  action: 'Add joint',
  icon: COLLECTION_ICONS.joints,
  shortcut: 'J',
  schema,
  presets: TYPE_NAMES.map((type) => ({
    ...TYPES[type],
    choices: () => ({ type, axis: type === 'slider' ? '+X' : 'fromThePlaces', assemble: type !== 'slider' }),
  })),
  places: [
    { label: 'Join', prompt: 'Click a place on the part to join' },
    { label: 'To', prompt: 'Click a place on the other part, or empty space for the ground', elsewhere: 'Ground' },
  ],
  omit: () => ['type'],
  finish: addJoint,
};
