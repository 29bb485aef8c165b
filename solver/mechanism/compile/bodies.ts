import type { Vector3 } from '../../base/geometry';
import { capitalised } from '../../base/words';
import { fromMatrix } from '../../linalg/rotation';
import { add, length, subtract, transform, vec3 } from '../../linalg/vector3';
import type { Beam, FePart, GenericPart } from '../../model/bodies';
import type { Superelement } from '../../reduction/superelement';
import { beamAxes, beamProperties, beamSuperelement } from '../bodies/beam-model';
import { rayleighFactors } from '../bodies/damping';
import { ElasticModel } from '../bodies/elastic-model';
import type { BodyParts, FlexibleBody } from '../bodies/flexible-body';
import { inertiaMatrix, sprungSuperelement } from '../bodies/generic-model';
import { offsetPoints } from '../bodies/offset-points';
import { PolynomialForces } from '../bodies/polynomial-forces';
import { rangeCheck } from '../bodies/range';
import { RigidMass } from '../bodies/rigid-mass';
import { composePoses, identityPose, relativePose, type Frame, type Pose } from '../core/frame';
import { addFlexibleBalance, addRigidBalance } from './balance';
import { known, loadCaseOf, ownerOf, poseOf, type Builder, type Owner } from './builder';
import { addMeshPart } from './mesh-part';
import { Connection, type Node } from './tree';

/** What the parts add to the tree of frames. */
export interface PartTree {
  nodes: Node[];
  connections: Connection[];
}

/** Above that of a triad: the centre of a free part moves most simply. */
const CENTRE_RANK = 2;

function scaled(
  part: Superelement,
  { massScale = 1, stiffnessScale = 1 }: Pick<Beam, 'massScale' | 'stiffnessScale'>,
): Superelement {
  const times = (values: Float64Array, factor: number): Float64Array =>
    factor === 1 ? values : values.map((value) => factor * value);
  return {
    ...part,
    stiffness: times(part.stiffness, stiffnessScale),
    mass: times(part.mass, massScale),
    inertiaInvariants: times(part.inertiaInvariants, massScale),
    nonlinear: part.nonlinear && {
      ...part.nonlinear,
      coupling: times(part.nonlinear.coupling, stiffnessScale),
      quartic: times(part.nonlinear.quartic, stiffnessScale),
      distortion: times(part.nonlinear.distortion, stiffnessScale),
    },
  };
}

function addFlexibleBody(builder: Builder, owner: Owner, parts: Omit<BodyParts, 'ledger'>): FlexibleBody {
  const { system } = builder;
  const outputs = system.outputsOf(owner.id);
  const body = system.flexibleBodies.add({ ...parts, ledger: outputs.ledger });
  outputs.refreshers.push(system.flexibleBodies.refresh);
  system.stencils.push(body.stencil);
  builder.carriers.set(owner.id, { pose: body.motion.frame, mover: parts.triads[0] });
  for (const triad of parts.triads) builder.addBodyLoad(triad);
  addFlexibleBalance(builder, owner.id, body);
  return body;
}

export function addBeams(builder: Builder): void {
  const { project, system } = builder;
  const sections = new Map(project.sections.map((section) => [section.id, section]));
  const materials = new Map(project.materials.map((material) => [material.id, material]));
  const models = new Map<string, ElasticModel>();
  for (const beam of project.beams) {
    const owner = ownerOf('beam', beam);
    const triads = [builder.triad(beam.start), builder.triad(beam.end)];
    const along = subtract(vec3(), triads[1].position, triads[0].position);
    // Lengths that differ by round-off alone share their matrices.
    const span = Number(length(along).toPrecision(14));
    const { section, massScale, stiffnessScale, damping, frame: fit = 'triangle' } = beam;
    const key = JSON.stringify([section, span, massScale, stiffnessScale, damping, fit]);
    let model = models.get(key);
    if (!model) {
      const properties = beamProperties(known(sections, section), (id) => known(materials, id));
      model = new ElasticModel(scaled(beamSuperelement(properties, span), beam), { fit, damping, name: owner.name });
      models.set(key, model);
    }
    const orientation = fromMatrix(beamAxes([...along] as Vector3, beam.zDirection));
    const body = addFlexibleBody(builder, owner, { model, triads, orientation, firstMode: 0, loadCases: [] });

    const outputs = system.outputsOf(beam.id);
    outputs.vector('startForce', body.startLoad);
    outputs.vector('startMoment', body.startLoad, 3);
    outputs.vector('endForce', body.residual, 6);
    outputs.vector('endMoment', body.residual, 9);
  }
}

/** Reports the pose of a part's own axes, which `carrier` holds as it was modelled. */
function addPoseOutputs(builder: Builder, id: string, carrier: Frame, pose: Pose): void {
  const outputs = builder.system.outputsOf(id);
  const origin = relativePose(carrier, pose).position;
  const position = vec3();
  outputs.refreshers.push(() => add(transform(position, carrier.rotation, origin), carrier.position));
  outputs.vector('position', position);
  outputs.vector('quaternion', carrier.quaternion, 1);
}

function addFlexibleOutputs(builder: Builder, id: string, body: FlexibleBody, pose: Pose): void {
  const outputs = builder.system.outputsOf(id);
  addPoseOutputs(builder, id, body.motion.frame, pose);
  outputs.vector('centreOfMass', body.balance);
  outputs.rates(body.motion.frame);
}

/** Returns the coordinate of the first. */
function addModes(builder: Builder, owner: Owner, part: Superelement): number {
  const { system } = builder;
  const { size, modeCount, mass } = part;
  let translationMass = 0;
  for (let i = 0; i < size - modeCount; i += 6)
    for (let j = 0; j < size - modeCount; j += 6) translationMass += mass[i * size + j];
  const first = system.coordinates.count;
  for (let mode = 0; mode < modeCount; mode++) {
    // The weight of the mean displacement that a unit of the mode makes.
    const weight = Math.sqrt(mass[(size - modeCount + mode) * (size + 1)] / translationMass) / system.size || 1;
    const label = `Mode ${mode + 1} of ${owner.name}`;
    system.coordinates.add({ label, object: owner.id, type: 'mode', weight, support: 'free' });
  }
  return first;
}

/** Warns, once, when a part leaves the range in which its kind of deformation is right. */
function watchRange({ system }: Builder, owner: Owner, part: Superelement, body: FlexibleBody): void {
  const check = rangeCheck(part, body, system.coordinates);
  const switchTo = body.nonlinear ? 'fullNonlinear' : 'nonlinearReduced';
  let fault: string | undefined;
  system.watchers.push(() => {
    if (fault || !(fault = check())) return;
    const message = `${capitalised(owner.name)} ${fault}`;
    system.step.report({ severity: 'warning', object: owner.id, message, switchTo });
  });
}

function addFePart(builder: Builder, part: FePart, reduced: Superelement): void {
  const owner = ownerOf('part', part);
  const pose = poseOf(part);
  const triads = part.attachments.map(({ triad }) => builder.triad(triad));
  // A triad may be a little off its node; that must not strain the part.
  const points = Float64Array.from(triads.flatMap((triad) => [...relativePose(pose, triad).position]));
  const superelement = scaled(offsetPoints(reduced, points), part);
  const model = new ElasticModel(superelement, {
    fit: part.frame ?? 'triangle',
    damping: part.damping,
    name: owner.name,
  });
  const firstMode = addModes(builder, owner, superelement);
  const loadCases = (part.loadCases ?? []).map(({ id, scale }) => ({
    forces: loadCaseOf(superelement.loadCases, id, owner),
    scale: builder.drive(scale),
  }));
  const damping = rayleighFactors(part.damping, owner.name).stiffness;
  const nonlinear =
    superelement.nonlinear &&
    new PolynomialForces(superelement.nonlinear, superelement.stiffness, damping, builder.system);
  const body = addFlexibleBody(builder, owner, {
    model,
    triads,
    orientation: pose.quaternion,
    firstMode,
    loadCases,
    nonlinear,
  });
  watchRange(builder, owner, superelement, body);
  triads.forEach((triad, j) => superelement.hasRotation[j] || builder.pinned.add(triad));

  addFlexibleOutputs(builder, part.id, body, pose);
  const outputs = builder.system.outputsOf(part.id);
  const { deformation } = body.motion;
  const coordinates = nonlinear ? new Float64Array(nonlinear.storedCount) : deformation;
  if (nonlinear) outputs.refreshers.push(() => nonlinear.store(coordinates, deformation));
  for (let i = 0; i < coordinates.length; i++) {
    outputs.extraFields.push(`coordinate.${i}`);
    outputs.scalar(`coordinate.${i}`, coordinates, i);
  }
}

function addRigidPart(builder: Builder, part: GenericPart, owner: Owner, centre: Frame, tree: PartTree): void {
  const { system } = builder;
  const outputs = system.outputsOf(part.id);
  const damping = rayleighFactors(part.damping, owner.name).mass;
  const body = new RigidMass(centre, part.mass, inertiaMatrix(part.inertia), damping, outputs.ledger, system.store);
  system.bodies.push(body);
  system.stencils.push(body.stencil);
  builder.carriers.set(part.id, { pose: centre, mover: centre });
  const [onTriad, aboutTriad] = [vec3(), vec3()];
  const triads = part.triads.map((id) => builder.triad(id));
  for (const triad of triads) {
    const motions = [{ type: 'offset', pose: relativePose(centre, triad) }] as const;
    const connection = new Connection(owner, centre, triad, motions, triad.quaternion.slice(), true);
    tree.connections.push(connection);
    builder.addBodyLoad(triad, (force, moment) => {
      connection.load(onTriad, aboutTriad, triad.position);
      add(force, onTriad, -1);
      add(moment, aboutTriad, -1);
    });
  }
  addRigidBalance(builder, part.id, { centre, triads, mass: part.mass, inertia: inertiaMatrix(part.inertia), damping });
}

function addGenericPart(builder: Builder, part: GenericPart, tree: PartTree): void {
  const { system } = builder;
  const owner = ownerOf('part', part);
  const pose = poseOf(part);
  const centre = system.addFrame(composePoses(pose, { ...identityPose(), position: vec3(part.centreOfMass) }));
  tree.nodes.push({ frame: centre, owner, rank: CENTRE_RANK });
  if (part.flexibility && part.triads.length) {
    const triads = [...part.triads.map((id) => builder.triad(id)), centre];
    const superelement = sprungSuperelement(
      part,
      part.flexibility,
      triads.map((triad) => relativePose(pose, triad).position),
    );
    const model = new ElasticModel(superelement, { fit: 'lastPoint', damping: part.damping, name: owner.name });
    addFlexibleBody(builder, owner, { model, triads, orientation: pose.quaternion, firstMode: 0, loadCases: [] });
  } else addRigidPart(builder, part, owner, centre, tree);
  addPoseOutputs(builder, part.id, centre, pose);
  system.outputsOf(part.id).vector('centreOfMass', centre.position);
  system.outputsOf(part.id).rates(centre);
}

export function addParts(builder: Builder): PartTree {
  const tree: PartTree = { nodes: [], connections: [] };
  for (const part of builder.project.parts) {
    if (part.kind !== 'fe') {
      addGenericPart(builder, part, tree);
      continue;
    }
    const source = known(builder.superelements, part.id);
    if ('mesh' in source) addMeshPart(builder, part, source, tree);
    else addFePart(builder, part, source);
  }
  return tree;
}
