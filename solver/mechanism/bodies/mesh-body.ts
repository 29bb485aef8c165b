import type { FiniteElement } from '../../fe/nonlinear/finite-element';
import type { MassPairs } from '../../fe/nonlinear/structure-mass';
import { compose, identityQuaternion, turn } from '../../linalg/rotation';
import { add, addCross, copy, dot, scale, vec3, type Vec3 } from '../../linalg/vector3';
import { KINETIC, LOSS, STRAIN, type Element, type Ledger, type Step, type TangentFactors } from '../core/element';
import type { Frame } from '../core/frame';
import { RateHistory } from '../core/rate-history';
import type { StateStore } from '../core/state-store';
import { scratchMatrix, Stencil } from '../core/stencil';
import type { RayleighFactors } from './damping';
import { commitMass } from './rigid-mass';

export interface MeshParts {
  /** By node. */
  frames: ReadonlyMap<number, Frame>;
  members: readonly { element: FiniteElement; nodes: readonly number[] }[];
  massPairs: MassPairs;
  damping: RayleighFactors;
  stiffnessScale: number;
  /** Places the part's own frame. Elements may be evaluated in it. */
  updateFrame(): void;
  ledger: Ledger;
}

interface Piece {
  element: FiniteElement;
  stencil: Stencil;
  /** Views of the body's. */
  strains: Float64Array;
  rates: Float64Array;
  /** The strains plus the damping factor times their rates, now and at the last commit. */
  resisted: Float64Array;
  committed: Float64Array;
  /** The share of the mass that it assembles, node by node. */
  mass: Float64Array;
}

/** A rate of strain is taken over the time in which the fastest node turns or strains its element by this much. */
const NUDGE = 1e-7;

const [sum, mean] = [vec3(), vec3()];

/** A whole mesh at large displacements: each node is a frame of the mechanism. */
export class MeshBody implements Element {
  readonly stencils: Stencil[];
  private readonly pieces: Piece[];
  private readonly strains: Float64Array;
  private readonly resisted: Float64Array;
  private readonly committedResisted: Float64Array;
  private readonly history?: { rates: RateHistory; committedRates: Float64Array };
  private readonly masses: { first: Frame; second: Frame; value: number; before: [Vec3, Vec3] }[];
  private readonly committedVelocities: Map<Frame, Vec3>;
  private readonly committedCentre: Vec3;
  private readonly totalMass: number;
  private readonly work: { strains: Float64Array; forces: Float64Array; matrix: Float64Array };

  constructor(
    private readonly parts: MeshParts,
    store: StateStore,
  ) {
    const { frames, members, massPairs, damping } = parts;
    const frameOf = (node: number): Frame => frames.get(node) as Frame;
    const count = members.reduce((total, { element }) => total + element.law.strainCount, 0);
    this.strains = new Float64Array(count);
    this.resisted = new Float64Array(count);
    this.committedResisted = store.allocate(count);
    if (damping.stiffness > 0)
      this.history = { rates: new RateHistory(store, count), committedRates: store.allocate(count) };
    const rates = this.history?.rates.rate ?? new Float64Array(count);

    // Each pair of nodes goes into the matrix of the first element that has both.
    const unassembled = new Map(
      Array.from(massPairs.values, (value, k) => [`${massPairs.first[k]} ${massPairs.second[k]}`, value]),
    );
    let end = 0;
    this.pieces = members.map(({ element, nodes }) => {
      const [start, n] = [end, nodes.length];
      end += element.law.strainCount;
      const mass = new Float64Array(n * n);
      nodes.forEach((first, a) =>
        nodes.forEach((second, b) => {
          const value = unassembled.get(`${first} ${second}`);
          if (value !== undefined) mass[a * n + b] = mass[b * n + a] = value;
          unassembled.delete(`${first} ${second}`);
        }),
      );
      const stencil = new Stencil(nodes.map(frameOf));
      const [strains, own, resisted, committed] = [this.strains, rates, this.resisted, this.committedResisted].map(
        (all) => all.subarray(start, end),
      );
      return { element, stencil, mass, strains, rates: own, resisted, committed };
    });
    this.stencils = this.pieces.map(({ stencil }) => stencil);

    const kept = new Map([...frames.values()].map((frame) => [frame, damping.mass > 0 ? store.allocate(3) : vec3()]));
    this.committedVelocities = kept;
    this.masses = Array.from(massPairs.values, (value, k) => {
      const [first, second] = [frameOf(massPairs.first[k]), frameOf(massPairs.second[k])];
      const before = [kept.get(first), kept.get(second)] as [Vec3, Vec3];
      // Every sum below takes a pair in both orders, and so a node with itself twice.
      return { first, second, before, value: first === second ? value / 2 : value };
    });
    this.totalMass = 2 * this.masses.reduce((total, { value }) => total + value, 0);
    this.committedCentre = store.allocate(3, this.centreOfMass());
    const largest = (sizeOf: (piece: Piece) => number): number =>
      this.pieces.reduce((most, piece) => Math.max(most, sizeOf(piece)), 0);
    const size = largest(({ stencil }) => stencil.size);
    this.work = {
      strains: new Float64Array(largest(({ strains }) => strains.length)),
      forces: new Float64Array(size),
      matrix: new Float64Array(size * size),
    };
  }

  private centreOfMass(): Vec3 {
    sum.fill(0);
    for (const { first, second, value } of this.masses) add(add(sum, first.position, value), second.position, value);
    return scale(sum, sum, 1 / (this.totalMass || 1));
  }

  updateMotion(): void {
    this.parts.updateFrame();
  }

  private measure(): Float64Array {
    for (const { element, strains } of this.pieces) element.measure(strains);
    return this.strains;
  }

  /** The rates of strain that the velocities give, for where there is no step to differentiate over. */
  private instantaneousRates(): Float64Array {
    const frames = [...this.parts.frames.values()];
    let fastest = 0;
    for (const { stencil } of this.pieces) {
      const [first, ...others] = stencil.frames;
      for (const { position, velocity, angularVelocity } of others) {
        const apart = Math.hypot(...add(copy(sum, position), first.position, -1));
        const relative = apart > 0 ? Math.hypot(...add(copy(sum, velocity), first.velocity, -1)) / apart : 0;
        fastest = Math.max(fastest, relative, Math.hypot(...angularVelocity));
      }
    }
    if (fastest === 0) return new Float64Array(this.strains.length);
    const duration = NUDGE / fastest;
    const poses = frames.map(({ position, quaternion }) => [position.slice(), quaternion.slice()]);
    const strainsAfter = (time: number): Float64Array => {
      frames.forEach(({ position, quaternion, velocity, angularVelocity }, k) => {
        add(copy(position, poses[k][0]), velocity, time);
        if (time === 0) quaternion.set(poses[k][1]);
        else
          compose(quaternion, turn(quaternion, identityQuaternion(), scale(sum, angularVelocity, time)), poses[k][1]);
      });
      return this.measure().slice();
    };
    const [after, before] = [duration, -duration, 0].map(strainsAfter);
    return after.map((value, k) => (value - before[k]) / (2 * duration));
  }

  addResidual(step: Step): void {
    const { damping, stiffnessScale } = this.parts;
    const { forces } = this.work;
    const instantaneous = this.history && step.kind === 'linear' ? this.instantaneousRates() : undefined;
    this.measure();
    this.history?.rates.update(this.strains, step, instantaneous);
    for (const { element, stencil, strains, rates, resisted } of this.pieces) {
      for (let i = 0; i < strains.length; i++) resisted[i] = strains[i] + damping.stiffness * rates[i];
      element.resist(resisted, forces);
      const width = element.law.dofsPerNode;
      for (let a = 0, at = 0; a < stencil.frames.length; a++, at += width) {
        const { force, moment } = stencil.frames[a];
        for (let k = 0; k < 3; k++) force[k] += stiffnessScale * forces[at + k];
        if (width === 6) for (let k = 0; k < 3; k++) moment[k] += stiffnessScale * forces[at + 3 + k];
      }
    }
    for (const { first, second, value } of this.masses) {
      for (let k = 0; k < 3; k++) {
        first.force[k] += value * (second.acceleration[k] - step.gravity[k] + damping.mass * second.velocity[k]);
        second.force[k] += value * (first.acceleration[k] - step.gravity[k] + damping.mass * first.velocity[k]);
      }
    }
  }

  addTangent(values: Float64Array, factors: TangentFactors): void {
    const { damping, stiffnessScale } = this.parts;
    const own = this.work.matrix;
    const material = stiffnessScale * (factors.stiffness + damping.stiffness * factors.damping);
    const inertia = factors.mass + damping.mass * factors.damping;
    for (const { element, stencil, mass, resisted, committed } of this.pieces) {
      element.resist(factors.isLagged ? committed : resisted, this.work.forces);
      element.tangent(own, material, stiffnessScale * factors.geometric);
      const { size } = stencil;
      const n = size / 6;
      const matrix = scratchMatrix(size);
      if (element.law.dofsPerNode === 6) for (let at = 0; at < matrix.length; at++) matrix[at] = own[at];
      else
        for (let i = 0, at = 0; i < 3 * n; i++)
          for (let j = 0; j < 3 * n; j++) matrix[(2 * i - (i % 3)) * size + 2 * j - (j % 3)] = own[at++];
      for (let a = 0; a < n; a++)
        for (let b = 0; b < n; b++)
          for (let k = 0; k < 3; k++) matrix[(6 * a + k) * size + 6 * b + k] += inertia * mass[a * n + b];
      stencil.addMatrix(values, matrix);
    }
  }

  commit(step: Step): void {
    const { ledger, stiffnessScale, damping } = this.parts;
    for (const { element, strains } of this.pieces)
      ledger[STRAIN] += (stiffnessScale * element.law.work(strains, strains)) / 2;
    for (const { first, second, value, before } of this.masses) {
      ledger[KINETIC] += value * dot(first.velocity, second.velocity);
      add(add(step.momentum, first.velocity, value), second.velocity, value);
      addCross(step.angularMomentum, first.position, second.velocity, value);
      addCross(step.angularMomentum, second.position, first.velocity, value);
      if (damping.mass === 0) continue;
      const product = dot(add(copy(sum, first.velocity), before[0]), add(copy(mean, second.velocity), before[1]));
      ledger[LOSS] += (step.duration * damping.mass * value * product) / 2;
    }
    if (damping.mass > 0) for (const [{ velocity }, kept] of this.committedVelocities) copy(kept, velocity);
    commitMass(step, ledger, this.totalMass, this.centreOfMass(), this.committedCentre);
    this.commitDamping(step);
    this.committedResisted.set(this.resisted);
  }

  /** Fedem Theory Guide, (9.11). */
  private commitDamping(step: Step): void {
    if (!this.history) return;
    const { ledger, stiffnessScale, damping } = this.parts;
    const { rates: history, committedRates } = this.history;
    const { strains: meanRates, matrix: change } = this.work;
    let at = 0;
    for (const { element, strains, rates } of this.pieces) {
      for (let i = 0; i < strains.length; i++, at++) {
        meanRates[i] = (rates[i] + committedRates[at]) / 2;
        change[i] = strains[i] - history.committed[at];
      }
      ledger[LOSS] += stiffnessScale * damping.stiffness * element.law.work(meanRates, change);
    }
    committedRates.set(history.rate);
    history.commit(this.strains, step);
  }
}
