#!/usr/bin/env node
// Small, so that the version is printed at once, and so that V8 can keep the compiled form of the large bundle.

import Module, { createRequire } from 'node:module';
import { VERSION, installedPath } from '../services/installation';

if (['--version', '-v'].includes(process.argv[2])) console.log(VERSION);
else {
  // Node has it from version 22.
  (Module as { enableCompileCache?(): void }).enableCompileCache?.();
  createRequire(__filename)(installedPath('dist/commands.cjs'));
}
