import { defineStore } from 'pinia';
import { ref } from 'vue';
import { useApi } from '../../main/api/client';
import { useProject } from '../project/project-store';
import { usePartAnalysis } from './part-analysis';

export const useComparison = defineStore('comparison', () => {
  const store = useProject();
  const count = ref(10);
  const analysis = usePartAnalysis(
    () => count.value,
    ({ id }) =>
      useApi().call('compareMethods', {
        document: store.document,
        project: store.project,
        part: id,
        count: count.value,
      }),
  );
  return { count, analysis };
});
