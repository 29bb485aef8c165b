import { Grid3x3 } from '@lucide/vue';
import type { Command } from '../commands/registry';
import { useProject } from '../project/project-store';
import { showPanel } from '../workbench/layout';

export function studyCommands(): Command[] {
  const store = useProject();
  const enabled = (): boolean => store.document !== '';
  return [
    { id: 'study.show', title: 'Studies', menu: 'Simulate', icon: Grid3x3, enabled, run: () => showPanel('studies') },
  ];
}
