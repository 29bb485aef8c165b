import { computed, shallowRef, watch, type ComputedRef } from 'vue';
import type { GraphLine } from './use-graph';

/** More y axes would leave no room for the curves. */
const MOST_AXES = 3;

export interface ShownLines {
  shown: ComputedRef<GraphLine[]>;
  /** Some lines are left out for want of an axis. */
  crowded: ComputedRef<boolean>;
  toggle(line: GraphLine): void;
}

/** The lines that are not hidden and have one of the axes last asked for. A line that is added asks for its own. */
export function useShownLines(lines: () => GraphLine[]): ShownLines {
  const hidden = shallowRef<readonly string[]>([]);
  const asked = shallowRef<readonly string[]>([]);
  const wanted = computed(() => lines().filter(({ key }) => !hidden.value.includes(key)));
  const shown = computed(() => {
    const present = wanted.value.map(({ axis }) => axis);
    const axes = [...new Set([...asked.value.filter((axis) => present.includes(axis)), ...present])].slice(
      0,
      MOST_AXES,
    );
    return wanted.value.filter(({ axis }) => axes.includes(axis));
  });

  function ask(axis: string): void {
    asked.value = [...new Set([axis, ...asked.value])];
  }

  function toggle(line: GraphLine): void {
    const isShown = shown.value.includes(line);
    hidden.value = isShown ? [...hidden.value, line.key] : hidden.value.filter((key) => key !== line.key);
    if (!isShown) ask(line.axis);
  }

  watch(lines, (now, before) => {
    const known = new Set(before.map(({ key }) => key));
    for (const { key, dashed, axis } of now) if (!known.has(key) && !dashed) ask(axis);
  });

  return { shown, crowded: computed(() => shown.value.length < wanted.value.length), toggle };
}
