import type { Vector3 } from '../../base/geometry';
import type { Block } from './block';
import type { Context } from './context';
import { isGround, type Database } from './database';
import { signalOrConstant } from './engines';
import { globalFrame, groundFrame, toGlobalPoint } from './frames';
import { damperLaw, springLaw } from './laws';
import { isSuppressed, partsOf } from './triads';
import { subtract } from '../../base/vector';

export function convertSpring(context: Context, spring: Block): void {
  const [start, end] = context.model.pair(spring, 'TRIAD_CONNECTIONS');
  context.add('springs', spring, {
    kind: 'axial',
    ...context.identity(spring),
    start: start.id,
    end: end.id,
    ...springLaw(context, spring),
    stiffnessDamping: spring.commandNumbers('Rayleigh')?.[0],
  });
}

/** A deformational damper follows the spring between the same triads, if there is one. */
export function convertDamper(context: Context, damper: Block): void {
  const [start, end] = context.model.pair(damper, 'TRIAD_CONNECTIONS').map(({ id }) => id);
  const springs = damper.flag('IS_DEF_DAMPER') ? (context.objects.springs ?? []) : [];
  const parallel = springs.find(
    (spring) => spring.kind === 'axial' && [start, end].every((id) => id === spring.start || id === spring.end),
  );
  context.add('dampers', damper, {
    ...context.identity(damper),
    start,
    end,
    ...damperLaw(context, damper),
    followsSpring: parallel?.id,
  });
}

/** A point given on a triad of a part is in the part's axes. */
function carriedPoint(model: Database, load: Block, end: 'FROM' | 'TO'): { point: Vector3; on?: string } {
  const field = `${end}_OBJECT`;
  const local = load.vector(`${end}_POINT`);
  const [reference] = load.references(field);
  if (!reference) return { point: local };
  const named = isGround(reference) ? undefined : model.resolve(load, field, reference, ['PART', 'BEAM', 'TRIAD']);
  if (!named || isGround(named.references('OWNER_LINK')[0])) return { point: toGlobalPoint(groundFrame(model), local) };
  const carrier = partsOf(model, named).at(0) ?? named;
  return {
    point: toGlobalPoint(globalFrame(model, carrier), local),
    on: isSuppressed(carrier) ? undefined : carrier.id,
  };
}

export function convertLoad(context: Context, load: Block): void {
  const { model } = context;
  const triad = model.required(load, 'OWNER_TRIAD', 'TRIAD');
  if (partsOf(model, triad).some(isSuppressed)) return;
  const [from, to] = [carriedPoint(model, load, 'FROM'), carriedPoint(model, load, 'TO')];
  context.add('loads', load, {
    kind: load.choice('LOAD_TYPE', ['FORCE', 'TORQUE']) === 'FORCE' ? 'force' : 'torque',
    ...context.identity(load),
    triad: triad.id,
    ...(from.on === to.on ? { direction: subtract(to.point, from.point), turnsWith: from.on } : { line: { from, to } }),
    magnitude: signalOrConstant(context, load, 'ENGINE', 'VALUE'),
  });
}
