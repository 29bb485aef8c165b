import { DOF_NAMES, dofLabel } from '../../model/dofs';
import type { Weld } from '../links/weld';
import type { Builder } from './builder';

/** A condition counts as implied when this little of it is new: axes typed to six digits are still parallel. */
const IMPLIED = 1e-5;
/** A condition that was left out, and is broken by this share of the model's size, was not implied after all. */
const BROKEN = 1e-4;

type SparseRow = Map<number, number>;

/** The derivative of one condition by the free coordinates, free of units. */
function conditionRow({ system }: Builder, weld: Weld, condition: number, isDriven: Set<number>): SparseRow {
  const { weights, info } = system.coordinates;
  const unit = new Float64Array(6);
  unit[condition] = condition < 3 ? 1 / system.size : 1;
  const dense = new Float64Array(weights.length);
  weld.stencil.addToVector(dense, weld.spread(unit));
  const row: SparseRow = new Map();
  dense.forEach(
    (value, c) => value !== 0 && !isDriven.has(c) && info[c].support !== 'dynamics' && row.set(c, value / weights[c]),
  );
  return row;
}

/** Gaussian elimination, a row at a time, each on its largest entry. */
class Echelon {
  private readonly rows: [pivot: number, row: SparseRow][] = [];

  /** Adds the row, unless those before imply it. */
  add(row: SparseRow): boolean {
    for (const [pivot, earlier] of this.rows) {
      const multiple = row.get(pivot);
      if (multiple === undefined) continue;
      for (const [c, value] of earlier) row.set(c, (row.get(c) ?? 0) - multiple * value);
      for (const [c, value] of row) if (Math.abs(value) < 1e-13) row.delete(c);
    }
    const [pivot, largest] = [...row].reduce(
      (best, entry) => (Math.abs(entry[1]) > Math.abs(best[1]) ? entry : best),
      [-1, 0],
    );
    if (Math.abs(largest) < IMPLIED) return false;
    this.rows.push([pivot, new Map([...row].map(([c, value]) => [c, value / largest]))]);
    return true;
  }
}

/**
 * Leaves out the conditions of closed loops that others imply, and names them. Should one be broken later, as when a
 * linkage is modelled at a dead point, it is enforced from then on.
 */
export function dropRedundantConditions(builder: Builder): void {
  const { system } = builder;
  if (system.welds.length === 0) return;
  for (const link of system.links) link.addTangent(new Float64Array(0), 0);
  const isDriven = new Set(system.motions.map(({ coordinate }) => coordinate));
  const echelon = new Echelon();
  for (const weld of system.welds) {
    weld.measure('position');
    const dropped = [0, 1, 2, 3, 4, 5].filter(
      (condition) => !echelon.add(conditionRow(builder, weld, condition, isDriven)),
    );
    if (dropped.length === 0) continue;
    for (const condition of dropped) weld.active[condition] = 0;
    const names = dropped.map((condition) => dofLabel(DOF_NAMES[condition])).join(', ');
    builder.warn(
      weld.owner,
      `The loop through ${weld.owner.name} is over-constrained: its ${names} ${dropped.length > 1 ? 'are' : 'is'} redundant, and taken to carry no ` +
        'load. The motion is right, but rigid parts leave the share of those loads open. Use a ball joint, or a flexible part.',
    );
    system.watchers.push(() => {
      for (const condition of dropped) {
        if (Math.abs(weld.gap[condition]) > BROKEN * (condition < 3 ? system.size : 1)) weld.active[condition] = 1;
      }
    });
  }
}
