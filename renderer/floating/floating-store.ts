import { defineStore } from 'pinia';
import { computed, reactive, watch } from 'vue';
import { useApi } from '../../main/api/client';
import type { FloatingRequest } from '../../main/api/floating-types';
import type { Vector3 } from '../../solver/base/geometry';
import { usePartAnalysis } from '../methods/part-analysis';
import { useProject } from '../project/project-store';

interface TriadEntry {
  /** The force, then the moment. */
  values: number[];
  held: boolean;
}

/** The choices and results of the panel for floating structures. */
export const useFloating = defineStore('floating', () => {
  const store = useProject();
  const choices = reactive({
    kind: 'relief' as FloatingRequest['analysis']['kind'],
    loadCase: '' as number | '',
    supports: false,
    divideBy: 'count' as 'count' | 'files' | 'sets',
    count: 4,
    sets: [] as string[],
    timeStep: 1e-4,
    steps: 100,
  });
  const entries = reactive(new Map<string, TriadEntry>());

  const request = (): FloatingRequest => {
    const { kind, loadCase, supports, divideBy, count, sets, timeStep, steps } = choices;
    const division = { count: { count }, sets: { sets: [...sets] }, files: 'files' as const }[divideBy];
    return {
      loadCase: loadCase === '' ? undefined : loadCase,
      supports,
      triads: triads.value.map(({ id, entry: { values, held } }) => ({
        triad: id,
        force: values.slice(0, 3) as Vector3,
        moment: values.slice(3) as Vector3,
        held,
      })),
      analysis:
        kind === 'relief' ? { kind } : kind === 'staged' ? { kind, division } : { kind, division, timeStep, steps },
    };
  };
  const analysis = usePartAnalysis(request, ({ id }) =>
    useApi().call('analyseFloating', {
      document: store.document,
      project: store.project,
      part: id,
      request: request(),
    }),
  );
  const triads = computed(() =>
    (analysis.part?.attachments ?? []).map(({ triad: id }) => ({
      id,
      name: store.objects.get(id)?.object.name ?? id,
      entry: entries.get(id) ?? { values: [0, 0, 0, 0, 0, 0], held: false },
    })),
  );

  watch(
    () => analysis.id,
    () => Object.assign(choices, { loadCase: '', sets: [] }),
  );
  watch(
    () => store.generation,
    () => entries.clear(),
  );
  return { choices, entries, triads, analysis };
});
