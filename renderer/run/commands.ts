import { Play, SlidersHorizontal, Square } from '@lucide/vue';
import type { Command } from '../commands/registry';
import { useProject } from '../project/project-store';
import { showSettings } from '../properties/settings-page';
import { useRun } from './run-store';

export function runCommands(): Command[] {
  const store = useProject();
  const run = useRun();
  const isOpen = (): boolean => store.document !== '';
  const list: Command[] = [
    {
      id: 'run.start',
      title: 'Run',
      shortcut: 'F5',
      icon: Play,
      enabled: () => isOpen() && !run.active,
      run: run.start,
    },
    { id: 'run.cancel', title: 'Stop', shortcut: 'Shift+F5', icon: Square, enabled: () => run.active, run: run.cancel },
    { id: 'run.settings', title: 'Solver settings', icon: SlidersHorizontal, run: () => showSettings('Solver') },
    { id: 'run.model', title: 'Units and gravity', run: () => showSettings('Model') },
  ];
  return list.map((command) => ({ menu: 'Simulate', enabled: isOpen, ...command }));
}
