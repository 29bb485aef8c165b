import { RotateCw } from '@lucide/vue';
import { z } from 'zod';
import { InputError } from '../../../solver/base/errors';
import { choice, flag, nonNegative, real, signal } from '../../../solver/model/fields';
import { COLLECTION_ICONS } from '../../project/icons';
import { addObject, findObject } from '../../project/objects';
import { setAt } from '../../project/paths';
import { typical } from '../../properties/defaults';
import { DIRECTION_NAMES, DIRECTIONS } from '../directions';
import { coincide, triadAt } from '../places';
import type { Task } from '../task';
import { ICONS } from './icons';

const springSchema = z.strictObject({
  stiffness: nonNegative('Stiffness', 'stiffness'),
  coefficient: nonNegative('Damping', 'damping'),
  preload: real('Preload', 'force', 'The tension in the spring as modelled. Negative in compression.'),
});

export const springTask: Task<z.infer<typeof springSchema>> = {
  title: 'Spring or damper',
  action: 'Add',
  icon: COLLECTION_ICONS.springs,
  schema: springSchema,
  presets: (
    [
      ['Spring', COLLECTION_ICONS.springs, 1e4, 0],
      ['Damper', COLLECTION_ICONS.dampers, 0, 50],
    ] as const
  ).map(([label, icon, stiffness, coefficient]) => ({
    label,
    icon,
    help: 'Acts along the line between two places. Give stiffness and damping to get both.',
    choices: ({ project: { units } }) => ({
      stiffness: typical(stiffness, 'stiffness', units),
      coefficient: typical(coefficient, 'damping', units),
      preload: 0,
    }),
  })),
  places: [
    { label: 'From', prompt: 'Click a place on a part' },
    { label: 'To', prompt: 'Click the other end, or empty space for the ground', elsewhere: 'Ground' },
  ],
  omit: ({ stiffness }) => (stiffness ? [] : ['preload']),
  obstacle: ({ stiffness, coefficient }) => (stiffness || coefficient ? undefined : 'Give a stiffness or a damping.'),
  finish(draft, { choices: { stiffness, coefficient, preload }, places }) {
    if (coincide(draft, places[0].position, places[1].position)) {
      throw new InputError('The two ends are at one point, which gives no direction. Move one of them.');
    }
    const [start, end] = places.map((place) => triadAt(draft, place));
    const law = { stiffness, ...(preload !== 0 && { initialDeflection: preload / stiffness }) };
    const spring = stiffness
      ? [addObject(draft, 'springs', { kind: 'axial', name: 'Spring', start, end, ...law })]
      : [];
    const damper = coefficient ? [addObject(draft, 'dampers', { name: 'Damper', start, end, coefficient })] : [];
    return [...spring, ...damper].slice(0, 1);
  },
};

const loadSchema = z.strictObject({
  kind: z.enum(['force', 'torque']),
  magnitude: signal('Magnitude', 'dofForce'),
  direction: choice('Direction', DIRECTION_NAMES),
  follows: flag('Turns with the part'),
});

export const loadTask: Task<z.infer<typeof loadSchema>> = {
  title: 'Load',
  action: 'Add load',
  icon: COLLECTION_ICONS.loads,
  schema: loadSchema,
  presets: [
    {
      label: 'Force',
      icon: COLLECTION_ICONS.loads,
      choices: ({ project }) => ({
        kind: 'force',
        magnitude: typical(100, 'force', project.units),
        direction: '−Y',
        follows: false,
      }),
    },
    {
      label: 'Torque',
      icon: RotateCw,
      choices: ({ project }) => ({
        kind: 'torque',
        magnitude: typical(10, 'moment', project.units),
        direction: '+Z',
        follows: false,
      }),
    },
  ],
  places: [{ label: 'At', prompt: 'Click the place to load' }],
  omit: () => ['kind'],
  isRotation: ({ kind }) => kind === 'torque',
  finish(draft, { choices: { kind, magnitude, direction, follows }, places }) {
    const triad = triadAt(draft, places[0]);
    const load = { kind, triad, magnitude, direction: DIRECTIONS[direction], ...(follows && { turnsWith: triad }) };
    return [addObject(draft, 'loads', { name: kind === 'force' ? 'Force' : 'Torque', ...load })];
  },
};

export const supportTask: Task<{ clamped: boolean }> = {
  title: 'Support',
  action: 'Add support',
  icon: ICONS.support,
  schema: z.strictObject({ clamped: z.boolean() }),
  presets: [
    { label: 'Clamped', icon: ICONS.clamp, help: 'Neither moves nor turns.', choices: () => ({ clamped: true }) },
    { label: 'Pinned', icon: ICONS.support, help: 'Turns freely about any axis.', choices: () => ({ clamped: false }) },
  ],
  places: [{ label: 'At', prompt: 'Click the place to hold' }],
  omit: () => ['clamped'],
  finish(draft, { choices, places }) {
    const triad = findObject(draft, 'triads', triadAt(draft, places[0]));
    setAt(triad, ['grounded'], choices.clamped || undefined);
    if (!choices.clamped) for (const dof of ['tx', 'ty', 'tz']) setAt(triad, ['dofs', dof], { support: 'fixed' });
    return [triad.id];
  },
};
