import { formatNumber } from '../../model/units';

/** Below this share of the largest entry, a value is round-off. */
const NEGLIGIBLE = 1e-8;

export const WRENCH_NAMES = ['Fx', 'Fy', 'Fz', 'Mx', 'My', 'Mz'];

/** The cells of a table of forces and moments. */
export function wrenchCells(wrenches: number[][]): string[][] {
  const largest = wrenches.flat().reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return wrenches.map((wrench) =>
    wrench.map((value) => formatNumber(Math.abs(value) < NEGLIGIBLE * largest ? 0 : value, 5)),
  );
}

export function describeCut({ substructure, neighbours }: { substructure: string; neighbours: string[] }): string {
  return `On ${substructure} from ${neighbours.join(', ') || 'the supports'}`;
}

/** Three rows of a label and six cells for each cut. */
export function cutRows(
  cuts: (Parameters<typeof describeCut>[0] & Record<'principal' | 'correction' | 'total', number[]>)[],
): string[][] {
  const stages = ['principal', 'correction', 'total'] as const;
  return wrenchCells(cuts.flatMap((cut) => stages.map((stage) => cut[stage]))).map((cells, row) => [
    row % 3 === 0 ? describeCut(cuts[row / 3]) : '',
    stages[row % 3],
    ...cells,
  ]);
}
