import { insertCommands } from '../building/commands';
import type { Command } from '../commands/registry';
import { contourCommands } from '../contours/commands';
import { fatigueCommands } from '../fatigue/commands';
import { fileCommands } from '../files/commands';
import { partAnalysisCommands } from '../floating/commands';
import { gaugeCommands } from '../gauges/placing';
import { playbackCommands } from '../playback/commands';
import { plotCommands } from '../plots/commands';
import { editCommands } from '../project/commands';
import { reportCommands } from '../reports/commands';
import { runCommands } from '../run/commands';
import { studyCommands } from '../studies/commands';
import { viewCommands } from '../view/commands';
import { windowCommands } from './commands';

/** Each feature's commands, in the order of the menus. The functions are called once, when the stores can be used. */
export const FEATURE_COMMANDS: (() => Command[])[] = [
  fileCommands,
  editCommands,
  insertCommands,
  viewCommands,
  runCommands,
  partAnalysisCommands,
  studyCommands,
  playbackCommands,
  plotCommands,
  contourCommands,
  gaugeCommands,
  fatigueCommands,
  reportCommands,
  windowCommands,
];
