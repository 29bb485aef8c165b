import { triadsOfPart } from '../../solver/model/bodies';
import { describeObject } from '../../solver/model/check-names';
import { capitalised } from '../../solver/base/words';
import { COLLECTIONS, indexObjects, type Located, type Project, type ProjectObject } from '../../solver/model/project';
import { valueAt, referencesOf, type Use } from '../../solver/model/references';
import { counted } from '../widgets/counted';
import { ask } from '../workbench/questions';
import { locateInDraft } from './objects';
import { setAt } from './paths';
import { useProject } from './project-store';
import { namePattern, usesOf } from './relations';

/** Fields without whose target an object means nothing. Emptying `base` or `start` would tie it to the ground. */
const VITAL = ['base', 'follower', 'track', 'start', 'end', 'triad', 'input', 'output', 'joint', 'measures'];
/** Lists that merely lose an entry. */
const SHORTENED = ['attachments', 'triads', 'curves', 'floating'];
const MOST_LISTED = 30;

const isIn = (keys: string[], { path }: Use): boolean => keys.includes(String(path[0]));

/** The chosen objects, those that cannot exist without them, and the triads that would be left adrift. */
export function doomedBy(project: Project, ids: Iterable<string>): Set<string> {
  const objects = indexObjects(project);
  const doomed = new Set(ids);
  const survivors = (id: string): Use[] =>
    usesOf(project, id).filter(({ owner }) => !doomed.has(owner?.object.id ?? ''));
  const carries = ({ owner }: Use): boolean => owner?.collection === 'parts' || owner?.collection === 'beams';
  // A set's iterator also visits what is added on the way.
  for (const id of doomed) {
    const located = objects.get(id);
    if (!located) continue;
    for (const use of usesOf(project, id)) if (use.owner && isIn(VITAL, use)) doomed.add(use.owner.object.id);
    for (const triad of located.collection === 'parts' ? triadsOfPart(located.object) : []) {
      if (!survivors(triad).some(carries)) doomed.add(triad);
    }
    for (const reference of referencesOf(located)) {
      const target = objects.get(reference.id);
      const isBareTriad = target?.collection === 'triads' && !target.object.mass;
      if (isBareTriad && survivors(reference.id).length === 0) doomed.add(reference.id);
    }
  }
  return doomed;
}

function usesLeft(project: Project, doomed: Set<string>): Use[] {
  return [...doomed].flatMap((id) => usesOf(project, id)).filter(({ owner }) => !doomed.has(owner?.object.id ?? ''));
}

function boundToDoomed(project: Project, doomed: Set<string>): (binding: { expression: string }) => boolean {
  const patterns = project.parameters.filter(({ id }) => doomed.has(id)).map(({ name }) => namePattern(name));
  return ({ expression }) => patterns.some((pattern) => expression.search(pattern) >= 0);
}

/** Other references are left dangling on purpose: the check then names them, where a default would pass unseen. */
export function removeObjects(draft: Project, project: Project, doomed: Set<string>): void {
  const shortened = new Map<string, { owner: string; list: Use['path']; indices: Set<unknown> }>();
  for (const use of usesLeft(project, doomed)) {
    const owner = use.owner?.object.id ?? '';
    if (use.path[0] === 'inputs') setAt(locateInDraft(draft, owner)?.object, use.path, null);
    if (!isIn(SHORTENED, use)) continue;
    const depth = use.path.findIndex((key) => typeof key === 'number');
    const list = use.path.slice(0, depth);
    const key = JSON.stringify([owner, list]);
    const entry = shortened.get(key) ?? { owner, list, indices: new Set() };
    shortened.set(key, entry);
    entry.indices.add(use.path[depth]);
  }
  for (const { owner, list, indices } of shortened.values()) {
    const object = locateInDraft(draft, owner)?.object;
    const kept = (valueAt(object, list) as unknown[]).filter((_, index) => !indices.has(index));
    setAt(object, list, kept);
  }
  for (const collection of COLLECTIONS) {
    const list: ProjectObject[] = draft[collection];
    if (project[collection].some(({ id }) => doomed.has(id)))
      setAt(
        draft,
        [collection],
        list.filter(({ id }) => !doomed.has(id)),
      );
  }
  const isUnbound = boundToDoomed(project, doomed);
  if (project.bindings.some(isUnbound)) draft.bindings = project.bindings.filter((binding) => !isUnbound(binding));
}

function consequences(project: Project, chosen: readonly string[], doomed: Set<string>): string[] {
  const objects = indexObjects(project);
  const subject = (owner?: Located): string => (owner ? capitalised(describeObject(owner)) : 'The project');
  const effect = (use: Use): string => {
    if (use.path[0] === 'curves') return 'loses a curve';
    if (use.path[0] === 'inputs') return 'loses an input';
    return isIn(SHORTENED, use) ? 'loses a triad' : `will need another ${use.title.toLowerCase()}`;
  };
  const bound = project.bindings.filter(boundToDoomed(project, doomed));
  return [
    ...new Set([
      ...[...doomed].filter((id) => !chosen.includes(id)).map((id) => `${subject(objects.get(id))} is deleted too.`),
      ...usesLeft(project, doomed).map((use) => `${subject(use.owner)} ${effect(use)}.`),
      ...bound.map(({ object = '' }) => `${subject(objects.get(object))} keeps a number in place of the parameter.`),
    ]),
  ];
}

/** "part 'Rod'", or "3 objects". */
export function describeAll(ids: readonly string[]): string {
  const only = ids.length === 1 ? useProject().objects.get(ids[0]) : undefined;
  return only ? describeObject(only) : counted(ids.length, 'object');
}

/** Deletes as one undo step, asking first if anything else is affected. */
export async function deleteObjects(ids: readonly string[]): Promise<void> {
  const store = useProject();
  const { project } = store;
  const doomed = doomedBy(project, ids);
  const label = `Delete ${describeAll(ids)}`;
  const all = consequences(project, ids, doomed);
  const details =
    all.length > MOST_LISTED ? [...all.slice(0, MOST_LISTED), `And ${all.length - MOST_LISTED} more.`] : all;
  const question = { title: `${label}?`, message: 'Other objects depend on this:', details, answers: ['Delete'] };
  if (all.length > 0 && !(await ask(question))) return;
  if (store.project === project) store.edit(label, (draft) => removeObjects(draft, project, doomed));
}
