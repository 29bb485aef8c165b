import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import { showPanel } from '../workbench/layout';

/** Lets commands put the cursor in the tree, which may not be mounted yet. The tree clears the request. */
export const useTreeRequests = defineStore('treeRequests', () => {
  const request = shallowRef<'name' | 'group' | 'search'>();

  function ask(wanted: typeof request.value): void {
    showPanel('tree');
    request.value = wanted;
  }

  return { request, ask };
});
