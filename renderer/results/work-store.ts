import { defineStore } from 'pinia';
import { ref, shallowRef } from 'vue';
import { useApi } from '../../main/api/client';
import { CancelledError } from '../../solver/base/errors';

/** The long work on stored runs that is under way: envelopes, fatigue, reports, exports and videos. */
export const useWork = defineStore('work', () => {
  const api = useApi();
  const pending = ref(0);
  const progress = shallowRef({ stage: '', fraction: 0 });
  /** Work in the window itself looks at this. */
  const isCancelled = ref(false);
  api.on('postProgress', (now) => (progress.value = now));

  /** Undefined if it was cancelled. */
  async function track<Value>(stage: string, work: () => Promise<Value>): Promise<Value | undefined> {
    progress.value = { stage, fraction: 0 };
    isCancelled.value = false;
    pending.value++;
    try {
      return await work();
    } catch (error) {
      if (error instanceof CancelledError) return undefined;
      throw error;
    } finally {
      pending.value--;
    }
  }

  function cancel(): Promise<void> {
    isCancelled.value = true;
    return api.call('cancelPost', {});
  }

  return { pending, progress, isCancelled, track, cancel };
});
