import { ElementInAxes, FloatingElement } from '../../fe/nonlinear/finite-element';
import { attachedStructure, type PartMesh, type Structure } from '../../fe/nonlinear/structure';
import { add, length, load, transform, vec3, type Vec3 } from '../../linalg/vector3';
import type { FePart } from '../../model/bodies';
import { rayleighFactors } from '../bodies/damping';
import { MeshBody } from '../bodies/mesh-body';
import { MeshFrame } from '../bodies/mesh-frame';
import { RigidMass } from '../bodies/rigid-mass';
import { Drive } from '../core/element';
import { composePoses, Frame, identityPose, relativePose, type Pose } from '../core/frame';
import { AppliedLoad } from '../forces/applied-load';
import { known, loadCaseOf, ownerOf, poseOf, type Builder, type Owner } from './builder';
import { lineOn } from './forces';
import { addMeshBalance, type MassEntry, type MeshBalance } from './mesh-balance';
import { Connection, type Node } from './tree';

/** Below that of any triad, so that triads carry their nodes. */
const NODE_RANK = -1;
const NO_ROTATIONS = { rx: { support: 'fixed' }, ry: { support: 'fixed' }, rz: { support: 'fixed' } } as const;

/** Adds a full nonlinear part: a frame for each node, tied to its triads as a rigid part's are. */
class MeshPartBuilder {
  private readonly owner: Owner;
  private readonly pose: Pose;
  private readonly structure: Structure;
  private readonly coordinates: Float64Array;
  private readonly frames = new Map<number, Frame>();
  private readonly masses: MassEntry[] = [];
  private readonly loads: MeshBalance['loads'] = [];

  constructor(
    private readonly builder: Builder,
    private readonly part: FePart,
    private readonly source: PartMesh,
    private readonly tree: { nodes: Node[]; connections: Connection[] },
  ) {
    const { mesh, interfaceNodes } = source;
    this.owner = ownerOf('part', part);
    this.pose = poseOf(part);
    const options = {
      interfaceNodes,
      massMatrix: part.reduction?.massMatrix,
      formulation: part.nonlinear?.formulation,
    };
    const places = part.attachments.map(({ triad }) => relativePose(this.pose, builder.triad(triad)).position);
    const structure = (this.structure = attachedStructure(mesh, options, places));
    this.coordinates = structure.coordinates;
    builder.problems.push(...structure.notes.map((note) => ({ object: part.id, ...note })));
  }

  private frameAt(position: Vec3, dofs?: Node['dofs'], name = this.owner.name, rank = NODE_RANK): Frame {
    const frame = this.builder.system.addFrame(composePoses(this.pose, { ...identityPose(), position }));
    this.tree.nodes.push({ frame, owner: { id: this.owner.id, name }, dofs, rank });
    // A pin or a partial constraint may leave a rotation that nothing resists and nothing needs.
    this.builder.pinned.add(frame);
    return frame;
  }

  private tie(base: Frame, follower: Frame): Connection {
    const motions = [{ type: 'offset', pose: relativePose(base, follower) }] as const;
    const connection = new Connection(this.owner, base, follower, motions, follower.quaternion.slice(), true);
    this.tree.connections.push(connection);
    return connection;
  }

  private frameOf(node: number): Frame {
    let frame = this.frames.get(node);
    if (!frame) {
      const { mesh, interfaceNodes } = this.source;
      const turns = this.structure.turns[node] || interfaceNodes.includes(node);
      const name = `node ${mesh.nodeIds[node]} of ${this.owner.name}`;
      frame = this.frameAt(load(vec3(), this.coordinates, 3 * node), turns ? undefined : NO_ROTATIONS, name);
      this.frames.set(node, frame);
    }
    return frame;
  }

  private addTies(): void {
    const { builder, structure } = this;
    const [force, moment] = [vec3(), vec3()];
    this.part.attachments.forEach(({ triad: id }, j) => {
      const [triad, node] = [builder.triad(id), this.source.interfaceNodes[j]];
      const connection = this.tie(triad, this.frameOf(node));
      if (!structure.turns[node]) builder.pinned.add(triad);
      builder.addBodyLoad(triad, (totalForce, totalMoment) => {
        connection.load(force, moment, triad.position);
        add(totalForce, force);
        add(totalMoment, moment);
      });
    });
    for (const [reference, dependent] of structure.arms) this.tie(this.frameOf(reference), this.frameOf(dependent));
  }

  private addNodeMasses(damping: number): void {
    const { system } = this.builder;
    const { massScale = 1, id } = this.part;
    for (const [node, { mass, arm, inertia }] of this.structure.nodeMasses) {
      const turns = this.structure.turns[node];
      let frame = this.frameOf(node);
      if (turns && length(vec3(arm)) > 1e-12 * system.size) {
        const base = frame;
        frame = this.frameAt(
          add(vec3(arm), load(vec3(), this.coordinates, 3 * node)),
          undefined,
          undefined,
          NODE_RANK - 1,
        );
        this.tie(base, frame);
      }
      const own = inertia.map((value) => turns * massScale * value);
      const body = new RigidMass(frame, massScale * mass, own, damping, system.outputsOf(id).ledger, system.store);
      system.bodies.push(body);
      system.stencils.push(body.stencil);
      this.masses.push({ place: frame, mover: frame, mass: massScale * mass, inertia: own });
    }
  }

  private addLoadCases(): void {
    const { builder, part, structure } = this;
    const { system } = builder;
    const carrier = known(builder.carriers, part.id);
    for (const { id, scale } of part.loadCases ?? []) {
      const loads = loadCaseOf(structure.loadCases, id, this.owner);
      const factor = builder.drive(scale);
      for (let at = 0; at < loads.length; at += 3) {
        const vector = transform(vec3(), carrier.pose.rotation, load(vec3(), loads, at));
        const size = length(vector);
        const frame = this.frames.get(Math.floor(at / 6));
        if (size === 0 || !frame) continue;
        const scaled = {
          get value(): number {
            return size * factor.at(system.step);
          },
        };
        const drive = new Drive(scaled, false);
        const applied = new AppliedLoad(
          frame,
          at % 6 > 0,
          drive,
          lineOn(carrier, vector),
          system.outputsOf(part.id).ledger,
          system.store,
        );
        this.loads.push({ load: applied, frame, isTorque: at % 6 > 0 });
        system.forces.push(applied);
        system.stencils.push(applied.stencil);
      }
    }
  }

  private addOutputs(own: MeshFrame, damping: number): void {
    const { builder, part, masses, loads } = this;
    const outputs = builder.system.outputsOf(part.id);
    const [centre, displacements] = [vec3(), new Float64Array(2 * this.coordinates.length)];
    outputs.refreshers.push(() => {
      own.updateRates(centre, masses);
      own.measure(displacements);
    });
    outputs.pose(own.frame);
    outputs.rates(own.frame);
    outputs.vector('centreOfMass', centre);
    const triads = part.attachments.map(({ triad }) => builder.triad(triad));
    addMeshBalance(builder, part.id, { triads, centre, masses, damping, loads });
    displacements.forEach((_, i) => {
      outputs.extraFields.push(`coordinate.${i}`);
      outputs.scalar(`coordinate.${i}`, displacements, i);
    });
  }

  build(): void {
    const { builder, part, structure, frames } = this;
    const { system } = builder;
    const { massScale = 1, stiffnessScale = 1 } = part;
    const damping = rayleighFactors(part.damping, this.owner.name);
    const frame = new Frame(system.store, this.pose);
    const axes = part.nonlinear?.formulation === 'bodyFrame' ? frame.rotation : frame.rotation.slice();
    this.addTies();
    const members = structure.members.map(({ nodes, law, shape, floats }) => {
      const poses = nodes.map((node) => this.frameOf(node));
      const element = floats ? new FloatingElement(law, shape, poses) : new ElementInAxes(law, shape.rest, poses, axes);
      return { nodes, element };
    });
    this.addNodeMasses(damping.mass);
    const { first, second, values } = structure.massPairs;
    values.forEach((value, k) => {
      const [place, mover, mass] = [this.frameOf(first[k]), this.frameOf(second[k]), massScale * value];
      this.masses.push({ place, mover, mass });
      if (place !== mover) this.masses.push({ place: mover, mover: place, mass });
    });

    const own = new MeshFrame(frame, this.coordinates, frames, structure.turns, this.source.interfaceNodes);
    const massPairs = { first, second, values: values.map((value) => massScale * value) };
    const { ledger } = system.outputsOf(part.id);
    const body = new MeshBody(
      { frames, members, massPairs, damping, stiffnessScale, ledger, updateFrame: () => own.update() },
      system.store,
    );
    system.bodies.push(body);
    system.hasMeshes = true;
    for (const stencil of body.stencils) system.stencils.push(stencil);
    const guide = Math.max(
      0,
      this.source.interfaceNodes.findIndex((node) => structure.turns[node]),
    );
    builder.carriers.set(part.id, { pose: frame, mover: builder.triad(part.attachments[guide].triad) });
    this.addLoadCases();
    this.addOutputs(own, damping.mass);
  }
}

export function addMeshPart(
  builder: Builder,
  part: FePart,
  source: PartMesh,
  tree: { nodes: Node[]; connections: Connection[] },
): void {
  new MeshPartBuilder(builder, part, source, tree).build();
}
