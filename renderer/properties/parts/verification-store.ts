import { defineStore } from 'pinia';
import { shallowRef, watch } from 'vue';
import { useApi } from '../../../main/api/client';
import { describeVerification } from '../../../solver/analysis/verify-summary';
import { CancelledError } from '../../../solver/base/errors';
import type { Project } from '../../../solver/model/project';
import { useProject } from '../../project/project-store';
import { messageOf } from '../../workbench/notices';

export interface VerificationState {
  part: string;
  /** What was verified. */
  project: Project;
  progress?: { stage: string; fraction: number };
  lines?: string[];
  failure?: string;
}

/** The last comparison of a part with its full mesh. It goes on while other objects are being edited. */
export const useVerification = defineStore('verification', () => {
  const api = useApi();
  const store = useProject();
  const state = shallowRef<VerificationState>();

  async function verify(part: string, until?: number): Promise<void> {
    const { document, project } = store;
    state.value = { part, project, progress: { stage: 'Starting', fraction: 0 } };
    const outcome = await api.call('verifyPart', { document, project, part, until }).then(
      (result) => ({ lines: describeVerification(project, result) }),
      (error: unknown) => (error instanceof CancelledError ? {} : { failure: messageOf(error) }),
    );
    if (document === store.document) state.value = { part, project, ...outcome };
  }

  const cancel = (): Promise<void> => api.call('cancelVerification', {});
  api.on('verificationProgress', (progress) => {
    if (state.value?.progress) state.value = { ...state.value, progress };
  });
  watch(
    () => store.generation,
    () => {
      if (state.value?.progress) void cancel();
      state.value = undefined;
    },
  );

  return { state, verify, cancel };
});
