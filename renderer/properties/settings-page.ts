import { ref } from 'vue';
import { useTask } from '../building/task-store';
import { useSelection } from '../project/selection-store';
import { showPanel } from '../workbench/layout';

export const SETTINGS_PAGES = ['Model', 'Solver'] as const;

/** What the Properties panel shows while nothing is selected. */
export const settingsPage = ref<(typeof SETTINGS_PAGES)[number]>('Model');

export function showSettings(page: typeof settingsPage.value): void {
  settingsPage.value = page;
  useTask().cancel();
  useSelection().select([]);
  showPanel('properties');
}
