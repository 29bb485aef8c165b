// The principal equations of one body of a run (Park, Felippa and Ohayon 2009, section 5.1): with its inertia counted as
// a load, all that acts on it sums to zero.

import { InputError } from '../../base/errors';
import type { Vector3 } from '../../base/geometry';
import { add, cross, norm, scale, subtract } from '../../base/vector';
import { wrenchFields, type BalanceWrench } from '../../model/balance-fields';
import { triadsOfPart, type Triad } from '../../model/bodies';
import { describeObject } from '../../model/check-names';
import { capitalised } from '../../base/words';
import { DOF_NAMES } from '../../model/dofs';
import { orientationAxes } from '../../model/pose';
import type { Located, Project } from '../../model/project';
import { indexUses, locate, type Use } from '../../model/references';
import type { Columns } from '../../model/result-layout';

const ZERO: Vector3 = [0, 0, 0];
const HOLDERS = ['joints', 'springs', 'dampers', 'parts', 'beams'];

export interface Action {
  kind: 'applied' | 'joint' | 'inertia';
  label: string;
  /** All are in global axes. The moment is a couple, besides that of the force at `position`. */
  position: Vector3;
  force: Vector3;
  moment: Vector3;
}

export interface FreeBody {
  centre: Vector3;
  /** Of its triads. */
  points: Vector3[];
  actions: Action[];
  /** The sum of them all, about the centre of mass. `share` is its size beside the largest of them. */
  leftOver: { force: Vector3; moment: Vector3; share: number };
}

/** One row of a run. A field that it lacks is NaN. */
class Reading {
  constructor(
    private readonly columns: Columns,
    private readonly row: ArrayLike<number>,
  ) {}

  value(object: string, field: string): number {
    return this.row[this.columns.find(object, field)] ?? NaN;
  }

  vector(object: string, name: string): Vector3 {
    return [this.value(object, `${name}.x`), this.value(object, `${name}.y`), this.value(object, `${name}.z`)];
  }

  wrench(object: string, name: BalanceWrench): Pick<Action, 'force' | 'moment'> | undefined {
    const [force, moment] = wrenchFields(name).map((field) => this.vector(object, field));
    return Number.isNaN(force[0]) ? undefined : { force, moment };
  }
}

function triadsOf({ collection, object }: Located): string[] {
  if (collection === 'beams') return [object.start, object.end];
  return collection === 'parts' ? triadsOfPart(object) : [];
}

/** What a load, an axial spring or a damper applies to a triad, where the run has stored that. */
function appliedBy(
  { collection, object }: Located,
  triad: string,
  reading: Reading,
): Pick<Action, 'force' | 'moment'> | undefined {
  if (collection === 'loads') {
    const vector = reading.vector(object.id, 'vector');
    return object.kind === 'force' ? { force: vector, moment: ZERO } : { force: ZERO, moment: vector };
  }
  if (collection !== 'dampers' && collection !== 'springs') return undefined;
  // The stored force of a spring leaves out its damping.
  if ('kind' in object && (object.kind !== 'axial' || object.stiffnessDamping)) return undefined;
  const other = object.start === triad ? object.end : object.start;
  const along = subtract(reading.vector(other, 'position'), reading.vector(triad, 'position'));
  return { force: scale(along, reading.value(object.id, 'force') / norm(along)), moment: ZERO };
}

function dofLoads(
  { id, dofs, dofAxes, orientation }: Triad,
  reading: Reading,
): Pick<Action, 'force' | 'moment'> | undefined {
  if (DOF_NAMES.every((dof) => dofs?.[dof]?.load === undefined)) return undefined;
  const axes = orientationAxes(dofAxes === 'local' ? orientation : undefined);
  const sum = (first: number): Vector3 =>
    axes.map((axis, k) => scale(axis, reading.value(id, `${DOF_NAMES[first + k]}.load`) || 0)).reduce(add);
  return { force: sum(0), moment: sum(3) };
}

/** The objects that act on a triad, other than the body itself. */
function actorsAt(triad: string, body: string, uses: Use[]): Located[] {
  const owners = new Map(uses.flatMap(({ owner }) => (owner ? [[owner.object.id, owner] as const] : [])));
  return [...owners.values()].filter(({ collection, object }) =>
    collection === 'loads' ? object.triad === triad : object.id !== body && HOLDERS.includes(collection),
  );
}

function ownCauses({ grounded, dofs = {}, mass, inertia }: Triad): string[] {
  const isHeld = grounded || Object.values(dofs).some((dof) => dof.motion || (dof.support ?? 'free') !== 'free');
  return [...(isHeld ? ['its support'] : []), ...(mass || inertia ? ['its mass'] : [])];
}

/** The load that a triad passes to the body, less what is applied to it, comes from what holds it. */
function actionsAt(
  triad: Triad,
  total: Pick<Action, 'force' | 'moment'>,
  actors: Located[],
  reading: Reading,
): Action[] {
  const position = reading.vector(triad.id, 'position');
  const name = describeObject({ collection: 'triads', object: triad });
  const actions: Action[] = [];
  const causes: string[] = [];
  for (const actor of actors) {
    const applied = appliedBy(actor, triad.id, reading);
    if (applied) actions.push({ kind: 'applied', label: capitalised(describeObject(actor)), position, ...applied });
    else causes.push(describeObject(actor));
  }
  const own = dofLoads(triad, reading);
  if (own) actions.push({ kind: 'applied', label: `Loads of ${name}`, position, ...own });
  causes.push(...ownCauses(triad));
  if (causes.length === 0) return actions;
  const rest = (of: 'force' | 'moment'): Vector3 =>
    actions.reduce((left, action) => subtract(left, action[of]), total[of]);
  return [
    ...actions,
    {
      kind: 'joint',
      label: `At ${name}: ${causes.join(', ')}`,
      position,
      force: rest('force'),
      moment: rest('moment'),
    },
  ];
}

function leftOver(centre: Vector3, points: Vector3[], actions: Action[]): FreeBody['leftOver'] {
  const moments = actions.map(({ position, force, moment }) => add(moment, cross(subtract(position, centre), force)));
  const [force, moment] = [actions.map((action) => action.force).reduce(add), moments.reduce(add)];
  const reach = Math.max(...points.map((point) => norm(subtract(point, centre))), 0) || 1;
  const largest = Math.max(...actions.map((action, at) => Math.max(norm(action.force), norm(moments[at]) / reach)));
  return { force, moment, share: largest > 0 ? Math.max(norm(force), norm(moment) / reach) / largest : 0 };
}

/** Gives the diagram of a part or a beam from a row of a run of `project`. */
export function freeBodyReader(project: Project, columns: Columns, id: string): (row: ArrayLike<number>) => FreeBody {
  const body = locate(project, id);
  if (body?.collection !== 'parts' && body?.collection !== 'beams')
    throw new InputError(`The run has no part or beam "${id}".`);
  if (columns.find(id, 'balance.centre.x') < 0)
    throw new InputError(`The run holds no free-body diagram of ${describeObject(body)}. Run again.`, { object: id });
  const uses = indexUses(project);
  const triads = triadsOf(body).flatMap((triad) => project.triads.filter((each) => each.id === triad));
  const actors = triads.map((triad) => actorsAt(triad.id, id, uses.get(triad.id) ?? []));
  return (row) => {
    const reading = new Reading(columns, row);
    const [centre, weight, force, moment] = ['centre', 'weight', 'inertiaForce', 'inertiaMoment'].map((name) =>
      reading.vector(id, `balance.${name}`),
    );
    const atCentre = (kind: Action['kind'], label: string, wrench?: Pick<Action, 'force' | 'moment'>): Action[] =>
      wrench ? [{ kind, label, position: centre, ...wrench }] : [];
    const actions = [
      ...triads.flatMap((triad, j) => {
        const total = reading.wrench(id, `triad${j}`) ?? {
          force: reading.vector(triad.id, 'force'),
          moment: reading.vector(triad.id, 'moment'),
        };
        return actionsAt(triad, total, actors[j], reading);
      }),
      ...atCentre('applied', 'Weight', norm(weight) > 0 ? { force: weight, moment: ZERO } : undefined),
      ...atCentre('applied', 'Load cases', reading.wrench(id, 'loadCases')),
      ...atCentre('applied', 'Mass-proportional damping', reading.wrench(id, 'damping')),
      ...atCentre('inertia', 'Inertia', { force, moment }),
    ];
    const points = triads.map((triad) => reading.vector(triad.id, 'position'));
    return { centre, points, actions, leftOver: leftOver(centre, points, actions) };
  };
}
