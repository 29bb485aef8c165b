import { aboutAxis, compose, identityRotation, identityQuaternion, toMatrix } from '../../linalg/rotation';
import { add, invert3, transform, vec3, type Vec3 } from '../../linalg/vector3';
import { DOF_NAMES, isRotation, type DofName } from '../../model/dofs';
import { JOINT_MOTIONS, jointDof, jointDofNames, type Joint } from '../../model/joints';
import type { Spin } from '../core/coordinates';
import { composePoses, identityPose, relativePose, type Pose } from '../core/frame';
import { AngleTracker } from '../forces/angle-tracker';
import { EulerAngles, ROTATION_VECTOR, type Angles } from '../forces/angles';
import { Connector } from '../forces/connector';
import { equivalentLoad } from '../forces/friction';
import { FreedomMeasure } from '../forces/joint-measure';
import type { Motion } from '../links/chain';
import { ownerOf, type Builder, type Owner } from './builder';
import type { JointFreedoms } from './freedoms';
import { addLoadOutputs } from './joint-loads';
import { seatOf, type Seat } from './joint-seats';
import { addDofLaws, type DofSetup } from './laws';
import { Connection, type Slider } from './tree';

const ROTATIONS = DOF_NAMES.slice(3);

function axisOf(dof: DofName): number {
  return DOF_NAMES.indexOf(dof) % 3;
}

function rotationOrder(joint: Joint): DofName[] | undefined {
  if (!('angles' in joint) || !joint.angles || joint.angles === 'vector') return undefined;
  return [...joint.angles.toLowerCase()].map((axis) => `r${axis}` as DofName);
}

/** The joint's elementary motions, in order. That along a track is the seat's. */
function motionNames(joint: Joint): DofName[] {
  const present = jointDofNames(joint);
  const names = JOINT_MOTIONS[joint.kind].filter(
    (dof: DofName) => present.includes(dof) && !('track' in joint && dof === 'tz'),
  );
  const order = rotationOrder(joint);
  return order ? [...names.filter((dof) => !isRotation(dof)), ...order] : names;
}

/** The pose that a motion makes as modelled. */
function modelledPose(motion: Motion): Pose {
  if (motion.type === 'offset') return motion.pose;
  const pose = identityPose();
  if (motion.type === 'sphere') pose.quaternion.set(motion.spin.current);
  else if (motion.type === 'slide') pose.position[motion.axis] = motion.freedom.offset;
  else aboutAxis(pose.quaternion, motion.axis, motion.freedom.offset);
  return pose;
}

function isIdentity({ position, quaternion }: Pose): boolean {
  return position.every((value) => value === 0) && quaternion.subarray(1).every((value) => value === 0);
}

function coupledDofs(joint: Joint): DofName[][] {
  const groups = [
    ['t', 'coupledTranslations' in joint ? joint.coupledTranslations : undefined],
    ['r', 'coupledRotations' in joint ? joint.coupledRotations : undefined],
  ];
  return groups.flatMap(([type, axes]) => (axes ? [[...axes].map((axis) => `${type}${axis}` as DofName)] : []));
}

/** Builds a joint whose DOFs are freedoms. */
class ChainJoint {
  private readonly owner: Owner;
  private readonly seat: Seat;
  private readonly names: DofName[];
  private readonly angles: Angles;
  private spin?: Spin;

  constructor(
    private readonly builder: Builder,
    private readonly joint: Joint,
    private readonly freedoms: JointFreedoms,
  ) {
    this.owner = ownerOf('joint', joint);
    this.seat = seatOf(builder, joint, freedoms, this.owner);
    this.names = jointDofNames(joint);
    const order = rotationOrder(joint);
    this.angles = order ? new EulerAngles(order.map(axisOf)) : ROTATION_VECTOR;
    for (const name of this.names)
      freedoms.of(joint, name).offset = this.seat.modelled[name] ?? jointDof(joint, name).initial ?? 0;
  }

  private get modelledAngles(): Vec3 {
    return vec3(ROTATIONS.map((name) => this.freedoms.of(this.joint, name).offset));
  }

  private motions(): Motion[] {
    const { joint, freedoms } = this;
    const single = (name: DofName): Motion => ({
      type: isRotation(name) ? 'turn' : 'slide',
      axis: axisOf(name),
      freedom: freedoms.of(joint, name),
      sign: 1,
    });
    if (!freedoms.turnsFreely(joint)) return motionNames(joint).map(single);
    const turns = ROTATIONS.map((name) => freedoms.of(joint, name));
    this.spin = this.builder.system.coordinates.addSpin(
      turns[0].coordinate,
      this.angles.toQuaternion(this.modelledAngles),
    );
    const slides = motionNames(joint).filter((name) => !isRotation(name));
    return [...slides.map(single), { type: 'sphere', spin: this.spin, freedoms: turns, sign: 1 }];
  }

  build(): { connection: Connection; slider?: Slider } {
    const { builder, joint, owner, seat } = this;
    const follower = builder.triad(joint.follower);
    const motions = this.motions();
    const onBase = relativePose(seat.base, seat.axes);
    const farSide = motions.map(modelledPose).reduce(composePoses, seat.axes);
    const offset = (pose: Pose): Motion[] => (isIdentity(pose) ? [] : [{ type: 'offset', pose }]);
    const chain = [...offset(onBase), ...motions, ...offset(relativePose(farSide, follower))];
    const connection = new Connection(owner, seat.base, follower, chain, farSide.quaternion.slice());

    const centreOnFollower = relativePose(follower, farSide).position;
    const [centre, turned, axes] = [vec3(), identityQuaternion(), identityRotation()];
    const jointLoad = addLoadOutputs(builder, owner, (force, moment) => {
      connection.load(force, moment, add(transform(centre, follower.rotation, centreOnFollower), follower.position));
      return toMatrix(axes, compose(turned, seat.base.quaternion, onBase.quaternion));
    });
    if (this.names.length) this.addConnector(jointLoad);
    return { connection, slider: seat.slider };
  }

  private addConnector(jointLoad: () => Float64Array): void {
    const { builder, joint, names, spin } = this;
    const { system } = builder;
    const freedoms = names.map((name) => this.freedoms.of(joint, name));
    const dofs = names.map((name, index): DofSetup => {
      const settings = jointDof(joint, name);
      const { friction } = settings;
      const normalLoad =
        friction &&
        ((): number => (joint.kind === 'cam' ? jointLoad()[0] : equivalentLoad(name, friction, jointLoad())));
      return {
        name,
        settings,
        variable: builder.variable(isRotation(name)),
        modelled: freedoms[index].offset,
        normalLoad,
      };
    });
    const angles = spin && this.trackAngles(spin, dofs.slice(-3));
    const identity = Float64Array.from({ length: names.length ** 2 }, (_, at) => +(at % (names.length + 1) === 0));
    const measure = new FreedomMeasure(
      dofs.map(({ variable }) => variable),
      freedoms,
      identity,
      system.coordinates,
      spin && angles && { spin, angles },
    );
    const connector = new Connector(measure);
    addDofLaws(builder, this.owner, connector, dofs, coupledDofs(joint));
    system.forces.push(connector);
    system.stencils.push(measure.stencil);
  }

  /** With nothing elastic on a rotation vector, laws act on the angular velocity, which no orientation makes singular. */
  private trackAngles(spin: Spin, dofs: DofSetup[]): AngleTracker {
    const { builder } = this;
    const actsOnAngles =
      this.angles !== ROTATION_VECTOR || dofs.some(({ settings }) => settings.spring || settings.stops);
    for (const dof of dofs) {
      dof.shown = actsOnAngles ? dof.variable : builder.variable(true);
      dof.shown.position = dof.modelled;
      dof.shown.commit();
    }
    const { givenRates } = builder.system;
    if (actsOnAngles && dofs.some(({ settings }) => settings.initialVelocity)) {
      const toRates = new Float64Array(9);
      this.angles.rateMatrix(toRates, this.modelledAngles);
      const rates = vec3(dofs.map(({ settings }) => settings.initialVelocity ?? 0));
      transform(rates, invert3(new Float64Array(9), toRates), rates).forEach((rate, k) =>
        givenRates.set(spin.first + k, rate),
      );
    }
    return new AngleTracker(
      this.angles,
      dofs.map(({ shown, variable }) => shown ?? variable),
    );
  }
}

export function addChainJoint(
  builder: Builder,
  joint: Joint,
  freedoms: JointFreedoms,
): { connection: Connection; slider?: Slider } {
  return new ChainJoint(builder, joint, freedoms).build();
}
