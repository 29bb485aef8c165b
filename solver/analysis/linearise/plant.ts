import type { Problem } from '../../base/errors';

export interface LinearPort {
  id: string;
  name: string;
  /** At the operating point. */
  value: number;
}

/** ẋ = A·x + B·u and y = C·x + D·u, for deviations from an operating point. Matrices are lists of rows. */
export interface Plant {
  time: number;
  /** The independent DOFs, then their velocities. */
  states: string[];
  inputs: LinearPort[];
  outputs: LinearPort[];
  A: number[][];
  B: number[][];
  C: number[][];
  D: number[][];
  notes: Problem[];
}

export function plantJson(model: Plant): string {
  const entries = Object.entries(model).map(([key, value]: [string, unknown]) => {
    const rows =
      Array.isArray(value) && value.length > 0 ? value.map((row) => `    ${JSON.stringify(row)}`) : undefined;
    return `  "${key}": ${rows ? `[\n${rows.join(',\n')}\n  ]` : JSON.stringify(value)}`;
  });
  return `{\n${entries.join(',\n')}\n}\n`;
}

function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ');
}

function matrixLiteral(rows: number[][], columns: number): string {
  if (rows.length === 0 || columns === 0) return `zeros(${rows.length}, ${columns})`;
  return `[\n${rows.map((row) => `  ${row.join(', ')}`).join('\n')}\n]`;
}

function cellLiteral(names: string[]): string {
  return `{${names.map((name) => `'${oneLine(name).replaceAll("'", "''")}'`).join('; ')}}`;
}

/** A script for MATLAB or Octave that needs no toolbox. */
export function plantScript({ time, states, inputs, outputs, A, B, C, D, notes }: Plant): string {
  const lines = [
    `% dx/dt = A*x + B*u, y = C*x + D*u, for deviations from the state at time ${time}.`,
    '% With the control toolbox: sys = ss(A, B, C, D)',
    ...notes.map(({ message }) => `% ${oneLine(message)}`),
    `A = ${matrixLiteral(A, states.length)};`,
    `B = ${matrixLiteral(B, inputs.length)};`,
    `C = ${matrixLiteral(C, states.length)};`,
    `D = ${matrixLiteral(D, inputs.length)};`,
    `u0 = [${inputs.map(({ value }) => value).join('; ')}];`,
    `y0 = [${outputs.map(({ value }) => value).join('; ')}];`,
    `stateNames = ${cellLiteral(states)};`,
    `inputNames = ${cellLiteral(inputs.map(({ name }) => name))};`,
    `outputNames = ${cellLiteral(outputs.map(({ name }) => name))};`,
  ];
  return `${lines.join('\n')}\n`;
}
