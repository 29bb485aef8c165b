import { add, addCross, copy, scale, subtract, vec3, type Vec3 } from '../../linalg/vector3';
import type { Frame } from '../core/frame';
import type { AppliedLoad } from '../forces/applied-load';
import { storeBalance, storeWrench, timesInertia, type Wrench } from './balance';
import type { Builder } from './builder';

/** The motion of `mover` gives this much momentum at `place`. A node's own entry may have an inertia, in its axes. */
export interface MassEntry {
  place: Frame;
  mover: Frame;
  mass: number;
  inertia?: Float64Array;
}

export interface MeshBalance {
  triads: Frame[];
  /** It is up to date when the balance is found. */
  centre: Vec3;
  masses: MassEntry[];
  /** Rayleigh's mass factor. */
  damping: number;
  loads: { load: AppliedLoad; frame: Frame; isTorque: boolean }[];
}

const [arm, momentum, scratch] = [vec3(), vec3(), vec3()];

function addForce([force, moment]: Wrench, centre: Vec3, { position }: Frame, vector: Vec3, factor: number): void {
  add(force, vector, factor);
  addCross(moment, subtract(arm, position, centre), vector, factor);
}

/** The terms of the d'Alembert balance of a full nonlinear part. Call it before any other body joins its triads. */
export function addMeshBalance(
  builder: Builder,
  id: string,
  { triads, centre, masses, damping, loads }: MeshBalance,
): void {
  const outputs = builder.system.outputsOf(id);
  const balance = storeBalance(builder, id, triads);
  const inertial: Wrench = [balance.inertiaForce, balance.inertiaMoment];
  const drag: Wrench = damping ? storeWrench(outputs, 'damping') : [vec3(), vec3()];
  const applied: Wrench = loads.length > 0 ? storeWrench(outputs, 'loadCases') : [vec3(), vec3()];
  const vectors = [...inertial, ...drag, ...applied];
  const total = masses.reduce((sum, { mass }) => sum + mass, 0);
  outputs.refreshers.push(() => {
    for (const vector of vectors) vector.fill(0);
    copy(balance.centre, centre);
    scale(balance.weight, builder.system.step.gravity, total);
    for (const { place, mover, mass, inertia } of masses) {
      addForce(inertial, centre, place, mover.acceleration, -mass);
      addForce(drag, centre, place, mover.velocity, -damping * mass);
      if (!inertia) continue;
      timesInertia(momentum, inertia, mover, mover.angularVelocity);
      add(inertial[1], timesInertia(scratch, inertia, mover, mover.angularAcceleration), -1);
      addCross(inertial[1], mover.angularVelocity, momentum, -1);
      add(drag[1], momentum, -damping);
    }
    for (const { load, frame, isTorque } of loads) {
      if (isTorque) add(applied[1], load.vector);
      else addForce(applied, centre, frame, load.vector, 1);
    }
  });
}
