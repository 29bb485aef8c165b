import type { Task } from '../task';
import { beamTask } from './beam';
import { loadTask, springTask, supportTask } from './forces';
import { jointTask } from './joint';
import { motorTask } from './motor';
import { moveTask } from './move';
import { importTask, partTask } from './part';

export const TASKS = {
  part: partTask,
  import: importTask,
  beam: beamTask,
  joint: jointTask,
  support: supportTask,
  spring: springTask,
  motor: motorTask,
  load: loadTask,
  move: moveTask,
} satisfies Record<string, Task>;

export type TaskName = keyof typeof TASKS;
