import { Blend, Focus, Maximize, Move3d, Square } from '@lucide/vue';
import type { Command } from '../commands/registry';
import { useSelection } from '../project/selection-store';
import { fitAll, fitSelection, turnCamera } from './framing';
import { STANDARD_VIEWS } from './geometry/orbit';
import { STYLES, type Style } from './scene/appearance';
import { useView } from './view-store';

export function viewCommands(): Command[] {
  const [view, selection] = [useView(), useSelection()];
  const toggle = (name: keyof typeof view.shows, title: string, more?: Partial<Command>): Command => ({
    id: `view.${name}`,
    title,
    submenu: 'Display',
    checked: () => view.shows[name],
    run: () => (view.shows[name] = !view.shows[name]),
    ...more,
  });
  const resize = (name: string, title: string, factor: number): Command => ({
    id: `view.${name}`,
    title,
    submenu: 'Display',
    enabled: () => Math.abs(Math.log2(view.symbolScale * factor)) < 2.1,
    run: () => (view.symbolScale *= factor),
  });
  const list: Command[] = [
    { id: 'view.fit', title: 'Zoom to fit', shortcut: 'F', icon: Maximize, run: fitAll },
    {
      id: 'view.fitSelection',
      title: 'Zoom to selection',
      shortcut: 'Shift+F',
      icon: Focus,
      enabled: () => selection.selected.size > 0,
      run: fitSelection,
    },
    ...Object.entries(STANDARD_VIEWS).map(([name, [azimuth, elevation]], index) => ({
      id: `view.${name}`,
      title: `${name[0].toUpperCase()}${name.slice(1)} view`,
      submenu: 'Look from',
      shortcut: String(index),
      run: () => turnCamera((orbit) => Object.assign(orbit, { azimuth, elevation })),
    })),
    {
      id: 'view.orthographic',
      title: 'Orthographic projection',
      shortcut: 'O',
      icon: Square,
      checked: () => view.orbit.orthographic,
      run: () => turnCamera((orbit) => (orbit.orthographic = !orbit.orthographic)),
    },
    ...Object.entries(STYLES).map(([style, title]) => ({
      id: `view.${style}`,
      title,
      submenu: 'Display',
      checked: () => view.style === style,
      run: () => (view.style = style as Style),
    })),
    toggle('transparent', 'Transparent bodies', { shortcut: 'T', icon: Blend }),
    toggle('grid', 'Grid'),
    toggle('symbols', 'Symbols'),
    toggle('axes', 'Axes of triads'),
    toggle('gizmo', 'Move and rotate handles', { shortcut: 'G', icon: Move3d }),
    resize('largerSymbols', 'Larger symbols', Math.SQRT2),
    resize('smallerSymbols', 'Smaller symbols', Math.SQRT1_2),
  ];
  return list.map((command) => ({ ...command, menu: 'View', section: '3D' }));
}
