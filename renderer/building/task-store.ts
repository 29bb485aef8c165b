import { defineStore } from 'pinia';
import { shallowRef, watch } from 'vue';
import { useProject } from '../project/project-store';
import { showPanel } from '../workbench/layout';
import type { TaskName } from './tasks';

export interface StartedTask {
  name: TaskName;
  /** The mesh to import. */
  file?: string;
  serial: number;
}

/** The guided step in progress, which takes the place of the Properties panel. */
export const useTask = defineStore('task', () => {
  const store = useProject();
  const current = shallowRef<StartedTask>();
  /** The selection as the last task left it. */
  const made = shallowRef<ReadonlySet<string>>();
  let serial = 0;

  function start(name: TaskName, file?: string): void {
    current.value = { name, file, serial: serial++ };
    showPanel('properties');
  }

  const cancel = (): void => (current.value = undefined);
  watch(() => store.generation, cancel, { flush: 'sync' });
  return { current, made, start, cancel };
});
