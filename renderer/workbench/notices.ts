import { shallowRef } from 'vue';
import type { Problem } from '../../solver/base/errors';

export interface Notice {
  severity: Problem['severity'];
  message: string;
}

const NOTE_LIFETIME_MS = 5000;

export const notices = shallowRef<Notice[]>([]);

export function dismiss(notice: Notice): void {
  notices.value = notices.value.filter((other) => other !== notice);
}

export function dismissAll(): void {
  notices.value = [];
}

/** Shows a message in the corner of the window. Errors and warnings stay until they are dismissed, or the project closes. */
export function notify(message: string, severity: Notice['severity'] = 'note'): void {
  const notice = { message, severity };
  notices.value = [...notices.value.filter((other) => other.message !== message).slice(-3), notice];
  if (severity === 'note') setTimeout(() => dismiss(notice), NOTE_LIFETIME_MS);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function notifyError(error: unknown): void {
  notify(messageOf(error), 'error');
}
