// docs/substructures.md describes this benchmark.
//   node test/bench/interface-reduction.mjs [--method ml2]... [--divisions 14] [--substructures 50] [--steps 200]

import { runSource } from './sources.mjs';

runSource('interface-reduction-box');
