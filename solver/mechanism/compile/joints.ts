import { InputError } from '../../base/errors';
import { aboutAxis, compose, fromMatrix, identityMatrix, identityQuaternion, toMatrix } from '../../linalg/rotation';
import {
  add,
  column,
  invert3,
  length,
  load,
  store,
  subtract,
  transform,
  transformBack,
  vec3,
  type Vec3,
} from '../../linalg/vector3';
import { DOF_NAMES, dofLabel, isRotation, type DofName } from '../../model/dofs';
import { JOINT_MOTIONS, jointDof, jointDofNames, type Joint, type TrackJoint } from '../../model/joints';
import { orientationMatrix } from '../../model/pose';
import { beamAxes } from '../bodies/beam-model';
import type { Spin } from '../core/coordinates';
import { composePoses, identityPose, relativePose, type Frame, type Pose } from '../core/frame';
import { AngleTracker } from '../forces/angle-tracker';
import { EulerAngles, ROTATION_VECTOR, type Angles } from '../forces/angles';
import { CamMeasure, SLIP } from '../forces/cam-measure';
import { Connector } from '../forces/connector';
import { equivalentLoad } from '../forces/friction';
import { FreedomMeasure } from '../forces/joint-measure';
import { shiftMoment, type Motion } from '../links/chain';
import { Track } from '../links/track';
import { TrackLink } from '../links/track-link';
import { TrackPoint } from '../links/track-point';
import { isConstrained, ownerOf, poseOf, type Builder, type Owner } from './builder';
import type { JointFreedoms } from './freedoms';
import { addDofLaws, type DofSetup } from './laws';
import { Connection, type Slider } from './tree';

const ROTATIONS = DOF_NAMES.slice(3);

/** Where a joint starts: the frame that carries its axes, those axes as modelled, and the DOFs' values there. */
interface Seat {
  base: Frame;
  axes: Pose;
  modelled: Partial<Record<DofName, number>>;
  slider?: Slider;
}

function axisOf(dof: DofName): number {
  return DOF_NAMES.indexOf(dof) % 3;
}

function trackOf(builder: Builder, joint: TrackJoint, owner: Owner): Track {
  const triads = joint.track.map((id) => builder.triad(id));
  if (joint.kind === 'cam') return new Track(triads, joint.closed ?? false, owner.name);
  const along = [...subtract(vec3(), triads[triads.length - 1].position, triads[0].position)] as [
    number,
    number,
    number,
  ];
  const axes = orientationMatrix(joint.orientation ?? { z: along });
  return new Track(triads, false, owner.name, column(vec3(), axes, 0));
}

function watchOverrun(builder: Builder, link: TrackLink, track: Track, owner: Owner): void {
  const { step, watchers } = builder.system;
  watchers.push(() => {
    if (link.overrun <= 1e-3 * track.length) return;
    const message = `The follower of ${owner.name} runs past an end of its track, and is guided as if the track went on. Lengthen the track.`;
    step.report({ severity: 'warning', object: owner.id, message });
  });
}

function seatOnTrack(builder: Builder, joint: TrackJoint, freedoms: JointFreedoms, owner: Owner): Seat {
  const { system } = builder;
  const track = trackOf(builder, joint, owner);
  const frame = system.addFrame();
  const point = new TrackPoint(frame);
  const { position } = builder.triad(joint.follower);
  const near = point.nearest(track, position);
  const segment = track.segments[track.indexAt(near)];
  const tz = segment.start + point.project(segment, position, near - segment.start);
  const [tx, ty] = relativePose(frame, builder.triad(joint.follower)).position;
  const place = (): void => {
    const link = new TrackLink(frame, track, freedoms.of(joint, 'tz'), system.coordinates);
    system.links.push(link);
    system.stencils.push(...link.stencils);
    watchOverrun(builder, link, track, owner);
  };
  return { base: frame, axes: frame, modelled: { tx, ty, tz }, slider: { frame, needs: track.triads, place } };
}

function seatOf(builder: Builder, joint: Joint, freedoms: JointFreedoms, owner: Owner): Seat {
  if ('track' in joint) return seatOnTrack(builder, joint, freedoms, owner);
  const base = builder.triad(joint.base);
  const follower = builder.triad(joint.follower);
  if (joint.kind !== 'axial') {
    const { quaternion } = poseOf(joint);
    return { base, axes: { position: vec3(joint.position ?? follower.position), quaternion }, modelled: {} };
  }
  const line = subtract(vec3(), follower.position, base.position);
  const quaternion = fromMatrix(beamAxes([line[0], line[1], line[2]]));
  return { base, axes: { position: base.position, quaternion }, modelled: { tx: length(line) } };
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

/** Reports a joint's load, which `find` gives in global axes, in the joint's axes. Returns the function that does it. */
function addLoadOutputs(
  builder: Builder,
  owner: Owner,
  find: (force: Vec3, moment: Vec3) => Float64Array,
): () => Float64Array {
  const outputs = builder.system.outputsOf(owner.id);
  const [force, moment, local] = [vec3(), vec3(), new Float64Array(6)];
  const refresh = (): Float64Array => {
    const axes = find(force, moment);
    store(local, 0, transformBack(force, axes, force));
    store(local, 3, transformBack(moment, axes, moment));
    return local;
  };
  outputs.refreshers.push(refresh);
  outputs.vector('force', local);
  outputs.vector('moment', local, 3);
  return refresh;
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
    const [centre, turned, axes] = [vec3(), identityQuaternion(), identityMatrix()];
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

export function addSpringCam(builder: Builder, joint: Extract<Joint, { kind: 'cam' }>): void {
  const { system } = builder;
  const owner = ownerOf('joint', joint);
  const held = DOF_NAMES.find((name) => isConstrained(jointDof(joint, name)));
  if (held) {
    const message = `${dofLabel(held)} of ${owner.name} is held or driven, but a spring-based cam has only springs. Give it a stiff spring, or remove "contact".`;
    throw new InputError(message, { object: owner.id });
  }
  const follower = builder.triad(joint.follower);
  const variables = [...DOF_NAMES, 'tz' as const].map((name) => builder.variable(isRotation(name)));
  const measure = new CamMeasure(
    variables,
    trackOf(builder, joint, owner),
    follower,
    joint.contact ?? {},
    system.store,
  );
  measure.update(system.step);
  const connector = new Connector(measure);

  const dofs = DOF_NAMES.map((name, index): DofSetup => {
    const variable = variables[index];
    return {
      name,
      settings: jointDof(joint, name),
      variable,
      modelled: variable.position,
      slip: name === 'tz' ? variables[SLIP] : variable,
    };
  });
  addDofLaws(builder, owner, connector, dofs);
  addLoadOutputs(builder, owner, (force, moment) => {
    add(force.fill(0), load(moment, connector.forces, 0), -1);
    for (let k = 0; k < 3; k++) moment[k] = -connector.forces[3 + k];
    shiftMoment(moment, force, follower.position, measure.frame.position);
    return measure.frame.rotation;
  });
  system.forces.push(connector);
  system.stencils.push(...measure.stencils);
}
