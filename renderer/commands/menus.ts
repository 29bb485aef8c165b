import { commands, type Command } from './registry';

export type MenuEntry =
  { type: 'command'; command: Command } | { type: 'submenu'; title: string; entries: MenuEntry[] } | { type: 'line' };

/** Gathers the commands of each section and submenu, in the order in which they first appear. */
export function menuEntries(list: readonly Command[]): MenuEntry[] {
  const sections = [...new Set(list.map(({ section }) => section))];
  return sections.flatMap((section, index): MenuEntry[] => [
    ...(index > 0 ? [{ type: 'line' as const }] : []),
    ...sectionEntries(list.filter((command) => command.section === section)),
  ]);
}

function sectionEntries(list: readonly Command[]): MenuEntry[] {
  const entries: MenuEntry[] = [];
  const submenus = new Map<string, MenuEntry[]>();
  for (const command of list) {
    const title = command.submenu;
    if (title !== undefined && !submenus.has(title)) {
      const children: MenuEntry[] = [];
      submenus.set(title, children);
      entries.push({ type: 'submenu', title, entries: children });
    }
    (submenus.get(title ?? '') ?? entries).push({ type: 'command', command });
  }
  return entries;
}

export function entriesOfMenu(menu: Command['menu']): MenuEntry[] {
  return menuEntries([...commands.values()].filter((command) => command.menu === menu));
}
