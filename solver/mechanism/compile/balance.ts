// Stores the terms of each body's d'Alembert balance. The inertia comes from the motion and not from the loads on the
// triads, so what is left over is a check.

import { addCross, copy, scale, transform, transformBack, vec3, type Vec3 } from '../../linalg/vector3';
import { BALANCE_VECTORS, wrenchFields, type BalanceWrench } from '../../model/balance-fields';
import type { FlexibleBody } from '../bodies/flexible-body';
import type { Frame } from '../core/frame';
import type { Outputs } from '../core/outputs';
import type { Builder } from './builder';

type Balance = Record<(typeof BALANCE_VECTORS)[number], Vec3>;
export type Wrench = [force: Vec3, moment: Vec3];

const BALANCE_FIELDS = BALANCE_VECTORS.map((name) => `balance.${name}`);

const [first, second] = [vec3(), vec3()];

/** Makes results of vectors that lie one after the other. */
function showVectors(outputs: Outputs, names: readonly string[], values: Float64Array, start = 0): void {
  names.forEach((name, at) => {
    outputs.vector(name, values, start + 3 * at);
    outputs.extraFields.push(`${name}.x`, `${name}.y`, `${name}.z`);
  });
}

function storeVectors(outputs: Outputs, names: readonly string[]): Vec3[] {
  const values = new Float64Array(3 * names.length);
  showVectors(outputs, names, values);
  return names.map((_, at) => values.subarray(3 * at, 3 * at + 3));
}

/** What a triad applies to its only body is the triad's own result, and is not stored again. */
function whenShared(builder: Builder, triad: Frame, store: () => void): void {
  builder.whenAllocated.push(() => builder.bodyLoads.get(triad)?.length === 1 || store());
}

export function storeWrench(outputs: Outputs, name: BalanceWrench): Wrench {
  const [force, moment] = storeVectors(outputs, wrenchFields(name));
  return [force, moment];
}

/** Call it straight after the body has added its loads to its triads. */
export function storeBalance(builder: Builder, id: string, triads: readonly Frame[]): Balance {
  const outputs = builder.system.outputsOf(id);
  const [centre, weight, inertiaForce, inertiaMoment] = storeVectors(outputs, BALANCE_FIELDS);
  triads.forEach((triad, j) => {
    const addLoad = builder.bodyLoads.get(triad)?.at(-1);
    if (!addLoad) return;
    whenShared(builder, triad, () => {
      const [force, moment] = storeWrench(outputs, `triad${j}`);
      outputs.refreshers.push(() => addLoad(force.fill(0), moment.fill(0)));
    });
  });
  return { centre, weight, inertiaForce, inertiaMoment };
}

/** The inertia is in the frame's axes, and the vectors in global ones. */
export function timesInertia(out: Vec3, inertia: Float64Array, { rotation }: Frame, vector: Vec3): Vec3 {
  return transform(out, rotation, transform(out, inertia, transformBack(out, rotation, vector)));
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
  outputs.refreshers.push(() => {
    const momentum = timesInertia(first, inertia, centre, centre.angularVelocity);
    copy(balance.centre, centre.position);
    scale(balance.weight, builder.system.step.gravity, mass);
    scale(balance.inertiaForce, centre.acceleration, -mass);
    scale(
      balance.inertiaMoment,
      addCross(timesInertia(second, inertia, centre, centre.angularAcceleration), centre.angularVelocity, momentum),
      -1,
    );
    if (!drag) return;
    scale(drag[0], centre.velocity, -damping * mass);
    scale(drag[1], momentum, -damping);
  });
}

export function addFlexibleBalance(builder: Builder, id: string, body: FlexibleBody): void {
  const outputs = builder.system.outputsOf(id);
  showVectors(outputs, BALANCE_FIELDS, body.balance);
  body.stencil.frames.forEach((triad, j) =>
    whenShared(builder, triad, () => showVectors(outputs, wrenchFields(`triad${j}`), body.triadLoads, 6 * j)),
  );
  if (body.drag) showVectors(outputs, wrenchFields('damping'), body.drag);
  if (body.appliedLoad) showVectors(outputs, wrenchFields('loadCases'), body.appliedLoad);
}
