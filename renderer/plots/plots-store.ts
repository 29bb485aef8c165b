import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { Quantity } from '../../solver/model/fields';
import type { Graph } from '../../solver/model/graphs';
import { useProject } from '../project/project-store';
import { useSelection } from '../project/selection-store';

/** A column of a table file, drawn over a graph. It is not part of the project. */
export interface Measured {
  graph: string;
  label: string;
  /** The label of the y axis that it is drawn against. */
  axis: string;
  x: Float64Array;
  y: Float64Array;
}

export const usePlots = defineStore('plots', () => {
  const [store, selection] = [useProject(), useSelection()];
  const chosen = ref<string>();
  const measured = shallowRef<readonly Measured[]>([]);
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
      measured.value = [];
      logY.value = false;
    },
  );

  return { chosen, graph, measured, logY, dragged };
});
