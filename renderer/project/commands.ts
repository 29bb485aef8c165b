import { Copy, Eye, EyeOff, Folder, Pencil, Redo2, Trash2, Undo2 } from '@lucide/vue';
import { useTask } from '../building/task-store';
import type { Command } from '../commands/registry';
import { useTreeRequests } from '../tree/requests-store';
import { notify } from '../workbench/notices';
import { duplicateObjects } from './duplicate';
import { useProject } from './project-store';
import { deleteObjects, describeAll } from './removal';
import { useSelection } from './selection-store';

function historyCommands(): Command[] {
  const store = useProject();
  const common = { menu: 'Edit', section: 'history' } as const;
  return [
    {
      ...common,
      id: 'edit.undo',
      get title() {
        return store.undoLabel ? `Undo: ${store.undoLabel}` : 'Undo';
      },
      shortcut: 'Ctrl+Z',
      icon: Undo2,
      enabled: () => store.undoLabel !== undefined,
      run: store.undo,
    },
    {
      ...common,
      id: 'edit.redo',
      get title() {
        return store.redoLabel ? `Redo: ${store.redoLabel}` : 'Redo';
      },
      shortcut: 'Ctrl+Shift+Z',
      icon: Redo2,
      enabled: () => store.redoLabel !== undefined,
      run: store.redo,
    },
  ];
}

export function editCommands(): Command[] {
  const store = useProject();
  const selection = useSelection();
  const task = useTask();
  const tree = useTreeRequests();
  const chosen = (): string[] => [...selection.selected];

  function duplicate(): void {
    const { project } = store;
    let copies: string[] = [];
    store.edit(`Duplicate ${describeAll(chosen())}`, (draft) => (copies = duplicateObjects(draft, project, chosen())));
    selection.select(copies);
    if (selection.objects.some(({ collection }) => collection === 'parts')) notify('The copy lies on its original.');
  }

  const objects = { menu: 'Edit', section: 'objects', enabled: () => selection.selected.size > 0 } as const;
  const sight = { ...objects, section: 'sight' } as const;
  return [
    ...historyCommands(),
    { ...objects, id: 'edit.rename', title: 'Rename', shortcut: 'F2', icon: Pencil, run: () => tree.ask('name') },
    {
      ...objects,
      id: 'edit.group',
      title: 'Put in a group',
      shortcut: 'Ctrl+G',
      icon: Folder,
      run: () => tree.ask('group'),
    },
    { ...objects, id: 'edit.duplicate', title: 'Duplicate', shortcut: 'Ctrl+D', icon: Copy, run: duplicate },
    {
      ...objects,
      id: 'edit.delete',
      title: 'Delete',
      shortcut: 'Delete',
      icon: Trash2,
      run: () => deleteObjects(chosen()),
    },
    {
      ...sight,
      id: 'edit.hide',
      title: 'Hide or show',
      shortcut: 'H',
      icon: EyeOff,
      run: () => selection.setHidden(chosen(), !chosen().every((id) => selection.hidden.has(id))),
    },
    {
      ...sight,
      id: 'edit.showAll',
      title: 'Show everything',
      shortcut: 'Shift+H',
      icon: Eye,
      enabled: () => selection.hidden.size > 0,
      run: () => selection.setHidden(selection.hidden, false),
    },
    {
      ...sight,
      id: 'edit.selectNone',
      title: 'Cancel or select nothing',
      shortcut: 'Escape',
      enabled: () => task.current !== undefined || selection.selected.size > 0,
      run: () => (task.current ? task.cancel() : selection.select([])),
    },
    {
      ...sight,
      id: 'edit.find',
      title: 'Find in the model',
      shortcut: 'Ctrl+F',
      enabled: () => store.document !== '',
      run: () => tree.ask('search'),
    },
  ];
}
