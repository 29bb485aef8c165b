import { Matrix } from 'ml-matrix';
import { AnalysisError } from '../../base/errors';
import { SmallLu } from '../../control/small-lu';
import type { CoordinateInfo } from '../../mechanism/core/coordinates';
import { eliminateLoops } from './loops';
import { matrixOf, type Partials, type Prober } from './partials';

/** A pivot this small beside the rest of its row is round-off. */
const SINGULAR = 1e-13;

function beside(...blocks: Matrix[]): Matrix {
  const rows = Array.from({ length: blocks[0].rows }, (_, i) => blocks.flatMap((block) => block.getRow(i)));
  const width = blocks.reduce((sum, { columns }) => sum + columns, 0);
  return matrixOf(rows.length, width, (i, j) => rows[i][j]);
}

/** `fault` makes the error for the unknown that has no pivot. */
function solve(matrix: Matrix, right: Matrix, fault: (unknown: number) => Error): Matrix {
  const lu = new SmallLu(matrix.rows);
  lu.matrix.set(matrix.to1DArray());
  if (!lu.factor(SINGULAR)) throw fault(lu.failedAt);
  const columns = Array.from({ length: right.columns }, (_, j) => Float64Array.from(right.getColumn(j)));
  for (const column of columns) lu.solve(column);
  return matrixOf(right.rows, right.columns, (i, j) => columns[j][i]);
}

function massless({ label, object }: CoordinateInfo): Error {
  const message = `${label} has no inertia, so its acceleration is not defined. Give it some, or fix it, to linearise.`;
  return new AnalysisError(message, { object });
}

export interface Equations {
  dofs: CoordinateInfo[];
  /** Of the DOFs, and of the watched signals. The columns are positions, velocities and inputs. */
  accelerations: Matrix;
  signals: Matrix;
}

/** `sources` has a column for each input, then one for each sensor. The sensors' loops are closed last. */
export function linearEquations(prober: Prober, free: CoordinateInfo[], sources: Partials): Equations {
  const [position, velocity, acceleration] = [prober.byPosition(), prober.byVelocity(), prober.byAcceleration()];
  const loops = prober.byLoopForce();
  const weights = free.map(({ weight }) => weight);
  const { kept, expansion, reactions } = eliminateLoops(loops.residual.transpose(), weights);
  const direct = (part: keyof Partials): Matrix =>
    beside(position[part].mmul(expansion), velocity[part].mmul(expansion), sources[part]);

  const [forces, inertia] = [direct('residual'), acceleration.residual.mmul(expansion)];
  const projection = expansion.transpose();
  const open = solve(projection.mmul(inertia), projection.mmul(forces).neg(), (i) => massless(free[kept[i]]));
  const readings = direct('readings')
    .add(acceleration.readings.mmul(expansion).mmul(open))
    .add(loops.readings.mmul(reactions).mmul(forces.add(inertia.mmul(open))));

  const sensorCount = readings.rows;
  const known = readings.columns - sensorCount;
  const given = (matrix: Matrix): Matrix => matrixOf(matrix.rows, known, (i, j) => matrix.get(i, j));
  const sensed = (matrix: Matrix): Matrix => matrixOf(matrix.rows, sensorCount, (i, j) => matrix.get(i, known + j));
  const sensors = solve(
    Matrix.eye(sensorCount).sub(sensed(readings)),
    given(readings),
    () => new AnalysisError('A sensor feeds back on its own reading with a gain of 1. Choose an input in that loop.'),
  );
  const closed = (matrix: Matrix): Matrix => given(matrix).add(sensed(matrix).mmul(sensors));
  return { dofs: kept.map((i) => free[i]), accelerations: closed(open), signals: closed(direct('signals')) };
}
