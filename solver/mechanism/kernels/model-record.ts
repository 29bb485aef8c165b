import type { ElasticModel } from '../bodies/elastic-model';
import { RECORDS, type Runtime } from './runtime';

const PANEL = 12;

/** The length of a body's vectors in the kernels. */
export function paddedSize(size: number): number {
  return 6 * Math.ceil(size / 6);
}

/** Pads each row of n numbers to the width, and each square of such rows to as many rows. */
function padded(values: Float64Array, n: number, isSquare: boolean): Float64Array {
  const width = paddedSize(n);
  if (width === n) return values;
  const rows = values.length / n;
  const out = new Float64Array(isSquare ? (rows / n) * width * width : rows * width);
  for (let row = 0; row < rows; row++) {
    const target = isSquare ? Math.floor(row / n) * width + (row % n) : row;
    out.set(values.subarray(row * n, (row + 1) * n), target * width);
  }
  return out;
}

function packedRecord(runtime: Runtime, matrix: Float64Array, width: number): number {
  const rows = matrix.length / width;
  const columns: number[] = [];
  const values = new Float64Array(PANEL * Math.ceil(rows / PANEL) * width);
  let used = 0;
  /** Whether it holds anything. */
  const copyColumn = (from: number, height: number): boolean => {
    let isFilled = false;
    for (let i = 0; i < height; i++) if ((values[used + i] = matrix[from + i * width]) !== 0) isFilled = true;
    return isFilled;
  };
  for (let first = 0; first < rows; first += PANEL) {
    const height = Math.min(PANEL, rows - first);
    const count = columns.push(0) - 1;
    for (let column = 0; column < width; column++) {
      if (!copyColumn(first * width + column, height)) continue;
      columns.push(column);
      columns[count]++;
      used += PANEL;
    }
  }
  return runtime.record(RECORDS.PackedMatrix, {
    rows,
    columns: runtime.list(columns),
    values: runtime.copyOf(values.subarray(0, used)),
  });
}

/** Lays out the constants of a body for the kernels, and returns their address. */
export function modelRecord(runtime: Runtime, model: ElasticModel): number {
  const { size, mass, stiffnessDamping, massDamping } = model;
  const width = paddedSize(size);
  const vectors = (values: Float64Array): Float64Array => runtime.copyOf(padded(values, size, false));
  const dense = (values: Float64Array): Float64Array => runtime.copyOf(padded(values, size, true));
  const packed = (values: Float64Array): number => packedRecord(runtime, padded(values, size, true), width);
  const damping =
    stiffnessDamping && massDamping
      ? stiffnessDamping.map((value, at) => value + massDamping[at])
      : (stiffnessDamping ?? massDamping);
  const polarInertia = Math.max(model.polarInertia, 1e-200);
  return runtime.record(RECORDS.Model, {
    size,
    width,
    points: runtime.copyOf(model.points),
    hasRotation: runtime.list(model.hasRotation.map(Number)),
    rotationModes: vectors(model.rotationModes),
    conditions: vectors(model.conditions),
    translationMass: vectors(model.translationMass),
    gyroscopicCouples: vectors(model.gyroscopicCouples),
    massAndCentre: runtime.copyOf([model.totalMass, ...model.centreOfMass]),
    massShares: vectors(new Float64Array(size).map((_, i) => mass[i * (size + 1)] / polarInertia)),
    stiffness: packed(model.stiffness),
    mass: packed(mass),
    invariants: packed(model.invariants),
    skewInvariants: packed(model.skewInvariants),
    stiffnessDamping: stiffnessDamping && packed(stiffnessDamping),
    massDamping: massDamping && packed(massDamping),
    denseStiffness: dense(model.stiffness),
    denseMass: dense(mass),
    denseDamping: damping && dense(damping),
    gyroscopic: dense(model.gyroscopic),
  });
}
