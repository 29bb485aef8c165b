import { Move } from '@lucide/vue';
import { z } from 'zod';
import type { Vector3 } from '../../../solver/base/geometry';
import { choice, real, vector } from '../../../solver/model/fields';
import type { Located } from '../../../solver/model/project';
import { DIRECTION_NAMES, DIRECTIONS } from '../directions';
import { moveObjects } from '../move';
import type { Task } from '../task';

const schema = z.strictObject({
  translation: vector('Move by', 'length', 'In global axes, after the turn.'),
  angle: real('Turn by', 'angle'),
  axis: choice('About', DIRECTION_NAMES),
  about: vector('Through', 'length'),
});

const isMovable = ({ collection }: Located): boolean => ['parts', 'beams', 'triads', 'joints'].includes(collection);

function originOf(located: Located | undefined): Vector3 {
  const isPlaced = located?.collection === 'parts' || located?.collection === 'triads';
  return (isPlaced && located.object.position) || [0, 0, 0];
}

export const moveTask: Task<z.infer<typeof schema>> = {
  title: 'Move or turn',
  action: 'Move',
  icon: Move,
  shortcut: 'M',
  schema,
  presets: [
    {
      label: 'Move',
      help: 'Moves what is selected. Parts and beams carry their triads.',
      choices: ({ selected }) => ({
        translation: [0, 0, 0],
        angle: 0,
        axis: '+Z',
        about: originOf(selected.find(isMovable)),
      }),
    },
  ],
  obstacle: (_, { selected }) => (selected.some(isMovable) ? undefined : 'Select parts, beams, triads or joints.'),
  finish(draft, { choices: { translation, angle, axis, about }, selected }) {
    const ids = selected.map(({ object }) => object.id);
    moveObjects(draft, ids, { translation, rotation: { axis: DIRECTIONS[axis], angle, about } });
    return ids;
  },
};
