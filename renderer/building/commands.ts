import { MATERIALS } from '../../solver/fe/materials';
import { NOUNS } from '../../solver/model/check-names';
import { capitalised } from '../../solver/base/words';
import type { Collection } from '../../solver/model/fields';
import type { Command } from '../commands/registry';
import { chooseFile, MESH_FILES } from '../files/choose-file';
import { COLLECTION_ICONS } from '../project/icons';
import { useProject } from '../project/project-store';
import { useSelection } from '../project/selection-store';
import { defaultObject } from '../properties/defaults';
import { editObject } from '../properties/edit-object';
import { listedMaterial, resolveOption } from '../properties/new-references';
import { collectionField } from '../properties/schema';
import { useTask } from './task-store';
import { TASKS, type TaskName } from './tasks';

/** Every kind of these can also be added bare, and then filled in. Selected objects fill its references, in order. */
const PLAIN: Collection[][] = [
  ['functions', 'sensors', 'parameters', 'graphs'],
  ['materials', 'sections'],
  ['triads', 'joints', 'transmissions', 'springs'],
];

function show(id: string): void {
  useTask().cancel();
  editObject(id);
}

function addPlain(collection: Collection, kind?: string): void {
  const store = useProject();
  const selected = [...useSelection().selected];
  const object = defaultObject(collection, kind, { project: store.project, preferred: [...selected] });
  const triads = selected.filter((id) => store.objects.get(id)?.collection === 'triads');
  const track = 'track' in object && triads.length > 2 ? { track: triads.slice(0, -1), follower: triads.at(-1) } : {};
  show(store.add(collection, Object.assign(object, track)));
}

function insertListedMaterial(name: string): void {
  let id = '';
  useProject().edit(`Add ${name}`, (draft) => (id = resolveOption(draft, listedMaterial(name))));
  show(id);
}

function plainCommands(collection: Collection): Command[] {
  const field = collectionField(collection);
  const noun = capitalised(NOUNS[collection]);
  const icon = COLLECTION_ICONS[collection];
  const id = `insert.${collection}`;
  if (collection === 'materials') {
    const listed = MATERIALS.map(({ name }) => ({
      id: `${id}.${name}`,
      title: name,
      run: () => insertListedMaterial(name),
    }));
    const own = { id, title: 'Other material', run: () => addPlain(collection) };
    return [...listed, own].map((command) => ({ ...command, submenu: noun }));
  }
  if (field.type !== 'variant') return [{ id, title: noun, icon, run: () => addPlain(collection) }];
  const submenu = collection === 'joints' || collection === 'springs' ? `${noun} on triads` : noun;
  return Object.entries(field.kinds).map(([kind, { title = kind }]) => {
    return { id: `${id}.${kind}`, title, submenu, run: () => addPlain(collection, kind) };
  });
}

async function startTask(name: TaskName): Promise<void> {
  if (name !== 'import') return useTask().start(name);
  const file = await chooseFile({ mode: 'open', title: 'Import a mesh', filters: [MESH_FILES] });
  if (file) useTask().start(name, file);
}

export function insertCommands(): Command[] {
  const store = useProject();
  const enabled = (): boolean => store.document !== '';
  const tasks = (Object.keys(TASKS) as TaskName[]).map((name): Command => {
    const { title, icon, shortcut } = TASKS[name];
    const place = name === 'move' ? ({ menu: 'Edit', section: 'objects' } as const) : ({ menu: 'Insert' } as const);
    return { id: `task.${name}`, title: `${title}…`, icon, shortcut, ...place, enabled, run: () => startTask(name) };
  });
  const plain = PLAIN.flatMap((group) =>
    group
      .flatMap(plainCommands)
      .map((command): Command => ({ ...command, menu: 'Insert', section: group[0], enabled })),
  );
  return [...tasks, ...plain];
}
