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
export const PANELS: PanelEntry[] = [
  { id: 'tree', title: 'Model', area: 'left', open: true, load: () => import('../tree/TreePanel.vue') },
  { id: 'results', title: 'Results', area: 'left', open: true, load: () => import('../results/ResultsPanel.vue') },
  { id: 'view', title: '3D view', area: 'centre', open: true, load: () => import('../view/ViewPanel.vue') },
  {
    id: 'control',
    title: 'Control system',
    area: 'centre',
    open: true,
    load: () => import('../control/ControlPanel.vue'),
  },
  { id: 'bode', title: 'Bode diagram', area: 'centre', load: () => import('../control/BodePanel.vue') },
  { id: 'methods', title: 'Reduction methods', area: 'centre', load: () => import('../methods/ComparisonPanel.vue') },
  { id: 'floating', title: 'Floating part', area: 'centre', load: () => import('../floating/FloatingPanel.vue') },
  { id: 'free-body', title: 'Free body', area: 'centre', load: () => import('../floating/FreeBodyPanel.vue') },
  { id: 'studies', title: 'Studies', area: 'centre', load: () => import('../studies/StudiesPanel.vue') },
  {
    id: 'properties',
    title: 'Properties',
    area: 'right',
    open: true,
    load: () => import('../properties/PropertiesPanel.vue'),
  },
  { id: 'plots', title: 'Plots', area: 'bottom', open: true, load: () => import('../plots/PlotsPanel.vue') },
  {
    id: 'problems',
    title: 'Problems',
    area: 'bottom',
    open: true,
    load: () => import('../problems/ProblemsPanel.vue'),
  },
  { id: 'fatigue', title: 'Fatigue', area: 'bottom', open: true, load: () => import('../fatigue/FatiguePanel.vue') },
  { id: 'probe', title: 'Probe', area: 'bottom', load: () => import('../contours/ProbePanel.vue') },
  { id: 'run', title: 'Convergence', area: 'bottom', open: true, load: () => import('../run/RunPanel.vue') },
];
