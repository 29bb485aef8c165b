import type { Command } from '../commands/registry';

/** Each feature's commands. The functions are called once, when the stores can be used. */
export const FEATURE_COMMANDS: (() => Command[])[] = [];
