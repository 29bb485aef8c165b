// Every task takes a task number and the address of its thread's scratch, then the job's arguments.

export { factorTask } from './factor';
export { bisect, orderLeaf, startOrdering } from './order';
export { sink } from './product';
export { backwardTask, forwardTask } from './solve';
export { combineTask, copyTask, gramTask, sparseTask } from './tall';
