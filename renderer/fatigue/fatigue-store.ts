import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { useApi } from '../../main/api/client';
import type { FatigueResult, HotSpot, HotSpotDetail } from '../../main/api/post-types';
import type { Project } from '../../solver/model/project';
import { useProject } from '../project/project-store';
import { useResults } from '../results/results-store';
import { useWork } from '../results/work-store';

interface Assessed {
  request: { run: string; project: Project; dutyCycle?: string };
  result: FatigueResult;
}

/** The damage of the current run or of a duty cycle, and the hot spot that is open. */
export const useFatigue = defineStore('fatigue', () => {
  const [api, store, results, work] = [useApi(), useProject(), useResults(), useWork()];
  const chosenCycle = ref<string>();
  const assessed = shallowRef<Assessed>();
  const opened = shallowRef<{ spot: HotSpot; detail?: HotSpotDetail }>();

  const dutyCycle = computed({
    get: () => store.project.dutyCycles.find(({ id }) => id === chosenCycle.value)?.id,
    set: (id) => (chosenCycle.value = id),
  });
  /** It goes when anything that it depends on changes, so that no old figure is shown. */
  const result = computed(() => {
    const request = assessed.value?.request;
    const isSame = (['units', 'fatigueChecks', 'dutyCycles', 'gauges', 'parameters'] as const).every(
      (key) => request?.project[key] === store.project[key],
    );
    return isSame && request?.run === results.current?.id && request?.dutyCycle === dutyCycle.value
      ? assessed.value?.result
      : undefined;
  });

  async function open(spot: HotSpot): Promise<void> {
    if (!assessed.value) return;
    opened.value = { spot };
    const detail = await api.call('readHotSpot', { ...assessed.value.request, spot });
    if (opened.value?.spot === spot) opened.value = { spot, detail };
  }

  async function assess(): Promise<void> {
    if (!results.current) return;
    const request = { run: results.current.id, project: store.project, dutyCycle: dutyCycle.value };
    const found = await work.track('Assessing fatigue', () => api.call('assessFatigue', request));
    if (found) assessed.value = { request, result: found };
  }

  watch(result, () => (opened.value = undefined), { flush: 'sync' });
  return { dutyCycle, result, opened, assess, open };
});
