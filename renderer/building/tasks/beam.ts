import { z } from 'zod';
import { InputError } from '../../../solver/base/errors';
import { add, scale, subtract } from '../../../solver/base/vector';
import { sectionSchema } from '../../../solver/model/bodies';
import { count, described, reference } from '../../../solver/model/fields';
import { COLLECTION_ICONS } from '../../project/icons';
import { addObject, unusedName, type NewObject } from '../../project/objects';
import { typical } from '../../properties/defaults';
import { tidy } from '../move';
import { coincide, isOnGround, triadAt } from '../places';
import type { Task } from '../task';
import { usualMaterial } from './part';

const schema = z.strictObject({
  name: described(z.string().min(1).max(900), { title: 'Name' }),
  elements: count('Elements', 1, 200, 'Use several for a member that bends far.'),
  section: reference('Section', ['sections'], 'Absent: a new one.').optional(),
  newSection: described(sectionSchema, { title: 'New section' }),
});

export const beamTask: Task<z.infer<typeof schema>> = {
  title: 'Beam',
  action: 'Add beam',
  icon: COLLECTION_ICONS.beams,
  schema,
  presets: [
    {
      label: 'Beam',
      help: 'A straight member of beam elements between two places.',
      choices: ({ project }) => ({
        name: 'Beam',
        elements: 4,
        section: project.sections.at(-1)?.id,
        newSection: {
          kind: 'rod',
          id: 'section',
          name: 'Section',
          material: usualMaterial(project),
          diameter: typical(0.02, 'length', project.units),
        },
      }),
    },
  ],
  places: [
    { label: 'From', prompt: 'Click where the beam starts', elsewhere: 'Free point' },
    { label: 'To', prompt: 'Click where it ends', elsewhere: 'Free point' },
  ],
  omit: ({ section }) => (section ? ['newSection'] : []),
  finish(draft, { choices: { elements, newSection, ...choices }, places: [from, to] }) {
    if (coincide(draft, from.position, to.position)) throw new InputError('The two ends are at one point.');
    const shape = { ...newSection, name: newSection.name ?? 'Section' };
    Reflect.deleteProperty(shape, 'id');
    const section = choices.section ?? addObject(draft, 'sections', shape as NewObject<'sections'>);
    const name = unusedName(choices.name, new Set(draft.beams.flatMap((beam) => [beam.name, beam.group])));
    const span = subtract(to.position, from.position);
    const triads = Array.from({ length: elements + 1 }, (_, index) => {
      const place = index === 0 ? from : index === elements ? to : undefined;
      if (place && !isOnGround(place)) return triadAt(draft, place);
      const position = tidy(add(from.position, scale(span, index / elements)));
      return addObject(draft, 'triads', { name: `${name} triad ${index + 1}`, group: name, position });
    });
    return triads.slice(1).map((end, index) => {
      const naming = elements === 1 ? { name } : { name: `${name} element ${index + 1}`, group: name };
      return addObject(draft, 'beams', { ...naming, start: triads[index], end, section });
    });
  },
};
