import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { Quantity } from '../../solver/model/fields';
import type { Graph } from '../../solver/model/graphs';
import { useProject } from '../project/project-store';
import { useSelection } from '../project/selection-store';

export const usePlots = defineStore('plots', () => {
  const [store, selection] = [useProject(), useSelection()];
  const chosen = ref<string>();
  const logY = ref(false);
  /** What is being dragged out of the result browser. */
  const dragged = shallowRef<Quantity>();

  const graph = computed<Graph | undefined>(
    () => store.project.graphs.find(({ id }) => id === chosen.value) ?? store.project.graphs[0],
  );

  watch(
    () => selection.objects.find(({ collection }) => collection === 'graphs')?.object.id,
    (id) => (chosen.value = id ?? chosen.value),
  );
  watch(
    () => store.generation,
    () => {
      chosen.value = undefined;
      logY.value = false;
    },
  );

  return { chosen, graph, logY, dragged };
});
