import { symmetricPart, tabulate } from '../linalg/small-matrix';
import type { Tall } from '../linalg/tall';
import type { Component } from './component';
import { freeOfRigidEnergy, type RigidMotions } from './rigid-motion';

/** An entry of the stiffness matrix in the row of an interface coordinate. */
interface Coupling {
  coordinate: number;
  position: number;
  value: number;
}

/** What the constraint modes need of a component. */
export interface HeldMatrices {
  assembly: Pick<Component['assembly'], 'stiffness' | 'interfaceEquations'>;
  pencil: Component['pencil'];
}

function interfaceRows({ assembly, pencil }: HeldMatrices): Coupling[] {
  const { size, rowStarts, columns, values } = assembly.stiffness;
  const coordinateOf = new Int32Array(size).fill(-1);
  assembly.interfaceEquations.forEach((equation, coordinate) => {
    if (equation >= 0) coordinateOf[equation] = coordinate;
  });
  const couplings: Coupling[] = [];
  const add = (row: number, column: number, value: number): void => {
    couplings.push({ coordinate: coordinateOf[row], position: pencil.positionOf[column], value });
  };
  const addRow = (row: number): void => {
    const held = coordinateOf[row] >= 0;
    for (let e = rowStarts[row], end = rowStarts[row + 1]; e < end; e++) {
      if (held) add(row, columns[e], values[e]);
      if (coordinateOf[columns[e]] >= 0 && columns[e] !== row) add(columns[e], row, values[e]);
    }
  };
  for (let row = 0; row < size; row++) addRow(row);
  return couplings;
}

/**
 * Fills zero vectors with the static response Ψ = -Kii⁻¹ Kib to a unit motion of each interface coordinate, and gives
 * the condensed stiffness Kbb + Kbi Ψ (Guyan, "Reduction of stiffness and mass matrices", 1965). The pencil must hold
 * the factor of Kii.
 */
export function solveConstraintModes(component: HeldMatrices, modes: Tall): Float64Array {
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
  couplings.forEach(({ coordinate, position, value }) => {
    for (let j = 0; j < width; j++) stiffness[coordinate * width + j] += value * values[position * stride + j];
  });
  return symmetricPart(stiffness, width);
}

/** A component condensed to its interface. */
export interface Statics {
  /** Ψ. The column of a coordinate without an equation is zero. */
  constraintModes: Tall;
  stiffness: Float64Array;
  rigid: RigidMotions;
}

/** The pencil must hold the factor of Kii. Beside the constraint modes there is room for `modeRoom` more vectors. */
export function solveStatics(component: Component, modeRoom: number): Statics {
  const interfaceSize = 2 * component.points.length;
  // The modes start at any column, so their padding may reach past that of the whole.
  const constraintModes = component.pencil.vectors(interfaceSize + modeRoom + 3).columns(0, interfaceSize);
  const condensed = solveConstraintModes(component, constraintModes);
  const [stiffness, rigid] = freeOfRigidEnergy(component, constraintModes, condensed);
  return { constraintModes, stiffness, rigid };
}

/** The rows of the vectors at the interface coordinates. */
export function atInterface({ assembly, pencil }: Component, { values, stride, width }: Tall): Float64Array {
  const equations = assembly.interfaceEquations;
  return tabulate(equations.length, width, (i, j) =>
    equations[i] < 0 ? 0 : values[pencil.positionOf[equations[i]] * stride + j],
  );
}
