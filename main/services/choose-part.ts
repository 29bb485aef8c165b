import { InputError } from '../../solver/base/errors';
import type { FePart } from '../../solver/model/bodies';
import { displayName } from '../../solver/model/project';

/** The part of an id or a name. Without one: the only preferred part, or else the only part. */
export function choosePart(parts: FePart[], wanted: string | undefined, preferred = parts): FePart {
  const choices = parts.map((part) => `"${part.id}"${part.name ? ` (${displayName(part)})` : ''}`).join(', ');
  const candidates =
    wanted === undefined
      ? [preferred, parts]
      : [parts.filter(({ id }) => id === wanted), parts.filter(({ name }) => name === wanted)];
  const found = candidates.find((list) => list.length > 0);
  if (found?.length === 1) return found[0];
  throw new InputError(`Name the part: one of ${choices}.`);
}
