import { commands, isEnabled, runCommand } from './registry';

const IS_MAC = navigator.userAgent.includes('Mac');
const TEXT_EDITING = /^(Ctrl\+(Shift\+)?[ACVXYZ]|(Ctrl\+|Shift\+)*(Delete|Backspace|Home|End|Arrow\w+))$/;

export function shortcutLabel(shortcut: string): string {
  return IS_MAC ? shortcut.replace('Ctrl+', '⌘').replace('Shift+', '⇧').replace('Alt+', '⌥') : shortcut;
}

function shortcutOf({ key, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string {
  const name = key === ' ' ? 'Space' : key.length === 1 ? key.toUpperCase() : key;
  return [(ctrlKey || metaKey) && 'Ctrl', altKey && 'Alt', shiftKey && 'Shift', name].filter(Boolean).join('+');
}

/** Whether the focused control has its own use for the key. */
function belongsTo(target: Element, shortcut: string): boolean {
  if (target.closest('dialog, [role="menu"]')) return true;
  const isPlain = !/^(Ctrl|Alt)\+|^(Shift\+)?F\d+$/.test(shortcut);
  const isText = target.matches('textarea, input:not([type="checkbox"], [type="radio"], [type="range"])');
  // A field with nothing typed in it since its last commit has nothing of its own to undo.
  if (target.matches('[data-pristine]') && /^Ctrl\+(Shift\+)?[YZ]$/.test(shortcut)) return false;
  if (isText) return isPlain || TEXT_EDITING.test(shortcut);
  if (target.matches('select')) return isPlain;
  return target.matches('button, input, summary') && /^(Space|Enter|Arrow\w+|Home|End)$/.test(shortcut);
}

export function handleShortcut(event: KeyboardEvent): void {
  if (event.defaultPrevented || !(event.target instanceof HTMLElement)) return;
  const shortcut = shortcutOf(event);
  if (belongsTo(event.target, shortcut)) return;
  const matches = [...commands.values()].filter((command) => command.shortcut === shortcut);
  if (matches.length === 0) return;
  event.preventDefault();
  // What is typed but not yet committed must be part of what is saved or run.
  event.target.dispatchEvent(new Event('flush'));
  const command = matches.find(isEnabled);
  if (command) void runCommand(command.id);
}
