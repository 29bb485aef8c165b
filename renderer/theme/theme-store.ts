import { defineStore } from 'pinia';
import { ref, watchEffect } from 'vue';

export const useTheme = defineStore('theme', () => {
  const dark = ref(matchMedia('(prefers-color-scheme: dark)').matches);
  // Synchronous, so that whoever watches `dark` reads the new colours.
  watchEffect(() => (document.documentElement.dataset.theme = dark.value ? 'dark' : 'light'), { flush: 'sync' });

  /** The value of a CSS variable such as "--accent", for canvases. Reactive. */
  function colour(variable: string): string {
    void dark.value;
    return getComputedStyle(document.documentElement).getPropertyValue(variable).trim();
  }

  return { dark, colour };
});
