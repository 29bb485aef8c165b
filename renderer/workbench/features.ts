import { insertCommands } from '../building/commands';
import type { Command } from '../commands/registry';
import { fileCommands } from '../files/commands';
import { playbackCommands } from '../playback/commands';
import { plotCommands } from '../plots/commands';
import { editCommands } from '../project/commands';
import { runCommands } from '../run/commands';
import { viewCommands } from '../view/commands';
import { windowCommands } from './commands';

/** Each feature's commands, in the order of the menus. The functions are called once, when the stores can be used. */
export const FEATURE_COMMANDS: (() => Command[])[] = [
  fileCommands,
  editCommands,
  insertCommands,
  viewCommands,
  runCommands,
  playbackCommands,
  plotCommands,
  windowCommands,
];
