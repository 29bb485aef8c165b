import { watchEffect } from 'vue';
import { useApi } from '../../main/api/client';
import type { Input } from '../../main/api/methods';
import { entriesOfMenu, type MenuEntry } from '../commands/menus';
import { isEnabled, MENUS, runCommand } from '../commands/registry';
import { useDocuments } from '../files/documents-store';
import { useProject } from '../project/project-store';

type NativeItem = Input<'setMenu'>['menus'][number]['items'][number];

function nativeItem(entry: MenuEntry): NativeItem {
  if (entry.type === 'line') return 'separator';
  if (entry.type === 'submenu') return { label: entry.title, items: entry.entries.map(nativeItem) };
  const { command } = entry;
  return {
    command: command.id,
    label: command.title,
    accelerator: command.shortcut?.replace('Ctrl', 'CmdOrCtrl').replace('Arrow', ''),
    enabled: isEnabled(command),
    checked: command.checked?.(),
  };
}

function mirrorMenus(): void {
  let sent = '';
  watchEffect(() => {
    const all = MENUS.map((label) => ({ label, items: entriesOfMenu(label).map(nativeItem) }));
    const menus = all.filter(({ items }) => items.length > 0);
    const json = JSON.stringify(menus);
    if (json !== sent) void useApi().call('setMenu', { menus });
    sent = json;
  });
}

/** Ties the project to the window around the page: its title, its menus and its closing. */
export function connectWindow(): void {
  const api = useApi();
  const store = useProject();
  const documents = useDocuments();
  watchEffect(() => {
    document.title = store.document ? `${store.dirty ? '● ' : ''}${store.title} – Limber` : 'Limber';
  });
  if (!api.native) return addEventListener('beforeunload', (event) => store.dirty && event.preventDefault());

  mirrorMenus();
  watchEffect(() => void api.call('setWindowState', { unsaved: store.dirty }));
  api.on('menuCommand', ({ command }) => {
    document.activeElement?.dispatchEvent(new Event('flush'));
    void runCommand(command);
  });
  api.on('openRequested', ({ path }) => void documents.open(path));
  api.on('closeRequested', async () => {
    await documents.close();
    if (!store.document) await api.call('closeWindow', {});
  });
}
