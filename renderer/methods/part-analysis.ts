import { computed, reactive, ref, shallowRef, watch } from 'vue';
import { feParts } from '../../solver/analysis/inputs/part';
import type { FePart } from '../../solver/model/bodies';
import { useProject } from '../project/project-store';
import { useSelection } from '../project/selection-store';
import { useReductions } from '../properties/parts/reductions-store';
import { useWork } from '../results/work-store';
import { messageOf } from '../workbench/notices';

export interface PartAnalysis<Result> {
  /** The id of the chosen part. */
  id: string;
  readonly parts: FePart[];
  readonly part?: FePart;
  readonly result?: Result;
  readonly failure?: string;
  readonly busy: boolean;
  /** The part or the choices have changed since the result was found. */
  readonly isStale: boolean;
  start(): Promise<void>;
}

/** The state of a panel that analyses one FE part on request. It follows the selection. */
export function usePartAnalysis<Result>(
  choices: (part: FePart) => unknown,
  analyse: (part: FePart) => Promise<Result>,
): PartAnalysis<Result> {
  const [store, selection, reductions, work] = [useProject(), useSelection(), useReductions(), useWork()];
  const id = ref('');
  const busy = ref(false);
  const outcomes = shallowRef(new Map<string, { inputs: string; result?: Result; failure?: string }>());
  const parts = computed(() => feParts(store.project));
  const part = computed(() => parts.value.find((each) => each.id === id.value));
  const outcome = computed(() => outcomes.value.get(id.value));
  const inputs = (): string => JSON.stringify(part.value ? [reductions.inputsOf(part.value), choices(part.value)] : []);

  async function start(): Promise<void> {
    const [chosen, asked, { generation }] = [part.value, inputs(), store];
    if (!chosen) return;
    busy.value = true;
    const found = await work
      .track('Reading the mesh', () => analyse(chosen))
      .then(
        (result) => ({ result }),
        (error: unknown) => ({ failure: messageOf(error) }),
      );
    busy.value = false;
    if (generation === store.generation)
      outcomes.value = new Map(outcomes.value).set(chosen.id, { inputs: asked, ...found });
  }

  const selected = computed(() => parts.value.find((each) => selection.selected.has(each.id))?.id);
  watch(selected, (now) => (id.value = now ?? id.value), { immediate: true });
  watch(parts, () => (id.value = (part.value ?? parts.value.at(0))?.id ?? ''), { immediate: true });
  watch(
    () => store.generation,
    () => (outcomes.value = new Map()),
  );
  return reactive({
    id,
    parts,
    part,
    busy,
    start,
    result: computed(() => outcome.value?.result),
    failure: computed(() => outcome.value?.failure),
    isStale: computed(() => outcome.value !== undefined && outcome.value.inputs !== inputs()),
  }) as PartAnalysis<Result>;
}
