// docs/reduction.md and docs/floating.md describe this benchmark.
//   node test/bench/methods.mjs [--case rubin] [--case herting:mixed]... [--divisions 14] [--modes 18]

import { runSource } from './sources.mjs';

runSource('methods-box');
