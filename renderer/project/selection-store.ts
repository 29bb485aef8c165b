import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import { useProject } from './project-store';

/** What is selected, pointed at and hidden. The sets are replaced, never changed, so a plain watch sees them. */
export const useSelection = defineStore('selection', () => {
  const store = useProject();
  const chosen = shallowRef<readonly string[]>([]);
  const hidden = shallowRef<ReadonlySet<string>>(new Set());
  const hovered = shallowRef<string>();

  /** In the order chosen. An object that an undo took away drops out. */
  const selected = computed<ReadonlySet<string>>((previous) => {
    const ids = chosen.value.filter((id) => store.objects.has(id));
    return previous?.size === ids.length && ids.every((id) => previous.has(id)) ? previous : new Set(ids);
  });
  const objects = computed(() => [...selected.value].flatMap((id) => store.objects.get(id) ?? []));

  function select(ids: readonly string[]): void {
    chosen.value = [...new Set(ids)];
  }

  function toggle(id: string): void {
    select(selected.value.has(id) ? chosen.value.filter((other) => other !== id) : [...chosen.value, id]);
  }

  function setHidden(ids: Iterable<string>, hide: boolean): void {
    const next = new Set(hidden.value);
    for (const id of ids) next[hide ? 'add' : 'delete'](id);
    hidden.value = next;
  }

  watch(
    () => store.generation,
    () => {
      select([]);
      hidden.value = new Set();
    },
    { flush: 'sync' },
  );

  return { selected, objects, hidden, hovered, select, toggle, setHidden };
});
