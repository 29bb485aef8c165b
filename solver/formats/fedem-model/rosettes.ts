import type { Vector3 } from '../../base/geometry';
import { add, cross, norm, scale, subtract } from '../../base/vector';
import { mean, perpendicular, reject, unit } from '../../fe/vectors';
import type { Block } from './block';
import { unless, type Context } from './context';

const LEGS = {
  SINGLE_GAGE: 'single',
  DOUBLE_GAGE_90: 'tee',
  TRIPLE_GAGE_60: 'delta',
  TRIPLE_GAGE_45: 'rectangular',
} as const;

const TENSOR_OPERATIONS: Record<string, string | undefined> = {
  Xx: 'xx',
  Yy: 'yy',
  Xy: 'xy',
  'Von Mises': 'vonMises',
  'Max Principal': 'maxPrincipal',
  'Min Principal': 'minPrincipal',
  'Signed Abs Max': 'signedAbsMax',
  'Max Shear': 'maxShear',
};

/** A sensor numbers the legs of a rosette from here. */
const FIRST_LEG_DOF = 17;

function firstLeg(rosette: Block, normal: Vector3): Vector3 {
  const origin = rosette.choice('ANGLE_ORIGIN', ['LINK_X', 'LINK_Y', 'LINK_VECTOR'], 'LINK_VECTOR');
  const given = rosette.tuple<Vector3>('ANGLE_ORIGIN_VECTOR', [1, 0, 0]);
  const guide: Vector3 = origin === 'LINK_VECTOR' ? given : origin === 'LINK_X' ? [1, 0, 0] : [0, 1, 0];
  // Where the guide is the normal, Fedem falls back on the part's x axis, then on its y axis.
  const candidates: Vector3[] = [guide, [1, 0, 0], [0, 1, 0]];
  const along = candidates.map((candidate) => reject(candidate, normal)).find((vector) => norm(vector) > 1e-10);
  const x = along ? unit(along) : perpendicular(normal);
  const angle = rosette.number('ANGLE', 0);
  return add(scale(x, Math.cos(angle)), scale(cross(normal, x), Math.sin(angle)));
}

export function convertRosette(context: Context, rosette: Block): void {
  const { id: part } = context.model.required(rosette, 'ROSETTE_LINK', 'PART');
  if (!context.objects.parts?.some(({ id, kind }) => id === part && kind === 'fe')) rosette.fail('is on no FE part.');
  const numbers = [1, 2, 3, 4].filter((number) => rosette.number(`NODE_${number}`, -1) > 0);
  const corners = numbers.map((number) => rosette.vector(`NODE_${number}_POSITION`));
  const [a, b, c, d = a] = corners;
  const area: Vector3 = corners.length < 3 ? [0, 0, 0] : cross(subtract(c, a), subtract(d, b));
  if (norm(area) === 0) rosette.fail('has no three nodes that span an area.');
  const prefix = rosette.flag('USE_FE_MATERIAL', true) ? 'FE_' : '';
  const youngsModulus = rosette.number(`${prefix}E_MODULE`, -1);
  if (youngsModulus <= 0) rosette.fail('has no material.');
  const isOnSurface = rosette.flag('USE_FE_THICKNESS', true);
  context.add('gauges', rosette, {
    ...context.identity(rosette),
    part,
    position: mean(corners),
    direction: firstLeg(rosette, unit(area)),
    legs: LEGS[rosette.choice('ROSETTE_TYPE', Object.keys(LEGS) as (keyof typeof LEGS)[])],
    zeroAtStart: unless(false, rosette.flag('SET_START_STRAINS_TO_ZERO', true)),
    patch: {
      nodes: numbers.map((number) => rosette.number(`NODE_${number}`, -1)),
      height: isOnSurface ? rosette.number('FE_THICKNESS', 0) / 2 : rosette.number('HEIGHT', 0),
      youngsModulus,
      poissonsRatio: rosette.number(`${prefix}POISSONS_RATIO`, -1),
    },
  });
}

/** What a curve plots of a rosette, by its place in Fedem's result tree. */
export function rosetteResult([name, ofLeg]: string[], operation: string): string | undefined {
  if (name === 'Angle of maximum principal strain/stress') return 'principalAngle';
  const leg = /^Gage (\d)$/.exec(name)?.[1];
  if (leg) return `${ofLeg?.replace('Gage ', '')}.leg${leg}`;
  const tensor = /^(Strain|Stress) tensor$/.exec(name)?.[1].toLowerCase();
  const measure = TENSOR_OPERATIONS[operation];
  return tensor && measure && `${tensor}.${measure}`;
}

/** What a sensor measures of a rosette: a leg, or else one of the four measures that are numbered before the legs. */
export function rosetteQuantity(entity: string, dof: number): string {
  const measure = ['vonMises', 'signedAbsMax', 'minPrincipal', 'maxPrincipal'][FIRST_LEG_DOF - 1 - dof];
  return `${entity}.${measure ?? `leg${dof - FIRST_LEG_DOF + 1}`}`;
}
