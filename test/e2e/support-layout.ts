import { PANELS } from '../../renderer/workbench/panels';

/** The default layout as the window remembers it, after the 3D view has been closed. */
export function layoutWithoutView(): string {
  const open = PANELS.filter(({ id, open }) => open && id !== 'view');
  const group = (area: string, size: number) => {
    const views = open.filter((panel) => panel.area === area).map(({ id }) => id);
    return { type: 'leaf', size, data: { id: area, views, activeView: views[0] } };
  };
  const middle = { type: 'branch', size: 786, data: [group('centre', 450), group('bottom', 232)] };
  const root = { type: 'branch', size: 682, data: [group('left', 230), middle, group('right', 350)] };
  return JSON.stringify({
    grid: { root, width: 1366, height: 682, orientation: 'HORIZONTAL' },
    panels: Object.fromEntries(open.map(({ id, title }) => [id, { id, title, contentComponent: 'host' }])),
  });
}
