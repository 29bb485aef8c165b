// Matrices with known answers, for the tests of the sparse solver.

export function fromEntries(size, entries) {
  const rows = Array.from({ length: size }, () => new Map());
  for (const [i, j, value] of entries) {
    const row = rows[Math.min(i, j)];
    row.set(Math.max(i, j), (row.get(Math.max(i, j)) ?? 0) + value);
  }
  const sorted = rows.map((row) => [...row].sort(([a], [b]) => a - b));
  const rowStarts = new Int32Array(size + 1);
  sorted.forEach((row, i) => (rowStarts[i + 1] = rowStarts[i] + row.length));
  const flat = sorted.flat();
  return {
    size,
    rowStarts,
    columns: Int32Array.from(flat, ([j]) => j),
    values: Float64Array.from(flat, ([, value]) => value),
  };
}

export function diagonal(values) {
  return fromEntries(
    values.length,
    values.map((value, i) => [i, i, value]),
  );
}

export function withMass(stiffness, masses = Array(stiffness.size).fill(1)) {
  return {
    stiffness,
    mass: diagonal(masses),
    blockStarts: Int32Array.from({ length: stiffness.size + 1 }, (_, i) => i),
  };
}

/** Unit masses and springs on a cubic lattice, walled in or free. */
export function lattice(n, walled = true) {
  const entries = [];
  for (let at = 0; at < n ** 3; at++) {
    if (walled) entries.push([at, at, 6]);
    for (const step of [1, n, n * n]) {
      if (Math.floor(at / step) % n === n - 1) continue;
      entries.push([at, at + step, -1]);
      if (!walled) entries.push([at, at, 1], [at + step, at + step, 1]);
    }
  }
  return withMass(fromEntries(n ** 3, entries));
}

export function latticeEigenvalues(n, walled = true) {
  const line = Array.from(
    { length: n },
    (_, k) => 2 - 2 * Math.cos(walled ? ((k + 1) * Math.PI) / (n + 1) : (k * Math.PI) / n),
  );
  return line.flatMap((a) => line.flatMap((b) => line.map((c) => a + b + c))).sort((a, b) => a - b);
}

/** The product with row-major vectors. */
export function multiply({ size, rowStarts, columns, values }, x, width) {
  const y = new Float64Array(x.length);
  for (let i = 0; i < size; i++)
    for (let e = rowStarts[i]; e < rowStarts[i + 1]; e++)
      for (let k = 0, j = columns[e]; k < width; k++) {
        y[i * width + k] += values[e] * x[j * width + k];
        if (j !== i) y[j * width + k] += values[e] * x[i * width + k];
      }
  return y;
}

export function largestDifference(a, b) {
  if (a.length !== b.length) return Infinity;
  return Array.from(a).reduce((largest, value, at) => Math.max(largest, Math.abs(value - b[at])), 0);
}

export function solve(pencil, loads, width) {
  const x = pencil.vectors(width);
  loads.forEach((value, at) => (x.values[pencil.positionOf[Math.floor(at / width)] * x.stride + (at % width)] = value));
  pencil.factor.solve(x);
  return pencil.byEquation(x);
}
