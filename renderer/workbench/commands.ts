import { Moon, Search } from '@lucide/vue';
import { ref } from 'vue';
import type { Command } from '../commands/registry';
import { useProject } from '../project/project-store';
import { useTheme } from '../theme/theme-store';
import { focusNextGroup, resetLayout, showPanel } from './layout';
import { PANELS } from './panels';
import { remember } from './startup';

export const overlay = ref<'palette' | 'help'>();

export function windowCommands(): Command[] {
  const theme = useTheme();
  const store = useProject();
  function toggleTheme(): Promise<void> {
    theme.dark = !theme.dark;
    return remember('theme', theme.dark ? 'dark' : 'light');
  }

  const layout = { menu: 'View', section: 'window', enabled: () => store.document !== '' } as const;
  return [
    {
      id: 'window.palette',
      title: 'Command palette',
      menu: 'View',
      section: 'window',
      shortcut: 'Ctrl+K',
      icon: Search,
      run: () => (overlay.value = 'palette'),
    },
    ...PANELS.map(({ id, title }) => ({
      ...layout,
      id: `panel.${id}`,
      title,
      submenu: 'Panels',
      run: () => showPanel(id),
    })),
    { ...layout, id: 'window.nextPanel', title: 'Go to the next panel', shortcut: 'F6', run: focusNextGroup },
    { ...layout, id: 'window.resetLayout', title: 'Reset the layout', run: resetLayout },
    {
      id: 'window.theme',
      title: 'Dark theme',
      menu: 'View',
      section: 'window',
      icon: Moon,
      checked: () => theme.dark,
      run: toggleTheme,
    },
    { id: 'window.help', title: 'Keys and input', menu: 'Help', shortcut: 'F1', run: () => (overlay.value = 'help') },
  ];
}
