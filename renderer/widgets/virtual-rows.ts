import { computed, ref, watch, type ComputedRef, type Ref } from 'vue';

const SPARE_ROWS = 6;

interface VirtualRows {
  /** The rows worth drawing, `last` exclusive. */
  range: ComputedRef<{ first: number; last: number }>;
  reveal: (index: number) => void;
}

/** For a long list of equally high rows in a scrolling element. */
export function useVirtualRows(scroller: Readonly<Ref<HTMLElement | null>>, rowHeight: number): VirtualRows {
  const top = ref(0);
  const height = ref(0);
  watch(scroller, (element, _, onCleanup) => {
    if (!element) return;
    const measure = (): void => void ([top.value, height.value] = [element.scrollTop, element.clientHeight]);
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    element.addEventListener('scroll', measure, { passive: true });
    onCleanup(() => observer.disconnect());
  });

  const range = computed(() => ({
    first: Math.max(0, Math.floor(top.value / rowHeight) - SPARE_ROWS),
    last: Math.ceil((top.value + height.value) / rowHeight) + SPARE_ROWS,
  }));

  function reveal(index: number): void {
    const element = scroller.value;
    if (!element || index < 0) return;
    const least = (index + 1) * rowHeight - element.clientHeight;
    top.value = element.scrollTop = Math.min(index * rowHeight, Math.max(least, element.scrollTop));
  }

  return { range, reveal };
}
