import { RECORDS } from './kernels/binaries.generated';
import { nestedDissection } from './ordering/dissection';
import type { BlockStarts, SymmetricMatrix } from './sparse';
import { storeRows } from './stored-matrix';
import type { Workspace } from './workspace';

/** Wider supernodes are cut into panels, whose packed square then fits the second-level cache. */
export const WIDEST_PANEL = 120;
/** A subtree with less than this share of the factor is one task. */
const TASK_SHARE = 1 / 128;
const LEAST_TASK_ENTRIES = 20_000;

/** The factor as dense panels of consecutive columns. */
interface Panels {
  /** Panel p has the columns from `firstColumns[p]` to `firstColumns[p + 1]`. */
  firstColumns: Int32Array;
  /** Panel p has the `rows` from `rowStarts[p]` to `rowStarts[p + 1]`, ascending, its own columns first. */
  rowStarts: Int32Array;
  rows: Int32Array;
}

/** Task t has the panels from `taskFirst[t]` to `taskLast[t]`, and depends only on earlier tasks. */
interface Tasks {
  taskFirst: Int32Array;
  taskLast: Int32Array;
}

/** Panel p has the triples from `updateStarts[p]`: an earlier panel, and the range of its rows that are columns of p. */
interface Updates {
  updateStarts: Int32Array;
  updates: Int32Array;
}

export interface FactorStructure extends Panels, Tasks, Updates {
  /** The equation at each position: the free ones in order of elimination, then the held ones as listed. */
  equationAt: Int32Array;
  freeCount: number;
  taskOfColumn: Int32Array;
  /** The values stored, explicit zeros included. */
  entries: number;
  /** Floating-point operations of one factorisation. */
  operations: number;
}

export function panelEntries({ firstColumns, rowStarts }: Panels, panel: number): number {
  return (firstColumns[panel + 1] - firstColumns[panel]) * (rowStarts[panel + 1] - rowStarts[panel]);
}

/** Whole small subtrees first, then the panels above them one by one, the farthest from the root first. */
function scheduleTasks(panels: Panels, panelOf: Int32Array, entries: number): Tasks {
  const { firstColumns, rowStarts, rows } = panels;
  const count = firstColumns.length - 1;
  const parents = new Int32Array(count);
  const firstDescendants = parents.map((_, panel) => panel);
  const subtreeEntries = new Float64Array(count);
  for (let panel = 0; panel < count; panel++) {
    const firstBelow = rowStarts[panel] + firstColumns[panel + 1] - firstColumns[panel];
    const parent = (parents[panel] = firstBelow < rowStarts[panel + 1] ? panelOf[rows[firstBelow]] : -1);
    subtreeEntries[panel] += panelEntries(panels, panel);
    if (parent < 0) continue;
    subtreeEntries[parent] += subtreeEntries[panel];
    firstDescendants[parent] = Math.min(firstDescendants[parent], firstDescendants[panel]);
  }
  const limit = Math.max(LEAST_TASK_ENTRIES, TASK_SHARE * entries);
  const distances = new Float64Array(count);
  const subtrees: number[] = [];
  const above: number[] = [];
  for (let panel = count - 1; panel >= 0; panel--) {
    distances[panel] = panelEntries(panels, panel) + (parents[panel] < 0 ? 0 : distances[parents[panel]]);
    if (subtreeEntries[panel] > limit) {
      above.push(panel);
    } else {
      subtrees.push(panel);
      panel = firstDescendants[panel];
    }
  }
  subtrees.reverse();
  above.sort((a, b) => distances[b] - distances[a]);
  return {
    taskFirst: Int32Array.from([...subtrees.map((panel) => firstDescendants[panel]), ...above]),
    taskLast: Int32Array.from([...subtrees, ...above]),
  };
}

type UpdateVisitor = (target: number, source: number, from: number, to: number) => void;

function visitUpdatesBy(
  source: number,
  { firstColumns, rowStarts, rows }: Panels,
  panelOf: Int32Array,
  visit: UpdateVisitor,
): void {
  const start = rowStarts[source];
  const end = rowStarts[source + 1];
  for (let to = start + firstColumns[source + 1] - firstColumns[source]; to < end;) {
    const from = to;
    const target = panelOf[rows[from]];
    while (to < end && rows[to] < firstColumns[target + 1]) to++;
    visit(target, source, from - start, to - start);
  }
}

/** Lists each panel's updates in the order in which their sources are done. */
function listUpdates(panels: Panels, { taskFirst, taskLast }: Tasks, panelOf: Int32Array): Updates {
  const forEachUpdate = (visit: UpdateVisitor): void =>
    taskFirst.forEach((first, task) => {
      for (let source = first; source <= taskLast[task]; source++) visitUpdatesBy(source, panels, panelOf, visit);
    });
  const updateStarts = new Int32Array(panels.firstColumns.length);
  forEachUpdate((target) => updateStarts[target + 1]++);
  for (let panel = 1; panel < updateStarts.length; panel++) updateStarts[panel] += updateStarts[panel - 1];
  const next = updateStarts.slice();
  const updates = new Int32Array(3 * updateStarts[updateStarts.length - 1]);
  forEachUpdate((target, source, from, to) => {
    const at = 3 * next[target]++;
    updates[at] = source;
    updates[at + 1] = from;
    updates[at + 2] = to;
  });
  return { updateStarts, updates };
}

function planPanels(panels: Panels, equationAt: Int32Array, freeCount: number): FactorStructure {
  const { firstColumns, rowStarts } = panels;
  const panelOf = new Int32Array(freeCount);
  let entries = 0;
  let operations = 0;
  for (let panel = 0; panel + 1 < firstColumns.length; panel++) {
    panelOf.fill(panel, firstColumns[panel], firstColumns[panel + 1]);
    const height = rowStarts[panel + 1] - rowStarts[panel];
    entries += panelEntries(panels, panel);
    operations += (height ** 3 - (height - firstColumns[panel + 1] + firstColumns[panel]) ** 3) / 3;
  }
  const tasks = scheduleTasks(panels, panelOf, entries);
  const taskOfColumn = new Int32Array(freeCount);
  tasks.taskFirst.forEach((first, task) =>
    taskOfColumn.fill(task, firstColumns[first], firstColumns[tasks.taskLast[task] + 1]),
  );
  return {
    ...panels,
    ...tasks,
    ...listUpdates(panels, tasks, panelOf),
    equationAt,
    freeCount,
    taskOfColumn,
    entries,
    operations,
  };
}

/** Orders the equations that are not held, and lays out the factor of any combination of the matrices. */
export function analyseStructure(
  workspace: Workspace,
  matrices: SymmetricMatrix[],
  blockStarts: BlockStarts,
  held: readonly number[],
  onProgress?: (fraction: number) => void,
): FactorStructure {
  const { size } = matrices[0];
  const { kernels } = workspace;
  return workspace.scoped(() => {
    const equations = workspace.record(RECORDS.Equations, {
      size,
      matrixCount: matrices.length,
      matrices: Uint32Array.from(matrices, ({ rowStarts, columns }) => storeRows(workspace, { rowStarts, columns })),
      blockCount: blockStarts.length - 1,
      blockStarts,
      heldCount: held.length,
      held: Int32Array.from(held),
    });
    const blocks = kernels.blockGroups(equations);
    const order = nestedDissection(workspace, workspace.readRecord(RECORDS.Groups, blocks).graph, onProgress);
    const address = kernels.layOutPanels(equations, blocks, workspace.store(order), WIDEST_PANEL);
    const found = workspace.readRecord(RECORDS.Panels, address);
    const copy = (array: number, count: number): Int32Array => workspace.integers(array, count).slice();
    const [firstColumns, rowStarts] = [found.firstColumns, found.rowStarts].map((at) => copy(at, found.count + 1));
    const equationAt = copy(found.equationAt, size);
    equationAt.set(held, size - held.length);
    const rows = copy(found.rows, rowStarts[found.count]);
    return planPanels({ firstColumns, rowStarts, rows }, equationAt, size - held.length);
  });
}
