import { defineStore } from 'pinia';
import { shallowReactive, watch } from 'vue';
import { useApi } from '../../../main/api/client';
import type { PartReduction } from '../../../main/api/types';
import { CancelledError } from '../../../solver/base/errors';
import type { FePart } from '../../../solver/model/bodies';
import { useProject } from '../../project/project-store';
import { messageOf } from '../../workbench/notices';

export interface ReductionState {
  /** What it was made from. */
  inputs: string;
  progress?: { stage: string; fraction: number };
  result?: PartReduction;
  failure?: string;
}

/** The reductions asked for in the window. They go on while other objects are being edited. */
export const useReductions = defineStore('reductions', () => {
  const api = useApi();
  const store = useProject();
  const states = shallowReactive(new Map<string, ReductionState>());

  function inputsOf({ mesh, attachments, reduction, position, orientation }: FePart): string {
    const triads = attachments.map(({ triad }) => store.project.triads.find(({ id }) => id === triad)?.position);
    const { materials, units } = store.project;
    return JSON.stringify([mesh, attachments, reduction, position, orientation, triads, materials, units]);
  }

  async function reduce(part: FePart): Promise<void> {
    const { document, project } = store;
    const inputs = inputsOf(part);
    states.set(part.id, { inputs, progress: { stage: 'Starting', fraction: 0 } });
    const outcome = await api.call('reducePart', { document, project, part: part.id }).then(
      (result) => ({ result }),
      (error: unknown) => (error instanceof CancelledError ? {} : { failure: messageOf(error) }),
    );
    if (document === store.document) states.set(part.id, { inputs, ...outcome });
  }

  api.on('reductionProgress', ({ part, ...progress }) => {
    const state = states.get(part);
    if (state?.progress) states.set(part, { ...state, progress });
  });
  watch(
    () => store.generation,
    () => states.clear(),
  );

  return { states, inputsOf, reduce, cancel: (part: string) => api.call('cancelReduction', { part }) };
});
