import type { Command } from '../commands/registry';
import { useProject } from '../project/project-store';
import { showPanel } from '../workbench/layout';

const PANEL_COMMANDS = {
  methods: 'Compare reduction methods',
  floating: 'Inertia relief and staged solution',
  'free-body': 'Free-body diagram',
};

export function partAnalysisCommands(): Command[] {
  const store = useProject();
  return Object.entries(PANEL_COMMANDS).map(([panel, title]) => ({
    id: `analyse.${panel}`,
    title,
    menu: 'Simulate',
    enabled: () => store.document !== '',
    run: () => showPanel(panel),
  }));
}
