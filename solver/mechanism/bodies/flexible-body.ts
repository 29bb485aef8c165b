import type { Quaternion } from '../../linalg/rotation';
import { add, addCross, load, transform, transformBack, vec3, type Vec3 } from '../../linalg/vector3';
import type { Coordinates, Freedom } from '../core/coordinates';
import {
  INPUT,
  KINETIC,
  LOSS,
  STRAIN,
  type Drive,
  type Element,
  type Ledger,
  type Step,
  type TangentFactors,
} from '../core/element';
import type { Frame } from '../core/frame';
import { RateHistory } from '../core/rate-history';
import type { StateStore } from '../core/state-store';
import { scratchMatrix, Stencil } from '../core/stencil';
import { addInertia, kineticEnergy, meanOverMass } from './body-inertia';
import { bodyTangent } from './body-tangent';
import type { ElasticModel } from './elastic-model';
import { FloatingFrame } from './floating-frame';
import { addAt, dotAt } from './operator';
import type { PolynomialForces } from './polynomial-forces';
import { commitMass } from './rigid-mass';
import { Workspace } from './workspace';

export interface BodyParts {
  model: ElasticModel;
  triads: readonly Frame[];
  /** Of the part's axes, as modelled. */
  orientation: Quaternion;
  /** Consecutive coordinates, one for each internal mode. */
  modes: readonly Freedom[];
  loadCases: readonly { forces: Float64Array; scale: Drive }[];
  nonlinear?: PolynomialForces;
  ledger: Ledger;
}

const [moment, momentum, scratch] = [vec3(), vec3(), vec3()];

/** A beam, an FE part or a generic part on springs: a superelement in a floating frame. */
export class FlexibleBody implements Element {
  readonly stencil: Stencil;
  readonly model: ElasticModel;
  readonly motion: FloatingFrame;
  readonly nonlinear?: PolynomialForces;
  /** What the triads apply to it, in its own axes, then the residual of the modes. */
  readonly residual: Float64Array;
  readonly centreOfMass = vec3();
  /** Of its inertia and mass-proportional damping less its weight, about its frame and in those axes. */
  readonly massMoment = vec3();

  private readonly work: Workspace;
  private readonly elasticForces: Float64Array;
  /** Elastic and stiffness-proportional damping forces, less the load cases. */
  private readonly forces: Float64Array;
  private readonly committedForces: Float64Array;
  private readonly gravity = vec3();
  private readonly committedCentre: Vec3;
  private readonly damping?: { rates: RateHistory; forces: Float64Array; committedForces: Float64Array };
  /** The load cases' forces, and the velocity, at the last commit: for the trapezoidal rule on their work. */
  private readonly committedLoads?: Float64Array;
  private readonly committedVelocity?: Float64Array;

  constructor(
    private readonly parts: BodyParts,
    coordinates: Coordinates,
    store: StateStore,
  ) {
    const { model, triads, modes, loadCases } = parts;
    const n = model.size;
    this.model = model;
    this.nonlinear = parts.nonlinear;
    this.stencil = new Stencil(triads, modes);
    this.motion = new FloatingFrame(model, triads, parts.orientation, coordinates, modes[0]?.coordinate ?? 0, store);
    this.work = Workspace.of(n);
    this.residual = new Float64Array(n);
    this.elasticForces = new Float64Array(n);
    this.forces = new Float64Array(n);
    this.committedForces = store.allocate(n);
    this.committedCentre = store.allocate(3, this.updateCentreOfMass());
    if (model.stiffnessDamping) {
      this.damping = {
        rates: new RateHistory(store, n),
        forces: new Float64Array(n),
        committedForces: store.allocate(n),
      };
    }
    if (model.massDamping || loadCases.length) this.committedVelocity = store.allocate(n);
    if (loadCases.length) this.committedLoads = store.allocate(2 * n);
  }

  updateMotion(): void {
    this.motion.update();
    this.nonlinear?.update(this.motion.deformation);
  }

  updateCentreOfMass(): Vec3 {
    const { frame, deformation } = this.motion;
    const centre = add(meanOverMass(this.centreOfMass, this.model, deformation), this.model.centreOfMass);
    return add(transform(centre, frame.rotation, centre), frame.position);
  }

  addResidual(step: Step): void {
    const { model, motion, forces, residual, damping, work } = this;
    forces.set(model.stiffness.multiply(this.elasticForces, motion.deformation));
    if (damping && model.stiffnessDamping) {
      const rate = damping.rates.update(motion.deformation, step, motion.deformationRate);
      model.stiffnessDamping.multiply(damping.forces, rate);
      this.nonlinear?.addDamping(damping.forces, rate, step);
      addAt(forces, damping.forces, 0, 1);
    }
    this.nonlinear?.addForces(forces, motion.deformation);
    for (const loadCase of this.parts.loadCases) addAt(forces, loadCase.forces, 0, -loadCase.scale.at(step));

    residual.set(forces);
    if (model.massDamping) addAt(residual, model.massDamping.multiply(work.first, motion.velocity), 0, 1);
    const { rotation } = motion.frame;
    addInertia(residual, moment, model, motion, transformBack(this.gravity, rotation, step.gravity), work);
    for (let k = 0; k < 3; k++) {
      const at = k * residual.length;
      this.massMoment[k] =
        moment[k] + dotAt(model.rotationModes, at, residual) - dotAt(model.rotationModes, at, forces);
    }
    motion.project(residual, moment);

    let at = 0;
    for (const triad of this.parts.triads) {
      add(triad.force, transform(scratch, rotation, load(scratch, residual, at)));
      add(triad.moment, transform(scratch, rotation, load(scratch, residual, at + 3)));
      at += 6;
    }
    for (const mode of this.parts.modes) mode.load += residual[at++];
  }

  addTangent(values: Float64Array, factors: TangentFactors): void {
    const matrix = scratchMatrix(this.model.size);
    const forces = factors.isLagged ? this.committedForces : this.forces;
    bodyTangent(matrix, this.model, this.motion, forces, this.gravity, factors, this.work, this.nonlinear);
    this.stencil.addMatrix(values, matrix);
  }

  commit(step: Step): void {
    const { model, motion } = this;
    const { ledger } = this.parts;
    const { rotation, position } = motion.frame;
    ledger[STRAIN] += dotAt(this.elasticForces, 0, motion.deformation) / 2;
    this.nonlinear?.commit(step, ledger, motion.deformation);
    ledger[KINETIC] += kineticEnergy(momentum, moment, model, motion, this.work);
    add(step.momentum, transform(momentum, rotation, momentum));
    addCross(add(step.angularMomentum, transform(moment, rotation, moment)), position, momentum);
    commitMass(step, ledger, model.totalMass, this.updateCentreOfMass(), this.committedCentre);
    this.committedForces.set(this.forces);
    this.commitDamping(step);
    this.commitLoadCases(step);
    this.committedVelocity?.set(motion.velocity);
  }

  /** Fedem Theory Guide, (9.11). */
  private commitDamping(step: Step): void {
    const { damping, committedVelocity, motion, work } = this;
    const { ledger } = this.parts;
    if (damping) {
      const { rates, forces, committedForces } = damping;
      for (let i = 0; i < forces.length; i++) {
        ledger[LOSS] += ((forces[i] + committedForces[i]) * (motion.deformation[i] - rates.committed[i])) / 2;
      }
      committedForces.set(forces);
      rates.commit(motion.deformation, step);
    }
    if (!this.model.massDamping || !committedVelocity) return;
    work.first.set(committedVelocity);
    addAt(work.first, motion.velocity, 0, 1);
    ledger[LOSS] +=
      (step.duration * dotAt(this.model.massDamping.multiply(work.second, work.first), 0, work.first)) / 4;
  }

  /** At rest there is no velocity to work on, and the change of the deformation stands in for it. */
  private commitLoadCases(step: Step): void {
    const { committedLoads: committed, committedVelocity } = this;
    if (!committed || !committedVelocity) return;
    const { velocity, deformation } = this.motion;
    const loads = this.work.first.fill(0);
    const n = loads.length;
    for (const loadCase of this.parts.loadCases) addAt(loads, loadCase.forces, 0, loadCase.scale.at(step));
    for (let i = 0; i < n; i++) {
      const travel =
        step.kind === 'static'
          ? deformation[i] - committed[n + i]
          : (step.duration * (velocity[i] + committedVelocity[i])) / 2;
      this.parts.ledger[INPUT] += ((loads[i] + committed[i]) * travel) / 2;
    }
    committed.set(loads);
    committed.set(deformation, n);
  }
}
