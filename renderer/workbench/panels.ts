import type { Component } from 'vue';

export interface PanelEntry {
  id: string;
  title: string;
  area: 'left' | 'centre' | 'right' | 'bottom';
  /** Part of the default layout. Every panel can be opened from the View menu and with `showPanel`. */
  open?: boolean;
  load: () => Promise<{ default: Component }>;
}

/** The panels of the window. In each area the first is on top. */
export const PANELS: PanelEntry[] = [];
