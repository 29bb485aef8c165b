#!/usr/bin/env node
// Small, so that the version is printed at once, and so that V8 can keep the compiled form of the large bundle.

import { VERSION } from '../services/installation';

if (['--version', '-v'].includes(process.argv[2])) console.log(VERSION);
else void import('../services/bundles').then(({ runBundle }) => runBundle('commands'));
