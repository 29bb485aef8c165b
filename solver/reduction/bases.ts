// The reduction bases as their authors write them. Equation numbers are those of Wevers, "Extending the applicability
// of the floating frame formulation in global coordinates", 2024, chapter 2.

import { findRange, rangeInverse } from '../linalg/pivoted';
import { matrixProduct, symmetricPart, tabulate, transposed } from '../linalg/small-matrix';
import type { Tall } from '../linalg/tall';
import type { Component } from './component';
import { atInterface } from './constraint-modes';
import { freeMotions, type ComponentModes } from './normal-modes';

export type Basis = (modes: ComponentModes) => Tall;

/** A residual flexibility below this share of the whole one is round-off: the kept modes leave nothing over. */
const NO_RESIDUAL = 1e-12;

/** loads := Kii⁻¹ loads inside the part, and zero on the interface. */
function solveInterior({ pencil }: Component, loads: Tall): Tall {
  loads.values.fill(0, pencil.freeCount * loads.stride);
  pencil.factor.solve(loads);
  return loads;
}

/** The vectors less as much of `boundaryModes`, which are unit motions there, as leaves the interface at rest. */
export function withInterfaceAtRest(component: Component, vectors: Tall, boundaryModes: Tall): Tall {
  const rest = component.pencil.join(vectors);
  rest.subtractProduct(boundaryModes, atInterface(component, vectors));
  return rest;
}

/** H of (34), but for its sign: the deflection under each rigid acceleration, with the interface held. */
function inertiaReliefModes({ component, rigid }: ComponentModes): Tall {
  return solveInterior(component, component.pencil.massTimes(rigid.shapes));
}

/** The interface columns of G = Pᵀ Gc P, (19). Gc is applied through the condensed stiffness, so one factor serves. */
function attachmentModes({ component, statics, rigid }: ComponentModes): Tall {
  const { pencil, assembly } = component;
  const { constraintModes } = statics;
  const size = constraintModes.width;
  const rigidInertia = pencil.massTimes(rigid.shapes);
  const modes = pencil.vectors(size);
  assembly.interfaceEquations.forEach((equation, coordinate) => {
    if (equation >= 0) modes.values[pencil.positionOf[equation] * modes.stride + coordinate] = 1;
  });
  modes.subtractProduct(rigidInertia, rigid.shapes.gram(modes));
  const interfaceMotion = matrixProduct(rangeInverse(rigid.range), constraintModes.gram(modes), size, size, size);
  solveInterior(component, modes).subtractProduct(
    constraintModes,
    interfaceMotion.map((value) => -value),
  );
  modes.subtractProduct(rigid.shapes, rigidInertia.gram(modes));
  return modes;
}

/** Takes the static share of the kept modes out of the attachment modes, (21). */
function toResidual({ component, normal: { eigenvalues, shapes } }: ComponentModes, attachment: Tall): Tall {
  const [size, count] = [attachment.width, shapes.width];
  const shares = transposed(atInterface(component, shapes), size, count);
  attachment.subtractProduct(
    shapes,
    shares.map((value, at) => value / eigenvalues[Math.floor(at / size)]),
  );
  return attachment;
}

/** (15) */
export const hintzAttachmentBasis: Basis = (modes) =>
  modes.component.pencil.join(modes.rigid.shapes, modes.normal.shapes, attachmentModes(modes));

/** (20) */
export const craigChangBasis: Basis = (modes) =>
  modes.component.pencil.join(modes.rigid.shapes, modes.normal.shapes, toResidual(modes, attachmentModes(modes)));

/** (26) */
export const rubinBasis: Basis = (modes) => {
  const { component, rigid, normal } = modes;
  const { pencil } = component;
  const attachment = attachmentModes(modes);
  const size = attachment.width;
  const whole = atInterface(component, attachment);
  const residual = symmetricPart(atInterface(component, toResidual(modes, attachment)), size);
  const range = findRange(residual, size, {
    scales: tabulate(size, 1, (i) => whole[i * size + i]),
    least: NO_RESIDUAL,
  });
  const boundary = pencil.combine(attachment, rangeInverse(range), size);
  return pencil.join(boundary, withInterfaceAtRest(component, pencil.join(rigid.shapes, normal.shapes), boundary));
};

/** (35) */
export const hintzConstraintBasis: Basis = (modes) =>
  modes.component.pencil.join(modes.statics.constraintModes, inertiaReliefModes(modes), modes.normal.shapes);

/** (39) */
export const hertingBasis: Basis = (modes) => {
  const { component, statics, normal } = modes;
  return component.pencil.join(
    statics.constraintModes,
    inertiaReliefModes(modes),
    withInterfaceAtRest(component, normal.shapes, statics.constraintModes),
  );
};

/** (52): rigid-body modes take the place of the constraint modes of a determinate set of interface coordinates. */
export const hurtyBasis: Basis = ({ component, statics, normal }) => {
  const { pencil } = component;
  const { shapes, range, masslessCoordinates } = freeMotions(component, statics);
  const redundant = [...range.chosen, ...masslessCoordinates];
  const selection = tabulate(range.size, redundant.length, (i, k) => Number(i === redundant[k]));
  return pencil.join(shapes, pencil.combine(statics.constraintModes, selection, redundant.length), normal.shapes);
};
