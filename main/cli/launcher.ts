#!/usr/bin/env node
// Small, so that the version is printed at once, and so that V8 can keep the compiled form of the large bundle.

import { basename } from 'node:path';
import { VERSION } from '../services/installation';

const [command, ...args] = process.argv.slice(2);

async function launch(): Promise<void> {
  const { runBundle } = await import('../services/bundles');
  const { keepCompiled } = runBundle('commands', command);
  // Another model may need other code.
  const input = basename(args.find((word) => /\.\w+$/.test(word)) ?? args.at(0) ?? '');
  process.once('exit', (code) => code === 0 && keepCompiled(input));
}

if (['--version', '-v'].includes(command)) console.log(VERSION);
else void launch();
