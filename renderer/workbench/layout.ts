import type { AddPanelOptions, DockviewApi, IDockviewPanel, SerializedDockview } from 'dockview-vue';
import type { PanelEntry } from './panels';

type Area = PanelEntry['area'];

const AREA_ORDER: Area[] = ['centre', 'bottom', 'left', 'right'];
const DIRECTIONS = { left: 'left', right: 'right', bottom: 'below', centre: 'right' } as const;

let dock: DockviewApi | undefined;
/** Handed in with the dock, because the panels themselves import this module. */
let entries: readonly PanelEntry[] = [];

function openIn(area: Area): IDockviewPanel | undefined {
  return dock?.panels.find((panel) => entries.some((entry) => entry.id === panel.id && entry.area === area));
}

function positionFor(area: Area): AddPanelOptions['position'] {
  const sibling = openIn(area);
  if (sibling) return { referencePanel: sibling };
  const centre = openIn('centre');
  if (area === 'bottom' && centre) return { referencePanel: centre, direction: 'below' };
  return { direction: DIRECTIONS[area] };
}

function sizeOf(area: Area, { width, height }: DockviewApi): { width?: number; height?: number } {
  if (area === 'left') return { width: Math.round(Math.max(230, width * 0.15)) };
  if (area === 'right') return { width: Math.round(Math.max(350, width * 0.21)) };
  return area === 'bottom' ? { height: Math.round(height * 0.34) } : {};
}

function addPanel(api: DockviewApi, { id, title, area }: PanelEntry): IDockviewPanel {
  const isFirst = !openIn(area);
  const panel = api.addPanel({ id, title, component: 'host', position: positionFor(area), inactive: !isFirst });
  if (isFirst) panel.group.api.setSize(sizeOf(area, api));
  return panel;
}

/** Brings a panel to the front, opening it if need be. */
export function showPanel(id: string): void {
  const entry = entries.find((panel) => panel.id === id);
  if (!dock || !entry) return;
  const panel = dock.getPanel(id) ?? addPanel(dock, entry);
  if (!panel.api.isVisible) panel.api.setActive();
}

export function resetLayout(): void {
  if (!dock) return;
  dock.clear();
  for (const area of AREA_ORDER) {
    for (const entry of entries) if (entry.open && entry.area === area) addPanel(dock, entry);
  }
  for (const area of AREA_ORDER) openIn(area)?.group.api.setSize(sizeOf(area, dock));
}

/** Moves the keyboard to the next group of panels. */
export function focusNextGroup(): void {
  const groups = dock?.groups ?? [];
  const next =
    groups[(groups.findIndex(({ element }) => element.contains(document.activeElement)) + 1) % groups.length];
  next?.element.querySelector<HTMLElement>('.panel :is([tabindex="0"], input, select, button:enabled)')?.focus();
}

export function detachDock(): void {
  dock = undefined;
}

export function attachDock(api: DockviewApi, panels: readonly PanelEntry[], remembered?: string): void {
  dock = api;
  entries = panels;
  try {
    if (remembered) api.fromJSON(JSON.parse(remembered) as SerializedDockview);
  } catch {
    api.clear();
  }
  const isUsable = api.panels.length > 0 && api.panels.every(({ id }) => entries.some((entry) => entry.id === id));
  if (!isUsable) resetLayout();
}
