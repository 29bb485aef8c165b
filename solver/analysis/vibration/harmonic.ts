import { InputError } from '../../base/errors';
import { complexArray, type ComplexArray } from '../../linalg/complex-lu';
import { SystemPattern } from '../../linalg/system-pattern';
import { addAt, dotAt } from '../../linalg/arrays';
import type { FrequencySettings } from '../../model/analysis';
import { DynamicStiffness } from './dynamic-stiffness';
import type { LinearModel } from './linear-model';
import { ModeSolver } from './undamped-modes';

/** The steady motion at ω of all coordinates, for a unit value of each excitation, as of exp(iωt). */
export type Transfer = (ω: number) => ComplexArray[];

/** An excitation: its forces, and the motion that it imposes, per unit displacement if it is a motion. */
interface Input {
  forces: ComplexArray;
  imposed: ComplexArray;
}

/** Fedem Theory Guide, 7.9.1. */
function direct(model: LinearModel, inputs: Input[]): Transfer {
  const stiffness = new DynamicStiffness(model.system.pattern, model, model.held);
  return (ω) => {
    stiffness.setFrequency(0, ω);
    stiffness.factor();
    return inputs.map(({ forces, imposed }) => stiffness.solve(forces, imposed));
  };
}

/** Fedem Theory Guide, 7.9.2 and 7.9.6. The modes add to the static shape that a prescribed motion gives. */
function modal(model: LinearModel, inputs: Input[], count: number, ratios?: number[]): Transfer {
  const solver = new ModeSolver(model);
  const modes = solver.solve(count);
  const n = modes.length;
  const pattern = new SystemPattern(n, [modes.map((_, k) => k)]);
  const [stiffness, damping, mass] = [0, 1, 2].map(() => new Float64Array(pattern.valueCount));
  modes.forEach(({ eigenvalue, shape }, j) => {
    stiffness[pattern.diagonal[j]] = eigenvalue;
    mass[pattern.diagonal[j]] = 1;
    const forces = solver.times(model.damping, shape);
    if (ratios)
      damping[pattern.diagonal[j]] = 2 * ratios[Math.min(j, ratios.length - 1)] * Math.sqrt(Math.max(0, eigenvalue));
    else modes.forEach((other, i) => (damping[pattern.slot(i, j)] = dotAt(forces, 0, other.shape)));
  });
  for (const { imposed } of inputs) {
    const drag = solver.times(model.stiffness, imposed.re);
    solver.lu.solve(drag);
    addAt(imposed.re, drag, 0, -1);
  }

  const matrices = {
    stiffness: model.stiffness,
    mass: model.mass,
    damping: ratios ? new Float64Array(model.mass.length) : model.damping,
  };
  const whole = new DynamicStiffness(model.system.pattern, matrices, model.held);
  const reduced = new DynamicStiffness(pattern, { stiffness, damping, mass }, new Uint8Array(n));
  const project = (vector: Float64Array): Float64Array =>
    Float64Array.from(modes, ({ shape }) => dotAt(shape, 0, vector));
  return (ω) => {
    whole.setFrequency(0, ω);
    reduced.setFrequency(0, ω);
    reduced.factor();
    return inputs.map(({ forces, imposed }) => {
      const rest = whole.remainder(forces, imposed);
      const amplitudes = reduced.solve({ re: project(rest.re), im: project(rest.im) });
      const motion = { re: imposed.re.slice(), im: imposed.im.slice() };
      modes.forEach(({ shape }, k) => {
        addAt(motion.re, shape, 0, amplitudes.re[k]);
        addAt(motion.im, shape, 0, amplitudes.im[k]);
      });
      return motion;
    });
  };
}

/** x times (iω) to a whole power. At ω = 0, a negative power gives zero: the mean of a velocity is no vibration. */
export function timesPowerOfFrequency({ re, im }: ComplexArray, ω: number, power: number): ComplexArray {
  const size = ω === 0 && power !== 0 ? 0 : ω ** power;
  const [c, s] = [Math.cos, Math.sin].map((f) => size * Math.round(f((power * Math.PI) / 2)));
  return { re: re.map((x, i) => c * x - s * im[i]), im: im.map((y, i) => c * y + s * re[i]) };
}

export function transferOf(model: LinearModel, settings: FrequencySettings): Transfer {
  const { excitations, pattern } = model.system;
  if (excitations.length === 0)
    throw new InputError('A frequency response needs an input. Mark a load or a prescribed motion with "excites".');
  if (settings.modalDamping && !settings.modes)
    throw new InputError('Modal damping needs the modal method. Give the frequency response a number of modes.');
  const inputs = model.inputForces().map((forces, k) => {
    const imposed = complexArray(pattern.size);
    const { motion } = excitations[k];
    if (motion) imposed.re[motion.coordinate] = 1;
    return { forces: { re: forces, im: new Float64Array(pattern.size) }, imposed };
  });
  const transfer = settings.modes ? modal(model, inputs, settings.modes, settings.modalDamping) : direct(model, inputs);
  const powers = excitations.map(
    ({ motion }) => ({ displacement: 0, velocity: -1, acceleration: -2 })[motion?.of ?? 'displacement'],
  );
  return (ω) => transfer(ω).map((motion, k) => timesPowerOfFrequency(motion, ω, powers[k]));
}
