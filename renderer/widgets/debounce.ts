import { onScopeDispose } from 'vue';

/** Runs `action` once calls have paused for `delay` ms, unless the component or store has gone by then. */
export function useDebounce(delay: number, action: () => unknown): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  onScopeDispose(() => clearTimeout(timer));
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, delay);
  };
}
