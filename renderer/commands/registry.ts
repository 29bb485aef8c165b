import { shallowReactive, type Component } from 'vue';
import { notifyError } from '../workbench/notices';

export const MENUS = ['File', 'Edit', 'Insert', 'View', 'Simulate', 'Results', 'Help'] as const;

/** Something the user can do. One entry feeds the menus, the toolbar, the palette and the keyboard. */
export interface Command {
  id: string;
  title: string;
  /** Absent: in the palette only. */
  menu?: (typeof MENUS)[number];
  submenu?: string;
  /** A line divides neighbours in a menu whose sections differ. */
  section?: string;
  /** Such as "Ctrl+Shift+S", "F5" or "Space". Ctrl stands for Cmd on a Mac. */
  shortcut?: string;
  icon?: Component;
  enabled?: () => boolean;
  checked?: () => boolean;
  /** What it throws or rejects with is shown to the user. */
  run: () => unknown;
}

export const commands = shallowReactive(new Map<string, Command>());

export function registerCommands(list: readonly Command[]): void {
  for (const command of list) commands.set(command.id, command);
}

export function isEnabled(command: Command): boolean {
  return command.enabled?.() ?? true;
}

export async function execute(command: Command): Promise<void> {
  try {
    if (isEnabled(command)) await command.run();
  } catch (error) {
    notifyError(error);
  }
}

export async function runCommand(id: string): Promise<void> {
  const command = commands.get(id);
  if (command) await execute(command);
}
