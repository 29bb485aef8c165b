// V8 compiles hot JavaScript twice: with Maglev, then with TurboFan, whose code is a little faster and takes ten times
// as long to make. In work of a second or two with no core to spare, that time is never won back.

import { setFlagsFromString } from 'node:v8';

/** Where the flags were tried. Before it, Node has no Maglev. */
const TESTED_V8 = /^13\.6\./;

let ownsProcess = false;

/** Flags belong to the whole process, so only a program that does one thing at a time may change them. */
export function allowQuickCompiler(): void {
  ownsProcess = true;
}

export function hasQuickCompiler(): boolean {
  return ownsProcess && TESTED_V8.test(process.versions.v8);
}

/** Without TurboFan or inlining, in any thread. The code that is made meanwhile keeps counting, and can still get there later. */
export async function withQuickCompiler<Value>(work: () => Promise<Value>): Promise<Value> {
  setFlagsFromString('--no-turbofan --no-maglev-inlining --force-emit-interrupt-budget-checks');
  try {
    return await work();
  } finally {
    setFlagsFromString('--turbofan --maglev-inlining --no-force-emit-interrupt-budget-checks');
  }
}
