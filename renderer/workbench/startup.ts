import { shallowRef } from 'vue';
import { useApi } from '../../main/api/client';
import type { Startup } from '../../main/api/types';

/** Recent files, examples, recoveries and settings, as last read from the Node side. */
export const startup = shallowRef<Startup>();

export async function refreshStartup(): Promise<Startup> {
  return (startup.value = await useApi().call('startup', {}));
}

export function setting(key: string): string | undefined {
  const value = startup.value?.settings[key];
  return typeof value === 'string' ? value : undefined;
}

export async function remember(key: string, value: string): Promise<void> {
  if (!startup.value || setting(key) === value) return;
  startup.value.settings[key] = value;
  await useApi().call('setSetting', { key, value });
}
