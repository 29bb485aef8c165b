import { test as base, expect, type Page } from '@playwright/test';
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { layoutWithoutView } from './support-layout';

const LIMBER = fileURLToPath(new URL('../../dist/limber.cjs', import.meta.url));

/** A built `limber serve` with folders of its own, and the page that shows it. */
export class App {
  private readonly scratch = realpathSync(mkdtempSync(join(tmpdir(), 'limber-e2e-')));
  /** The server's working folder, where its file dialog starts. */
  readonly folder = join(this.scratch, 'work');
  /** Added to the server's environment. */
  readonly env: Record<string, string> = {};
  private server?: ChildProcess;

  constructor(private readonly page: Page) {
    mkdirSync(this.folder);
  }

  /** Writes a file in the working folder, an object as JSON, and gives its path. */
  write(name: string, contents: string | object): string {
    const path = join(this.folder, name);
    writeFileSync(path, typeof contents === 'string' ? contents : JSON.stringify(contents));
    return path;
  }

  /** Before `start`, for tests that are not about the 3D view: it is slow to draw without a graphics card. */
  skipView(): void {
    mkdirSync(join(this.scratch, 'home'));
    writeFileSync(join(this.scratch, 'home', 'settings.json'), JSON.stringify({ layout: layoutWithoutView() }));
  }

  /** Starts the server, with a model if one is given, and loads the page. */
  async start(model?: string): Promise<void> {
    await this.kill();
    const env = {
      LIMBER_CACHE: join(this.scratch, 'cache'),
      ...process.env,
      ...this.env,
      LIMBER_HOME: join(this.scratch, 'home'),
    };
    const server = spawn(process.execPath, [LIMBER, 'serve', ...(model ? [model] : [])], { cwd: this.folder, env });
    this.server = server;
    let log = '';
    server.stderr.on('data', (text) => (log += text));
    for await (const url of createInterface(server.stdout)) {
      await this.page.goto(url);
      if (model) await expect(this.page).toHaveTitle(/ – Limber$/);
      return;
    }
    throw new Error(`The server did not start: ${log}`);
  }

  /** As a crash would. `start` then finds the same settings and autosaves. */
  async kill(): Promise<void> {
    const { server } = this;
    if (server?.exitCode === null && server.kill('SIGKILL')) await once(server, 'exit');
    this.server = undefined;
  }

  async dispose(): Promise<void> {
    await this.kill();
    rmSync(this.scratch, { recursive: true, force: true });
  }
}

/** Holds each call back for a random time but in order, which shows up a test that does not wait for an answer. */
async function delayCalls(page: Page, mostMilliseconds: number): Promise<void> {
  let turn: Promise<unknown> = Promise.resolve();
  await page.route('**/api/call', async (route) => {
    await (turn = Promise.all([turn, setTimeout(mostMilliseconds * Math.random() ** 2)]));
    await route.continue().catch(() => undefined);
  });
}

/** A test that uses `app` also fails on an uncaught error in the page, or a breach of its content policy. */
export const test = base.extend<{ app: App }>({
  app: async ({ page }, use) => {
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
    page.on('console', (message) => /Content Security Policy/.test(message.text()) && errors.push(message.text()));
    if (process.env.LIMBER_TEST_LAG) await delayCalls(page, Number(process.env.LIMBER_TEST_LAG));
    const app = new App(page);
    await use(app);
    const seen = [...errors];
    await app.dispose();
    expect(seen).toEqual([]);
  },
});

export { expect };
