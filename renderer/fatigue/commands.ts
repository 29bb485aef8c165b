import { feParts } from '../../solver/analysis/inputs/part';
import type { Command } from '../commands/registry';
import { useContours } from '../contours/contour-store';
import { COLLECTION_ICONS } from '../project/icons';
import { addObject, findObject } from '../project/objects';
import { useProject } from '../project/project-store';
import { useSelection } from '../project/selection-store';
import { editObject } from '../properties/edit-object';
import { useResults } from '../results/results-store';
import { showPanel } from '../workbench/layout';
import { useFatigue } from './fatigue-store';

/** The current run has ended, with results. */
export function hasEndedRun(): boolean {
  const summary = useResults().current?.summary;
  return summary !== undefined && summary.state !== 'running' && summary.rowCount > 0;
}

function addCheck(): void {
  const store = useProject();
  const part = feParts(store.project).find(({ id }) => useSelection().selected.has(id))?.id;
  const snCurve = { kind: 'standard', name: 'EC3-80' } as const;
  editObject(store.add('fatigueChecks', { name: 'Fatigue check', ...(part && { part }), snCurve }));
}

function addToDutyCycle(): void {
  const [store, fatigue, run] = [useProject(), useFatigue(), useResults().current];
  if (!run) return;
  let id = fatigue.dutyCycle ?? store.project.dutyCycles.at(-1)?.id ?? '';
  store.edit(`Add ${run.name} to the duty cycle`, (draft) => {
    id ||= addObject(draft, 'dutyCycles', { name: 'Duty cycle', events: [] });
    findObject(draft, 'dutyCycles', id).events.push({ run: run.id, repeats: 1 });
  });
  fatigue.dutyCycle = id;
  editObject(id);
}

async function assess(): Promise<void> {
  const [fatigue, contours] = [useFatigue(), useContours()];
  showPanel('fatigue');
  if (useProject().project.fatigueChecks.length === 0) return;
  await fatigue.assess();
  if (fatigue.result && contours.shown !== 'life') contours.show('damage');
}

export function fatigueCommands(): Command[] {
  const ofResults = { menu: 'Results', section: 'fatigue', enabled: hasEndedRun } as const;
  return [
    {
      id: 'fatigue.addCheck',
      title: 'Fatigue check',
      menu: 'Insert',
      section: 'fatigue',
      icon: COLLECTION_ICONS.fatigueChecks,
      enabled: () => feParts(useProject().project).length > 0,
      run: addCheck,
    },
    { id: 'fatigue.assess', title: 'Assess fatigue', icon: COLLECTION_ICONS.fatigueChecks, ...ofResults, run: assess },
    {
      id: 'fatigue.addEvent',
      title: 'Add the run to a duty cycle',
      icon: COLLECTION_ICONS.dutyCycles,
      ...ofResults,
      run: addToDutyCycle,
    },
  ];
}
