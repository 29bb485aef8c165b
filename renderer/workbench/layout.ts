import type { AddPanelOptions, DockviewApi, IDockviewPanel, SerializedDockview } from 'dockview-vue';
import type { PanelEntry } from './panels';

type Area = PanelEntry['area'];

const AREA_ORDER: Area[] = ['centre', 'bottom', 'left', 'right'];
const DIRECTIONS = { left: 'left', right: 'right', bottom: 'below', centre: 'right' } as const;
/** In pixels. */
const NARROW_WINDOW = 1100;
const WIDE_WINDOW = 1600;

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

/** A side panel takes its usual width, more in a wide window, and less in one so narrow that the centre would starve. */
function sideWidth(usual: number, total: number): number {
  return Math.round(Math.min(Math.max(usual, (usual * total) / WIDE_WINDOW), (usual * total) / NARROW_WINDOW));
}

function sizeOf(area: Area, { width, height }: DockviewApi): { width?: number; height?: number } {
  if (area === 'left') return { width: sideWidth(230, width) };
  if (area === 'right') return { width: sideWidth(350, width) };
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
  if (next) focusWithin(next.element);
}

/** The first control of a group's front panel, or its tab if the panel has none. */
function focusWithin(group: HTMLElement): void {
  const controls = group.querySelectorAll<HTMLElement>('.panel :is([tabindex="0"], :enabled)');
  const control = [...controls].find(({ offsetParent }) => offsetParent !== null);
  (control ?? group.querySelector<HTMLElement>('[role="tab"][aria-selected="true"]'))?.focus();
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
