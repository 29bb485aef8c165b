import type { Command } from '../commands/registry';
import { useProject } from '../project/project-store';
import { plotEnergyBalance } from './curve-tools';
import { addGraph } from './plot-quantity';

export function plotCommands(): Command[] {
  const enabled = (): boolean => useProject().document !== '';
  return [
    { id: 'plots.newGraph', title: 'New graph', menu: 'Results', section: 'plots', enabled, run: addGraph },
    {
      id: 'plots.energy',
      title: 'Plot the energy balance',
      menu: 'Results',
      section: 'plots',
      enabled,
      run: plotEnergyBalance,
    },
  ];
}
