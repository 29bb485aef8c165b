import { InputError, type Problem } from '../../base/errors';
import type { Vector3 } from '../../base/geometry';
import type { PartMesh } from '../../fe/nonlinear/structure';
import { fromMatrix } from '../../linalg/rotation';
import { vec3 } from '../../linalg/vector3';
import { dofLabel, isRotation, type DofName, type TriadDof } from '../../model/dofs';
import type { Orientation, Signal } from '../../model/fields';
import { orientationMatrix } from '../../model/pose';
import { nameOf, type Project } from '../../model/project';
import type { Superelement } from '../../reduction/superelement';
import { Drive, type Cell } from '../core/element';
import type { Frame, Pose } from '../core/frame';
import type { Carrier } from '../forces/applied-load';
import { Variable } from '../forces/connector';
import type { System } from '../system';

/** An object of the project, as messages name it. */
export interface Owner {
  id: string;
  name: string;
}

export function ownerOf(noun: string, object: { id: string; name?: string }): Owner {
  return { id: object.id, name: nameOf(noun, object) };
}

export function poseOf({ position, orientation }: { position?: Vector3; orientation?: Orientation }): Pose {
  return { position: vec3(position), quaternion: fromMatrix(orientationMatrix(orientation)) };
}

/** Whether a DOF is ever held or driven. */
export function isConstrained({ support = 'free', motion }: TriadDof): boolean {
  return support !== 'free' || motion !== undefined;
}

/** Looks up what the project's check has shown to be there. */
export function known<Value>(map: ReadonlyMap<string, Value>, id: string): Value {
  const value = map.get(id);
  if (value === undefined) throw new Error(`The project was not checked: it has no "${id}".`);
  return value;
}

export function loadCaseOf(loadCases: ReadonlyMap<number, Float64Array>, id: number, part: Owner): Float64Array {
  const forces = loadCases.get(id);
  if (forces) return forces;
  const present = [...loadCases.keys()].join(', ') || 'none';
  throw new InputError(`The mesh of ${part.name} has no load case ${id}. It has: ${present}.`, { object: part.id });
}

/** Adds to a force and a moment what a triad applies to one of its bodies. */
type BodyLoad = (force: Float64Array, moment: Float64Array) => void;

/** What the stages of compiling share. */
export class Builder {
  readonly ground: Frame;
  readonly triads = new Map<string, Frame>();
  /** Triads, parts and beams, for loads that turn with them. */
  readonly carriers = new Map<string, Carrier>();
  /** For each body on a triad. That of a flexible body is absent: it is part of the frame's `elasticLoad`. */
  readonly bodyLoads = new Map<Frame, (BodyLoad | undefined)[]>();
  /** Triads on nodes that have no rotations. */
  readonly pinned = new Set<Frame>();
  /** What has to wait until the coordinates have their arrays. */
  readonly whenAllocated: (() => void)[] = [];
  readonly problems: Problem[] = [];

  constructor(
    readonly project: Project,
    readonly superelements: ReadonlyMap<string, Superelement | PartMesh>,
    readonly system: System,
  ) {
    this.ground = system.addFrame();
    this.ground.jacobian = new Float64Array(0);
  }

  /** Absent: the ground. */
  triad(id: string | undefined): Frame {
    return id === undefined ? this.ground : known(this.triads, id);
  }

  cell(signal: Signal | undefined, fallback: number): Cell {
    const { system } = this;
    system.hasFeedback ||= system.signals.dependsOnState(signal);
    return system.signals.signal(signal, fallback);
  }

  drive(signal: Signal | undefined, excites = false): Drive {
    if (typeof signal === 'object' && !excites) this.system.otherSources.add(signal.source);
    return new Drive(this.cell(signal, 0), typeof signal !== 'object');
  }

  /** A load, which may be an input of a frequency response. */
  load(signal: Signal, excites: boolean | undefined): Drive {
    const drive = this.drive(signal, excites);
    if (excites) this.system.excitations.push({ signal, drive });
    return drive;
  }

  variable(isAngle: boolean): Variable {
    return new Variable(this.system.store, isAngle ? 1 : this.system.size);
  }

  /** Adds the coordinate of a DOF, with its support or prescribed motion. */
  coordinate(owner: Owner, name: DofName, dof: TriadDof, optional = false): number {
    const { system } = this;
    const coordinate = system.coordinates.add({
      label: `${dofLabel(name)} of ${owner.name}`,
      object: owner.id,
      type: isRotation(name) ? 'rotation' : 'translation',
      weight: isRotation(name) ? 1 : 1 / system.size,
      support: dof.support ?? 'free',
      optional,
    });
    const outputs = system.outputsOf(owner.id);
    if (isConstrained(dof))
      this.whenAllocated.push(() => outputs.scalar(`${name}.reaction`, system.coordinates.residual, coordinate));
    if (dof.motion) {
      const { of, value: signal } = dof.motion;
      const motion = system.addMotion({
        coordinate,
        of,
        signal,
        drive: this.drive(signal, dof.excites),
        ledger: outputs.ledger,
      });
      if (dof.excites) system.excitations.push({ signal, drive: motion.drive, motion });
    }
    return coordinate;
  }

  addBodyLoad(triad: Frame, addLoad?: BodyLoad): void {
    this.bodyLoads.set(triad, [...(this.bodyLoads.get(triad) ?? []), addLoad]);
  }

  warn(owner: Owner, message: string): void {
    this.problems.push({ severity: 'warning', object: owner.id, message });
  }
}
