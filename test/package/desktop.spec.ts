// Drives the packaged app that LIMBER_APP names. scripts/package-smoke.mjs makes one and runs this.

import { _electron, expect, test, type ElectronApplication, type Page } from '@playwright/test';
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { openPendulum, runAndPlay } from '../e2e/support-flow';

const executablePath = process.env.LIMBER_APP ?? '';
const args = [
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];
const inScratch = (name: string) => test.info().outputPath(name);
const environment = () => ({ ...process.env, LIMBER_HOME: inScratch('home'), LIMBER_CACHE: inScratch('cache') });

let app: ElectronApplication;
let appProcess: ChildProcess;
let page: Page;

test.beforeEach(async () => {
  app = await _electron.launch({ executablePath, args, env: environment() });
  appProcess = app.process();
  page = await app.firstWindow();
});

test.afterEach(() => void appProcess.kill('SIGKILL'));

/** Playwright cannot reach a native dialog, so the next one is answered from the main process. */
function answerSaveDialog(path: string) {
  return app.evaluate((_, filePath) => {
    process.mainModule.require('electron').dialog.showSaveDialog = async () => ({ filePath });
  }, path);
}

function clickMenu(...labels: string[]) {
  return app.evaluate((_, [menu, label]) => {
    const { items } = process.mainModule.require('electron').Menu.getApplicationMenu();
    const { submenu } = items.find((item) => item.label === menu);
    submenu.items.find((item) => item.label === label).click();
  }, labels);
}

async function renameBar(name: string) {
  await page.getByRole('treeitem', { name: 'Bar', exact: true }).click();
  await page.keyboard.press('F2');
  await page.getByLabel('New name').fill(name);
  await page.keyboard.press('Enter');
  await expect(page).toHaveTitle(/●/);
}

test('open, edit, save, run, play and export a PDF', async () => {
  await openPendulum(page);
  await renameBar('Arm');
  await answerSaveDialog(inScratch('mine.limber'));
  await clickMenu('File', 'Save');
  await expect(page).toHaveTitle(/^mine/);
  expect(JSON.parse(readFileSync(inScratch('mine.limber'), 'utf8')).parts[0].name).toBe('Arm');
  await runAndPlay(page);
  expect(readdirSync(inScratch('mine.results'))).toHaveLength(1);
  await answerSaveDialog(inScratch('report.pdf'));
  await clickMenu('Results', 'Report as PDF…');
  await expect(page.getByText(/Wrote .*report\.pdf/)).toBeVisible({ timeout: 120_000 });
  expect(readFileSync(inScratch('report.pdf'), 'latin1')).toMatch(/^%PDF-.*\/FontFile2.*%%EOF\s*$/s);
});

test('the licences of what is bundled come with it', () => {
  const notices = (folder: string) =>
    readFileSync(join(executablePath, '../resources/app.asar.unpacked', folder, 'THIRD-PARTY-NOTICES.txt'), 'utf8');
  expect(notices('dist')).toMatch(/^pdfkit \d.*^zod \d/ms);
  expect(notices('dist/renderer')).toMatch(/^@babylonjs\/core \d.*SIL Open Font License/ms);
});

test('the page has no Node, opens no window and keeps its address', async () => {
  await openPendulum(page);
  const address = page.url();
  const seen = await page.evaluate(() => {
    location.href = `${location.href}elsewhere.html`;
    return [typeof globalThis.require, typeof globalThis.process, open(location.href)];
  });
  expect(seen).toEqual(['undefined', 'undefined', null]);
  expect(await page.evaluate(() => new Promise((resolve) => setTimeout(() => resolve(location.href), 500)))).toBe(
    address,
  );
});

test('closing the window asks about unsaved changes', async () => {
  await openPendulum(page);
  await renameBar('Arm');
  await app.evaluate(() => process.mainModule.require('electron').BrowserWindow.getAllWindows()[0].close());
  const exited = once(appProcess, 'exit');
  await page
    .getByRole('button', { name: "Don't save" })
    .evaluate((button) => void setTimeout(() => button.click(), 100));
  expect((await exited)[0]).toBe(0);
  expect(readdirSync(inScratch('home'), { recursive: true }).filter((name) => /^autosave./.test(String(name)))).toEqual(
    [],
  );
});

test('a second start hands its file to the first, as a path or as an address', async () => {
  await expect(page.getByRole('button', { name: 'New project' })).toBeVisible();
  mkdirSync(inScratch(''), { recursive: true });
  for (const [name, spell] of [
    ['second', String],
    ['pièce 3', (path: string) => pathToFileURL(path).href],
  ] as const) {
    const path = inScratch(`${name}.limber`);
    writeFileSync(path, JSON.stringify({ format: 'limber', version: 1, units: { length: 'm', mass: 'kg' } }));
    await once(spawn(executablePath, [...args, spell(path)], { env: environment() }), 'exit');
    await expect(page).toHaveTitle(new RegExp(`^${name}`));
  }
});
