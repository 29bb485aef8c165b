import { Menu, type MenuItemConstructorOptions } from 'electron';
import type { MenuItem } from '../api/methods';
import type { Emit } from '../api/types';

const IS_MAC = process.platform === 'darwin';

/** On macOS, text fields get these keys only through a menu. */
const CLIPBOARD_ITEMS: MenuItemConstructorOptions[] = [
  { type: 'separator' },
  { role: 'cut' },
  { role: 'copy' },
  { role: 'paste' },
];

function nativeItem(item: MenuItem, emit: Emit): MenuItemConstructorOptions {
  if (item === 'separator') return { type: 'separator' };
  const label = item.label.replaceAll('&', '&&');
  if ('items' in item) {
    const extra = IS_MAC && label === 'Edit' ? CLIPBOARD_ITEMS : [];
    return { label, submenu: [...item.items.map((inner) => nativeItem(inner, emit)), ...extra] };
  }
  const { command, accelerator, enabled = true, checked } = item;
  return {
    label,
    enabled,
    ...(checked !== undefined && { type: 'checkbox', checked }),
    // macOS always registers an accelerator, so a plain key there would be taken from text fields.
    accelerator: IS_MAC && !accelerator?.includes('Cmd') ? undefined : accelerator,
    registerAccelerator: false,
    click: () => emit('menuCommand', { command }),
  };
}

export function showMenus(menus: MenuItem[], emit: Emit): void {
  const own = menus.map((menu) => nativeItem(menu, emit));
  Menu.setApplicationMenu(Menu.buildFromTemplate(IS_MAC ? [{ role: 'appMenu' }, ...own, { role: 'windowMenu' }] : own));
}
