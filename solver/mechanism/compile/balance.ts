// Stores the terms of each body's d'Alembert balance. The inertia comes from the motion and not from the loads on the
// triads, so what is left over is a check.

import { add, addCross, copy, scale, subtract, transform, transformBack, vec3, type Vec3 } from '../../linalg/vector3';
import { BALANCE_VECTORS, wrenchFields, type BalanceWrench } from '../../model/balance-fields';
import { centreRates } from '../bodies/body-inertia';
import type { BodyParts, FlexibleBody } from '../bodies/flexible-body';
import { addAt, dotAt } from '../bodies/operator';
import type { Frame } from '../core/frame';
import type { Outputs } from '../core/outputs';
import type { Builder } from './builder';

type Balance = Record<(typeof BALANCE_VECTORS)[number], Vec3>;
type Wrench = [force: Vec3, moment: Vec3];

const [arm, first, second] = [vec3(), vec3(), vec3()];

function storeVectors(outputs: Outputs, names: readonly string[]): Vec3[] {
  const values = new Float64Array(3 * names.length);
  return names.map((name, at) => {
    outputs.vector(name, values, 3 * at);
    outputs.extraFields.push(`${name}.x`, `${name}.y`, `${name}.z`);
    return values.subarray(3 * at, 3 * at + 3);
  });
}

function storeWrench(outputs: Outputs, name: BalanceWrench): Wrench {
  const [force, moment] = storeVectors(outputs, wrenchFields(name));
  return [force, moment];
}

/** Call it straight after the body has added its loads to its triads. */
function storeBalance(builder: Builder, id: string, triads: readonly Frame[]): Balance {
  const outputs = builder.system.outputsOf(id);
  const [centre, weight, inertiaForce, inertiaMoment] = storeVectors(
    outputs,
    BALANCE_VECTORS.map((name) => `balance.${name}`),
  );
  triads.forEach((triad, j) => {
    const addLoad = builder.bodyLoads.get(triad)?.at(-1);
    builder.whenAllocated.push(() => {
      if (!addLoad || builder.bodyLoads.get(triad)?.length === 1) return;
      const [force, moment] = storeWrench(outputs, `triad${j}`);
      outputs.refreshers.push(() => addLoad(force.fill(0), moment.fill(0)));
    });
  });
  return { centre, weight, inertiaForce, inertiaMoment };
}

/** `inertia` is in the axes of `centre`, and `damping` is Rayleigh's mass factor. */
export function addRigidBalance(
  builder: Builder,
  id: string,
  {
    centre,
    triads,
    mass,
    inertia,
    damping,
  }: { centre: Frame; triads: Frame[]; mass: number; inertia: Float64Array; damping: number },
): void {
  const outputs = builder.system.outputsOf(id);
  const balance = storeBalance(builder, id, triads);
  const drag = damping ? storeWrench(outputs, 'damping') : undefined;
  const timesInertia = (out: Vec3, vector: Vec3): Vec3 =>
    transform(out, centre.rotation, transform(out, inertia, transformBack(out, centre.rotation, vector)));
  outputs.refreshers.push(() => {
    const momentum = timesInertia(first, centre.angularVelocity);
    copy(balance.centre, centre.position);
    scale(balance.weight, builder.system.step.gravity, mass);
    scale(balance.inertiaForce, centre.acceleration, -mass);
    scale(
      balance.inertiaMoment,
      addCross(timesInertia(second, centre.angularAcceleration), centre.angularVelocity, momentum),
      -1,
    );
    if (!drag) return;
    scale(drag[0], centre.velocity, -damping * mass);
    scale(drag[1], momentum, -damping);
  });
}

/** The resultant of forces on a body's coordinates, times `sign`. `arm` leads from its frame to its centre of mass. */
function resultant([force, moment]: Wrench, { model, motion }: FlexibleBody, forces: Float64Array, sign: number): void {
  for (let k = 0; k < 3; k++) {
    force[k] = 0;
    for (let j = 0; j < model.pointCount; j++) force[k] += sign * forces[6 * j + k];
    moment[k] = sign * dotAt(model.rotationModes, k * model.size, forces);
  }
  transform(force, motion.frame.rotation, force);
  addCross(transform(moment, motion.frame.rotation, moment), force, arm);
}

export function addFlexibleBalance(
  builder: Builder,
  id: string,
  body: FlexibleBody,
  { triads, loadCases }: Omit<BodyParts, 'ledger'>,
): void {
  const { step } = builder.system;
  const outputs = builder.system.outputsOf(id);
  const { model, motion } = body;
  const { centre, weight, inertiaForce, inertiaMoment } = storeBalance(builder, id, triads);
  const drag = model.massDamping ? storeWrench(outputs, 'damping') : undefined;
  const applied = loadCases.length > 0 ? storeWrench(outputs, 'loadCases') : undefined;
  const forces = new Float64Array(drag || applied ? model.size : 0);
  outputs.refreshers.push(() => {
    subtract(arm, copy(centre, body.updateCentreOfMass()), motion.frame.position);
    centreRates(first, second, model, motion);
    scale(weight, step.gravity, model.totalMass);
    scale(inertiaForce, second, -model.totalMass);
    // Weight has no moment about the centre of mass, so what remains there is inertia and damping.
    scale(inertiaMoment, transform(first, motion.frame.rotation, body.massMoment), -1);
    addCross(inertiaMoment, add(copy(first, weight), inertiaForce), arm);
    if (drag && model.massDamping) {
      resultant(drag, body, model.massDamping.multiply(forces, motion.velocity), -1);
      add(addCross(inertiaMoment, drag[0], arm), drag[1], -1);
    }
    if (!applied) return;
    forces.fill(0);
    for (const loadCase of loadCases) addAt(forces, loadCase.forces, 0, loadCase.scale.at(step));
    resultant(applied, body, forces, 1);
  });
}
