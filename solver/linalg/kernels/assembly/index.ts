// Every task takes a task number and the address of its thread's scratch, then the job's arguments.
export { factorTask } from './factor';
export { backwardTask, forwardTask } from './solve';
export { combineTask, copyTask, gramTask, sparseTask } from './tall';

// These run on the calling thread.
export { solveEigenproblem } from './eigen';
export { blockGroups } from './groups';
export { bisect, orderLeaf, startOrdering } from './order';
export { fillRandomRows } from './random';
export { renumber } from './sparse';
export { layOutPanels } from './supernodes';
export { gatherRows, zero } from './tall';

export { sink } from './product';
