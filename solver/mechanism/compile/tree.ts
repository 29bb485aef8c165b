import { compose, identityQuaternion, type Quaternion } from '../../linalg/rotation';
import { scale, type Vec3 } from '../../linalg/vector3';
import { DOF_NAMES, isRotation, type DofName, type TriadDof } from '../../model/dofs';
import type { Frame } from '../core/frame';
import { ChainLink, reversed, shiftMoment, type Motion } from '../links/chain';

import { Weld } from '../links/weld';
import { isConstrained, type Builder, type Owner } from './builder';

/** A frame that depends on more coordinates than this gets its own, or a long rigid chain would fill the matrix. */
const MOST_COLUMNS = 36;

/** A frame that may be given six coordinates of its own. */
export interface Node {
  frame: Frame;
  owner: Owner;
  /** Present if it has supports or prescribed motions, and so must have its own coordinates. */
  dofs?: Partial<Record<DofName, TriadDof>>;
  axes?: Float64Array;
  /** Among frames that are tied together, the one of highest rank carries the others. */
  rank: number;
}

/** Whether a frame has no supports, or those of a plane that it slides and turns in. */
function turnsFreely(dofs: Node['dofs'] = {}): boolean {
  const isFree = (index: number): boolean => !isConstrained(dofs[DOF_NAMES[index]] ?? {});
  const isFixed = (index: number): boolean => dofs[DOF_NAMES[index]]?.support === 'fixed';
  const isPlanar = (normal: number): boolean =>
    [(normal + 1) % 3, (normal + 2) % 3].every((axis) => isFree(axis) && isFixed(3 + axis));
  return DOF_NAMES.every((_, index) => isFree(index)) || [0, 1, 2].some(isPlanar);
}

/** Ties two frames by a chain of motions. Either may end up depending on the other. */
export class Connection {
  private end?: Frame;
  private sign = 1;

  /** `axes` are those in which a redundant condition is named. A rigid part's own connections are `isInternal`. */
  constructor(
    readonly owner: Owner,
    readonly base: Frame,
    readonly follower: Frame,
    readonly motions: readonly Motion[],
    readonly axes: Quaternion,
    readonly isInternal = false,
  ) {}

  carry(end: Frame, isReversed: boolean): void {
    this.end = end;
    this.sign = isReversed ? -1 : 1;
  }

  /** What the base applies to the follower, about a point, in global axes. */
  load(force: Vec3, moment: Vec3, about: Vec3): void {
    if (!this.end) return;
    scale(force, this.end.force, this.sign);
    shiftMoment(scale(moment, this.end.moment, this.sign), force, this.end.position, about);
  }
}

/** A frame that slides on a track, and can be placed once the track's triads are. */
export interface Slider {
  frame: Frame;
  needs: readonly Frame[];
  place(): void;
}

/**
 * Chooses which frames depend on which (Fedem Theory Guide, 6.1): a spanning forest of the connections, grown from
 * the supports. A connection that would close a loop carries a copy of its follower instead, welded to the real one.
 */
export class TreeBuilder {
  private readonly placed = new Set<Frame>();
  private readonly unused: Set<Connection>;
  private readonly at = new Map<Frame, Connection[]>();
  private readonly nodeOf: Map<Frame, Node>;
  /** Connections to follow from placed frames. A rigid part is placed whole first, so that loops are cut at joints. */
  private readonly internal: [Connection, Frame][] = [];
  private readonly joints: [Connection, Frame][] = [];

  constructor(
    private readonly builder: Builder,
    private readonly nodes: readonly Node[],
    connections: readonly Connection[],
    private sliders: readonly Slider[],
  ) {
    this.unused = new Set(connections);
    this.nodeOf = new Map(nodes.map((node) => [node.frame, node]));
    for (const connection of connections) {
      for (const frame of [connection.base, connection.follower])
        this.at.set(frame, [...(this.at.get(frame) ?? []), connection]);
    }
  }

  build(): void {
    const supported = this.nodes.filter(({ dofs }) => dofs);
    for (const node of supported) this.addRoot(node);
    for (const frame of [this.builder.ground, ...supported.map((node) => node.frame)]) this.markPlaced(frame);
    this.grow();

    const sliding = this.reachableFrom(this.sliders.map(({ frame }) => frame));
    const rank = (node: Node): number => node.rank - (sliding.has(node.frame) ? 100 : 0);
    for (const node of this.nodes.toSorted((a, b) => rank(b) - rank(a))) {
      if (this.placed.has(node.frame)) continue;
      this.addRoot(node);
      this.markPlaced(node.frame);
      this.grow();
    }
  }

  private reachableFrom(starts: Frame[]): Set<Frame> {
    const reached = new Set(starts);
    for (const frame of reached)
      for (const { base, follower } of this.at.get(frame) ?? []) reached.add(base).add(follower);
    return reached;
  }

  private addRoot({ frame, owner, dofs, axes }: Node): void {
    const { builder } = this;
    const isPinned = builder.pinned.has(frame);
    const [first] = DOF_NAMES.map((name) =>
      builder.coordinate(owner, name, dofs?.[name] ?? {}, isPinned && isRotation(name)),
    );
    builder.system.roots.add(frame, first, turnsFreely(dofs), axes);
    this.placed.add(frame);
  }

  private markPlaced(frame: Frame): void {
    this.placed.add(frame);
    for (const connection of this.at.get(frame) ?? [])
      (connection.isInternal ? this.internal : this.joints).push([connection, frame]);
  }

  private grow(): void {
    for (;;) {
      const next = this.internal.shift() ?? this.joints.shift();
      if (next) {
        this.follow(...next);
        continue;
      }
      const ready = this.sliders.find(({ needs }) => needs.every((frame) => this.placed.has(frame)));
      if (!ready) return;
      this.sliders = this.sliders.filter((slider) => slider !== ready);
      ready.place();
      this.markPlaced(ready.frame);
    }
  }

  private follow(connection: Connection, from: Frame): void {
    const { base, follower } = connection;
    const other = from === base ? follower : base;
    const node = this.nodeOf.get(other);
    // A point on a track depends on the track, and on nothing else.
    if (!this.unused.has(connection) || (!node && !this.placed.has(other) && other !== this.builder.ground)) return;
    this.unused.delete(connection);
    if (this.placed.has(other) || !node) return this.closeLoop(connection);
    if (from.columns.length > MOST_COLUMNS && !connection.isInternal) {
      this.addRoot(node);
      this.closeLoop(connection);
    } else this.addChain(connection, other, from, other === base);
    this.markPlaced(other);
  }

  private addChain(connection: Connection, end: Frame, start: Frame, isReversed: boolean): void {
    const { system } = this.builder;
    const link = new ChainLink(
      end,
      start,
      isReversed ? reversed(connection.motions) : connection.motions,
      system.coordinates,
    );
    system.links.push(link);
    system.stencils.push(link.stencil);
    connection.carry(end, isReversed);
  }

  private closeLoop(connection: Connection): void {
    const { system } = this.builder;
    const { base, follower, axes, owner } = connection;
    const copy = system.addFrame(follower);
    this.addChain(connection, copy, base, false);
    const weld = new Weld(
      copy,
      follower,
      compose(identityQuaternion(), follower.quaternion, axes, -1),
      owner,
      system.store,
    );
    system.welds.push(weld);
    system.stencils.push(weld.stencil);
  }
}
