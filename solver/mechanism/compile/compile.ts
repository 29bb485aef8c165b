import type { Problem } from '../../base/errors';
import { createSignals } from '../../control/signals';
import type { PartMesh } from '../../fe/nonlinear/structure';
import type { Table } from '../../formats/table';
import { vec3 } from '../../linalg/vector3';
import { METRES_PER } from '../../model/dimensions';
import type { Project } from '../../model/project';
import { toGlobalPoint } from '../../model/pose';
import type { TermMap } from '../../reduction/recovery';
import type { Superelement } from '../../reduction/superelement';
import { addSystemOutputs, SensorReader } from '../recording';
import { System } from '../system';
import { addBeams, addParts } from './bodies';
import { Builder } from './builder';
import { addForces } from './forces';
import { isSpringCam, JointFreedoms } from './freedoms';
import { addGauges } from './gauges';
import { addChainJoint } from './joints';
import { dropRedundantConditions } from './redundancy';
import { addSpringCam } from './spring-cam';
import { TreeBuilder } from './tree';
import { addTriads } from './triads';

/** What a project refers to, read and reduced. */
export interface RunInputs {
  /** By part. An FE part's points are in the order of its attachments. A full nonlinear part has its mesh. */
  superelements: ReadonlyMap<string, Superelement | PartMesh>;
  /** By function. */
  tables: Map<string, Table>;
  /** By strain gauge: its stored fields, from the deformation of its part. */
  gauges?: ReadonlyMap<string, TermMap>;
}

/** The diagonal of the box round the triads and centres of mass, or a metre if that is a point. */
function modelSize({ triads, parts, units }: Project): number {
  const centres = parts.flatMap((part) =>
    part.kind === 'generic' ? [toGlobalPoint(part, part.centreOfMass ?? [0, 0, 0])] : [],
  );
  const points = [...triads.map(({ position }) => position), ...centres];
  const extent = (axis: number): number =>
    points.reduce((most, point) => Math.max(most, point[axis]), -Infinity) -
    points.reduce((least, point) => Math.min(least, point[axis]), Infinity);
  const diagonal = points.length ? Math.hypot(extent(0), extent(1), extent(2)) : 0;
  const metre = 1 / METRES_PER[units.length];
  return diagonal > 1e-6 * metre ? diagonal : metre;
}

/** Turns a checked project into flat arrays and a fixed sparsity pattern, at rest as it was modelled. */
export function compileSystem(project: Project, inputs: RunInputs): { system: System; problems: Problem[] } {
  const sensors: SensorReader[] = [];
  const signals = createSignals(project, {
    tables: inputs.tables,
    measure: (quantity) => {
      const sensor = new SensorReader(quantity);
      sensors.push(sensor);
      return () => sensor.read();
    },
  });
  const system = new System(
    signals,
    modelSize(project),
    vec3(project.gravity),
    signals.signal(project.gravityScale, 1),
  );
  system.hasFeedback = signals.dependsOnState(project.gravityScale);
  const builder = new Builder(project, inputs.superelements, system);

  const triadNodes = addTriads(builder);
  addBeams(builder);
  const parts = addParts(builder);
  const freedoms = new JointFreedoms(builder);
  const joints = project.joints
    .filter((joint) => !isSpringCam(joint))
    .map((joint) => addChainJoint(builder, joint, freedoms));
  const connections = [...parts.connections, ...joints.map(({ connection }) => connection)];
  new TreeBuilder(
    builder,
    [...parts.nodes, ...triadNodes],
    connections,
    joints.flatMap(({ slider }) => slider ?? []),
  ).build();
  for (const joint of project.joints) if (joint.kind === 'cam' && joint.contact) addSpringCam(builder, joint);
  addForces(builder);

  system.coordinates.allocate();
  for (const finish of builder.whenAllocated) finish();
  system.connect();
  system.updateMotion();
  dropRedundantConditions(builder);
  addSystemOutputs(project, system);
  addGauges(project, system, inputs.gauges);
  for (const sensor of sensors) sensor.bind(project, system);
  return { system, problems: builder.problems };
}
