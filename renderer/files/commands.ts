import { FilePlus, FolderOpen, Save } from '@lucide/vue';
import { watchEffect } from 'vue';
import { commands, registerCommands, type Command } from '../commands/registry';
import { useProject } from '../project/project-store';
import { startup } from '../workbench/startup';
import { useDocuments } from './documents-store';

/** Keeps a command for each recent file and each example. */
function registerStoredProjects(): void {
  const { open, openExample } = useDocuments();
  let listed: Command[] = [];
  watchEffect(() => {
    const { recent = [], examples = [] } = startup.value ?? {};
    for (const { id } of listed) commands.delete(id);
    listed = [
      ...recent.map(({ path }) => ({ id: path, title: path, submenu: 'Open recent', run: () => open(path) })),
      ...examples.map(({ id, title }) => ({ id, title, submenu: 'Open example', run: () => openExample(id) })),
    ].map((command, index) => ({ ...command, id: `file.stored.${index}`, menu: 'File', section: 'open' }));
    registerCommands(listed);
  });
}

export function fileCommands(): Command[] {
  const store = useProject();
  const { create, open, save, saveAs, close } = useDocuments();
  registerStoredProjects();
  const opening = { menu: 'File', section: 'open' } as const;
  const saving = { menu: 'File', section: 'save', enabled: () => store.document !== '' } as const;
  return [
    { ...opening, id: 'file.new', title: 'New project', shortcut: 'Ctrl+N', icon: FilePlus, run: create },
    { ...opening, id: 'file.open', title: 'Open…', shortcut: 'Ctrl+O', icon: FolderOpen, run: () => open() },
    { ...saving, id: 'file.save', title: 'Save', shortcut: 'Ctrl+S', icon: Save, run: save },
    { ...saving, id: 'file.saveAs', title: 'Save as…', shortcut: 'Ctrl+Shift+S', run: saveAs },
    { ...saving, id: 'file.close', title: 'Close project', run: close },
  ];
}
