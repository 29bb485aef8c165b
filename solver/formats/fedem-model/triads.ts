import type { Vector3 } from '../../base/geometry';
import { DOF_NAMES, type TriadDof } from '../../model/dofs';
import type { Block } from './block';
import { unless, unlessEmpty, type Context } from './context';
import { isGround, type Database } from './database';
import { dofLoad, dofMotion, initialVelocities } from './drives';
import { STATUSES, supportOf, type Status } from './statuses';
import { globalFrame, orientationOf, type Frame } from './frames';

const DIRECTIONS = ['GLOBAL', 'LOCAL_INITIAL', 'LOCAL_WITHROTATED'] as const;
type Directions = (typeof DIRECTIONS)[number];

export function partsOf(model: Database, triad: Block): Block[] {
  const owners = triad.references('OWNER_LINK').filter((owner) => !isGround(owner));
  return owners.flatMap((owner) => (owner ? model.resolve(triad, 'OWNER_LINK', owner, ['PART']) : []));
}

export function isSuppressed(part: Block): boolean {
  return part.flag('SUPPRESS_IN_SOLVER');
}

/** Fedem gives the triads of a suppressed part no freedom. */
function isGrounded(model: Database, triad: Block): boolean {
  if (triad.number('NDOFS', 6) === 0 || triad.references('OWNER_LINK').some(isGround)) return true;
  return partsOf(model, triad).some(isSuppressed);
}

function directionsOf(triad: Block): Directions {
  const [command] = triad.commandNumbers('SysDir') ?? [];
  if (command === undefined) return triad.choice('LOCAL_DIRECTIONS', DIRECTIONS);
  return DIRECTIONS[Math.min(command, 2)] ?? triad.fail('has a #SysDir that is not 0, 1, 2 or 3.', 'DESCR');
}

/** A triad on a node without rotations has none itself. */
function statusesOf(triad: Block): Status[] {
  const words = triad.words('DOF_STATUS');
  const count = triad.number('NDOFS', 6);
  if (count !== 3 && count !== 6) triad.fail(`has NDOFS = ${count}, which must be 0, 3 or 6.`, 'NDOFS');
  return DOF_NAMES.map((_, dof) =>
    dof < count ? triad.choice('DOF_STATUS', STATUSES, 'FREE', words[dof] ?? '') : 'FIXED',
  );
}

/** Whether the supports hold the same directions however the triad is free to turn. */
function turningChangesNothing(statuses: Status[]): boolean {
  const turning = [0, 1, 2].filter((axis) => statuses[3 + axis] !== 'FIXED');
  const alike = (dofs: number[]): boolean =>
    dofs.every((dof) => statuses[dof] === statuses[dofs[0]] && statuses[dof] !== 'PRESCRIBED');
  if (turning.length === 0) return true;
  if (turning.length === 1) return alike([0, 1, 2].filter((axis) => axis !== turning[0]));
  return alike([0, 1, 2]) && alike([3, 4, 5]);
}

function triadDof(context: Context, triad: Block, frame: Frame, status: Status, dof: number): TriadDof {
  const { model } = context;
  if (status === 'PRESCRIBED') return dofMotion(context, triad, dof, 0);
  const drive = status === 'FIXED' ? undefined : dofLoad(context, triad, dof);
  const support = supportOf(status);
  if (!drive) return { support };
  const { block, load, excites } = drive;
  const turns =
    block.hasCommand('LocalAx') || model.savedBefore(7, 3, 0, 12) || directionsOf(triad) === 'LOCAL_WITHROTATED';
  if (!turns) return { support, load, excites };
  context.add('loads', block, {
    kind: dof < 3 ? 'force' : 'torque',
    ...context.identity(block),
    id: `${triad.id}-${DOF_NAMES[dof]}-load`,
    triad: triad.id,
    direction: frame.axes[dof % 3],
    turnsWith: triad.id,
    magnitude: load,
    excites,
  });
  return { support };
}

function commandVector(block: Block | undefined, name: string): Vector3 | undefined {
  const values = block?.commandNumbers(name);
  return values && [values[0], values[1] ?? 0, values[2] ?? 0];
}

/** Its own velocities if it has any, else those of its part or beam, else the model's. */
function velocitiesOf(context: Context, triad: Block, body: Block | undefined): (Vector3 | undefined)[] {
  const saved = initialVelocities(context, triad);
  const own = [
    commandVector(triad, 'InitTransVel') ?? (saved.slice(0, 3) as Vector3),
    commandVector(triad, 'InitRotVel') ?? (saved.slice(3) as Vector3),
  ];
  const inherited = commandVector(body, 'InitTransVel') ?? context.model.mechanism.vector('GLOBAL_INITIAL_VELOCITY');
  return (own.flat().some(Boolean) ? own : [inherited]).map((vector) => (vector.some(Boolean) ? vector : undefined));
}

function convertTriad(context: Context, triad: Block, beam: Block | undefined): void {
  const { model } = context;
  const frame = globalFrame(model, triad);
  const placed = { ...context.identity(triad), position: frame.origin, orientation: orientationOf(frame) };
  if (isGrounded(model, triad)) {
    context.add('triads', triad, { ...placed, grounded: true });
    return;
  }
  const statuses = statusesOf(triad);
  const directions = directionsOf(triad);
  if (directions === 'LOCAL_WITHROTATED' && !turningChangesNothing(statuses)) {
    triad.fail('has supports that turn with it, which Limber does not support. Use a joint instead.', 'DOF_STATUS');
  }
  const entries = statuses.map((status, dof) => [
    DOF_NAMES[dof],
    unlessEmpty(triadDof(context, triad, frame, status, dof)),
  ]);
  const dofs = unlessEmpty(Object.fromEntries(entries));
  const [mx = 0, my = mx, mz = mx, xx = 0, yy = 0, zz = 0] = triad.numbers('ADD_MASS');
  const [velocity, angularVelocity] = velocitiesOf(context, triad, partsOf(model, triad).at(0) ?? beam);
  context.add('triads', triad, {
    ...placed,
    mass: unless(0, mx === my && mx === mz ? mx : (mx + my + mz) / 3),
    inertia: xx || yy || zz ? { xx, yy, zz } : undefined,
    velocity,
    angularVelocity,
    dofAxes: dofs && directions !== 'GLOBAL' ? 'local' : undefined,
    dofs,
  });
}

export function convertTriads(context: Context): void {
  const { model } = context;
  const beams = new Map<Block, Block>();
  context.each(['BEAM'], (beam) => {
    for (const triad of model.pair(beam, 'TRIADS')) if (!beams.has(triad)) beams.set(triad, beam);
  });
  context.each(['TRIAD'], (triad) => convertTriad(context, triad, beams.get(triad)));
}
