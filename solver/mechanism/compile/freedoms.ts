import { InputError } from '../../base/errors';
import { DOF_NAMES, dofLabel, isRotation, type DofName, type JointDof } from '../../model/dofs';
import { jointDof, jointDofNames, type Joint, type Transmission } from '../../model/joints';
import { Freedom } from '../core/coordinates';
import { Connector } from '../forces/connector';
import { FreedomMeasure } from '../forces/joint-measure';
import { Failures, type Spring } from '../forces/spring';
import { isConstrained, known, ownerOf, type Builder, type Owner } from './builder';
import { makeDamper, makeSpring } from './laws';

interface Entry {
  freedom: Freedom;
  owner: Owner;
  name: DofName;
  settings: JointDof;
  optional: boolean;
  /** The rigid transmissions at it: the other freedom moves by `ratio` times this one. */
  gears: { other: Entry; ratio: number; transmission: Transmission; isOutput: boolean }[];
}

function keyOf(joint: string, dof: DofName): string {
  return `${dof} ${joint}`;
}

function endsOf(transmission: Transmission): [input: string, output: string] {
  if (transmission.kind === 'screw') return [keyOf(transmission.joint, 'rz'), keyOf(transmission.joint, 'tz')];
  return [keyOf(transmission.input, 'rz'), keyOf(transmission.output, transmission.kind === 'gear' ? 'rz' : 'tz')];
}

export function isSpringCam(joint: Joint): boolean {
  return joint.kind === 'cam' && joint.contact !== undefined;
}

/** The DOFs of all joints. Those that rigid transmissions tie together share one coordinate (Fedem Theory Guide, 6.4). */
export class JointFreedoms {
  private readonly entries = new Map<string, Entry>();

  constructor(private readonly builder: Builder) {
    const { joints, transmissions } = builder.project;
    for (const joint of joints.filter((joint) => !isSpringCam(joint))) {
      const sides = 'track' in joint ? [joint.follower] : [joint.base, joint.follower];
      const isPinned = sides.some((id) => builder.pinned.has(builder.triad(id)));
      for (const name of jointDofNames(joint)) {
        const [owner, settings] = [ownerOf('joint', joint), jointDof(joint, name)];
        const entry = {
          freedom: new Freedom(),
          owner,
          name,
          settings,
          optional: isPinned && isRotation(name),
          gears: [],
        };
        this.entries.set(keyOf(joint.id, name), entry);
        builder.system.freedoms.push(entry.freedom);
      }
    }
    for (const transmission of transmissions) this.addTransmission(transmission);
    // A sphere's three coordinates are consecutive: none is held or geared, so none is taken out of turn.
    for (const entry of this.entries.values()) if (isConstrained(entry.settings)) this.assign(entry);
    for (const entry of this.entries.values()) if (entry.freedom.coordinate < 0) this.assign(entry);
  }

  of(joint: Joint, dof: DofName): Freedom {
    return known(this.entries, keyOf(joint.id, dof)).freedom;
  }

  /** Whether all three rotations are free of supports, motions and transmissions. */
  turnsFreely(joint: Joint): boolean {
    const geared = new Set(this.builder.project.transmissions.flatMap(endsOf));
    return DOF_NAMES.slice(3).every((dof) => {
      const entry = this.entries.get(keyOf(joint.id, dof));
      return entry && !isConstrained(entry.settings) && !geared.has(keyOf(joint.id, dof));
    });
  }

  private addTransmission(transmission: Transmission): void {
    const owner = ownerOf('transmission', transmission);
    const [input, output] = endsOf(transmission).map((key) => this.entries.get(key));
    if (!input || !output) {
      throw new InputError(`A spring-based cam has no joint DOFs for ${owner.name} to couple.`, { object: owner.id });
    }
    const { ratio } = transmission;
    if (ratio === 0)
      throw new InputError(`The ratio of ${owner.name} is zero. Fix its output instead.`, { object: owner.id });
    if (transmission.spring || transmission.damper)
      return this.addCompliance(transmission, owner, [input.freedom, output.freedom]);
    input.gears.push({ other: output, ratio, transmission, isOutput: true });
    output.gears.push({ other: input, ratio: 1 / ratio, transmission, isOutput: false });
  }

  private addCompliance(transmission: Transmission, owner: Owner, freedoms: Freedom[]): void {
    const { builder } = this;
    const { system } = builder;
    const { ratio, spring: springLaw, damper: damperLaw } = transmission;
    const variable = builder.variable(transmission.kind === 'gear');
    const connector = new Connector(
      new FreedomMeasure([variable], freedoms, Float64Array.of(-ratio, 1), system.coordinates),
    );
    system.stencils.push(connector.measure.stencil);
    system.forces.push(connector);
    system.outputsOf(owner.id).computed('force', () => -variable.load);
    // The offsets are known only once the joints are built.
    builder.whenAllocated.push(() => {
      const springs: Spring[] = [];
      const modelled = freedoms[1].offset - ratio * freedoms[0].offset;
      if (springLaw)
        connector.laws.push(makeSpring(builder, owner, variable, modelled, springLaw, springs), new Failures(springs));
      if (damperLaw)
        connector.laws.push(
          makeDamper(builder, owner, variable, damperLaw, damperLaw.followsSpring ? springs[0] : undefined),
        );
    });
  }

  private assign(root: Entry): void {
    const { freedom, owner, name, settings } = root;
    if (freedom.coordinate >= 0) {
      const holder = this.builder.system.coordinates.info[freedom.coordinate].label;
      const message = `${dofLabel(name)} of ${owner.name} is geared to ${holder}, and both are held or driven. Free one of them.`;
      throw new InputError(message, { object: owner.id });
    }
    freedom.coordinate = this.builder.coordinate(owner, name, settings, root.optional);
    this.spread(root, new Set());
  }

  /** Passes a coordinate on through the transmissions. Returns the freedoms from this one outward. */
  private spread(entry: Entry, visited: Set<Transmission>): Freedom[] {
    const { system } = this.builder;
    const { coordinate, factor } = entry.freedom;
    const { initialVelocity } = entry.settings;
    if (initialVelocity !== undefined && !system.givenRates.get(coordinate))
      system.givenRates.set(coordinate, initialVelocity / factor);
    const reached = [entry.freedom];
    for (const { other, ratio, transmission, isOutput } of entry.gears) {
      if (visited.has(transmission)) continue;
      visited.add(transmission);
      const outputs = system.outputsOf(transmission.id);
      if (other.freedom.coordinate >= 0) {
        this.checkLoop(transmission, other.freedom.factor / (factor * ratio));
        outputs.computed('force', () => 0);
        continue;
      }
      other.freedom.coordinate = coordinate;
      other.freedom.factor = factor * ratio;
      const beyond = this.spread(other, visited);
      const perOutput = isOutput ? 1 / other.freedom.factor : -1 / factor;
      outputs.computed('force', () => {
        let work = 0;
        for (const freedom of beyond) work += freedom.factor * freedom.load;
        return perOutput * work;
      });
      reached.push(...beyond);
    }
    return reached;
  }

  private checkLoop(transmission: Transmission, ratioRound: number): void {
    const owner = ownerOf('transmission', transmission);
    if (Math.abs(ratioRound - 1) > 1e-6) {
      throw new InputError(`The ratios in the loop that ${owner.name} closes disagree, so it cannot turn.`, {
        object: owner.id,
      });
    }
    this.builder.warn(
      owner,
      `The other transmissions already imply ${owner.name}. It is redundant, and carries no load.`,
    );
  }
}
