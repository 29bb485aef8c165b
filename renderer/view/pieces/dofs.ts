import { DOF_NAMES, isRotation, type DofName, type JointDof } from '../../../solver/model/dofs';
import type { Signal } from '../../../solver/model/fields';
import { AXES } from '../geometry/frame';
import { placed, type Shape } from '../geometry/shapes';
import type { Paint } from '../scene/palette';
import { GLYPHS } from './glyphs';
import { at, type Anchor, type Piece } from './piece';

/** A glyph along x, y and z for the translations, then another for the rotations. */
function byDof(translation: Shape, rotation: Shape, sign = 1): Record<DofName, Shape> {
  const entries = DOF_NAMES.map((dof, index) => [
    dof,
    placed(isRotation(dof) ? rotation : translation, AXES[index % 3].scale(sign)),
  ]);
  return Object.fromEntries(entries) as Record<DofName, Shape>;
}

const HELD = byDof(GLYPHS.heldTranslation, GLYPHS.heldRotation);
const DRIVEN = byDof(GLYPHS.push, GLYPHS.twist);
const DRIVEN_BACK = byDof(GLYPHS.push, GLYPHS.twist, -1);
const SPRUNG = byDof(GLYPHS.smallSpring, GLYPHS.smallSpring);

/** The way that a number acts, or a signal while its source is positive. */
export function signOf(signal: Signal): number {
  return Math.sign(typeof signal === 'number' ? signal : (signal.scale ?? 1)) || 1;
}

const arrowsFor = (signal: Signal): Record<DofName, Shape> => (signOf(signal) > 0 ? DRIVEN : DRIVEN_BACK);

/** The marks of what holds, drives, loads or springs one DOF of a triad, joint or global spring. */
export function dofPieces(object: string, name: DofName, dof: JointDof, anchor: Anchor): Piece[] {
  const piece = (shapes: Record<DofName, Shape>, paint: Paint): Piece[] => [
    { object, shape: shapes[name], paint, place: at(anchor) },
  ];
  if (dof.motion) return piece(arrowsFor(dof.motion.value), 'drive');
  if (dof.support === 'fixed' || dof.support === 'dynamics') return piece(HELD, 'support');
  return [
    ...(dof.load ? piece(arrowsFor(dof.load), 'load') : []),
    ...(dof.spring || dof.damper ? piece(SPRUNG, dof.spring ? 'spring' : 'damper') : []),
  ];
}
