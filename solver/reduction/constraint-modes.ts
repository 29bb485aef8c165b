import { symmetricPart } from '../linalg/small-matrix';
import type { Tall } from '../linalg/tall';
import type { Component } from './component';

/** An entry of the stiffness matrix in the row of an interface coordinate. */
interface Coupling {
  coordinate: number;
  position: number;
  value: number;
}

function interfaceRows({ assembly, pencil }: Component): Coupling[] {
  const { size, rowStarts, columns, values } = assembly.stiffness;
  const coordinateOf = new Int32Array(size).fill(-1);
  assembly.interfaceEquations.forEach((equation, coordinate) => {
    if (equation >= 0) coordinateOf[equation] = coordinate;
  });
  const couplings: Coupling[] = [];
  const add = (row: number, column: number, value: number): void => {
    couplings.push({ coordinate: coordinateOf[row], position: pencil.positionOf[column], value });
  };
  for (let row = 0; row < size; row++) {
    const held = coordinateOf[row] >= 0;
    for (let e = rowStarts[row], end = rowStarts[row + 1]; e < end; e++) {
      if (held) add(row, columns[e], values[e]);
      if (coordinateOf[columns[e]] >= 0 && columns[e] !== row) add(columns[e], row, values[e]);
    }
  }
  return couplings;
}

/**
 * Fills zero vectors with the static response Ψ = -Kii⁻¹ Kib to a unit motion of each interface coordinate, and gives
 * the condensed stiffness Kbb + Kbi Ψ (Guyan, "Reduction of stiffness and mass matrices", 1965). The pencil must hold
 * the factor of Kii.
 */
export function solveConstraintModes(component: Component, modes: Tall): Float64Array {
  const { assembly, pencil } = component;
  const { values, stride, width } = modes;
  const couplings = interfaceRows(component);
  for (const { coordinate, position, value } of couplings) {
    if (position < pencil.freeCount) values[position * stride + coordinate] = -value;
  }
  assembly.interfaceEquations.forEach((equation, coordinate) => {
    if (equation >= 0) values[pencil.positionOf[equation] * stride + coordinate] = 1;
  });
  pencil.factor.solve(modes);

  const stiffness = new Float64Array(width * width);
  for (const { coordinate, position, value } of couplings) {
    for (let j = 0; j < width; j++) stiffness[coordinate * width + j] += value * values[position * stride + j];
  }
  return symmetricPart(stiffness, width);
}
