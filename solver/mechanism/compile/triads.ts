import { column, load, vec3 } from '../../linalg/vector3';
import type { Triad } from '../../model/bodies';
import { DOF_NAMES, isRotation, type TriadDof } from '../../model/dofs';
import { inertiaMatrix } from '../bodies/generic-model';
import { RigidMass } from '../bodies/rigid-mass';
import type { Frame } from '../core/frame';
import { Stencil } from '../core/stencil';
import { AppliedLoad } from '../forces/applied-load';
import { isConstrained, ownerOf, poseOf, type Builder } from './builder';
import { lineOn } from './forces';
import type { Node } from './tree';
import { identityRotation } from '../../linalg/rotation';

const ALL_FIXED: Record<string, TriadDof> = Object.fromEntries(DOF_NAMES.map((name) => [name, { support: 'fixed' }]));

function addMass(builder: Builder, { id, mass, inertia }: Triad, frame: Frame): void {
  if (!mass && !inertia) return;
  const { system } = builder;
  const body = new RigidMass(frame, mass ?? 0, inertiaMatrix(inertia), 0, system.outputsOf(id).ledger, system.store);
  system.bodies.push(body);
  system.stencils.push(body.stencil);
}

function addDofLoads(builder: Builder, triad: Triad, frame: Frame, axes = identityRotation()): void {
  const { system, ground } = builder;
  const outputs = system.outputsOf(triad.id);
  DOF_NAMES.forEach((name, index) => {
    const dof = triad.dofs?.[name];
    if (dof?.load === undefined) return;
    const line = lineOn({ pose: ground, mover: ground }, column(vec3(), axes, index % 3));
    const applied = new AppliedLoad(
      frame,
      isRotation(name),
      builder.load(dof.load, dof.excites),
      line,
      outputs.ledger,
      system.store,
    );
    system.forces.push(applied);
    outputs.computed(`${name}.load`, () => applied.value);
  });
}

function addOutputs(builder: Builder, { id }: Triad, frame: Frame): void {
  const outputs = builder.system.outputsOf(id);
  outputs.pose(frame);
  outputs.rates(frame);
  outputs.vector('force', frame.elasticLoad);
  outputs.vector('moment', frame.elasticLoad, 3);
  builder.whenAllocated.push(() => {
    const bodyLoads = builder.bodyLoads.get(frame)?.filter((addLoad) => addLoad !== undefined);
    if (!bodyLoads?.length) return;
    const [force, moment] = [vec3(), vec3()];
    outputs.vector('force', force);
    outputs.vector('moment', moment);
    outputs.refreshers.push(() => {
      load(force, frame.elasticLoad, 0);
      load(moment, frame.elasticLoad, 3);
      for (const addLoad of bodyLoads) addLoad(force, moment);
    });
  });
}

function addGivenVelocities(builder: Builder, triad: Triad, frame: Frame): void {
  const { system } = builder;
  [triad.velocity, triad.angularVelocity].forEach((value, index) => {
    if (!value) return;
    const stencil = new Stencil([frame]);
    system.stencils.push(stencil);
    system.givenVelocities.push({ stencil, first: 3 * index, value: vec3(value), owner: ownerOf('triad', triad) });
  });
}

export function addTriads(builder: Builder): Node[] {
  const followers = new Set(builder.project.joints.map(({ follower }) => follower));
  return builder.project.triads.map((triad) => {
    const frame = builder.system.addFrame(poseOf(triad));
    const axes = triad.dofAxes === 'local' ? frame.rotation.slice() : undefined;
    builder.triads.set(triad.id, frame);
    builder.carriers.set(triad.id, { pose: frame, mover: frame });
    addMass(builder, triad, frame);
    addDofLoads(builder, triad, frame, axes);
    addGivenVelocities(builder, triad, frame);
    addOutputs(builder, triad, frame);
    const isSupported = Object.values(triad.dofs ?? {}).some((dof) => dof && isConstrained(dof));
    const dofs = triad.grounded ? ALL_FIXED : isSupported ? triad.dofs : undefined;
    return { frame, owner: ownerOf('triad', triad), dofs, axes, rank: followers.has(triad.id) ? 0 : 1 };
  });
}
