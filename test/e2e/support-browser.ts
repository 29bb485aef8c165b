import { chromium } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';

export function chromiumOnPath(): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const names = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

function succeeds(command: string, args: string[]): boolean {
  try {
    execFileSync(command, args, { stdio: 'inherit', timeout: 600_000 });
    return true;
  } catch {
    return false;
  }
}

/** Where there is no Chromium, installs Playwright's, or failing that Debian's. */
export default function ensureBrowser(): void {
  if (chromiumOnPath() || existsSync(chromium.executablePath())) return;
  const cli = createRequire(import.meta.url).resolve('@playwright/test/cli');
  if (succeeds(process.execPath, [cli, 'install', 'chromium'])) return;
  const isRoot = process.getuid?.() === 0;
  if (isRoot && succeeds('apt-get', ['update', '-qq']) && succeeds('apt-get', ['install', '-y', '-qq', 'chromium']))
    return;
  throw new Error('The browser tests need Chromium. Put `chromium` on the PATH.');
}
