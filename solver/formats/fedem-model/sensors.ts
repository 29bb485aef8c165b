import { DOF_NAMES } from '../../model/dofs';
import type { Quantity } from '../../model/fields';
import type { Block } from './block';
import { rosetteQuantity } from './rosettes';
import type { Context } from './context';
import type { Database } from './database';
import { DOF_FIELDS, jointStatus } from './statuses';

/** What a sensor can measure, by the number that R8.1.6 and later save. */
const ENTITIES = [
  ...['position', 'local velocity', 'global velocity', 'local acceleration', 'global acceleration', 'distance'],
  ...['velocity', 'acceleration', 'angle between lines', 'joint variable', 'spring length', 'spring deflection'],
  ...['spring force', 'damper length', 'damper velocity', 'damper force', 'length', 'deflection', 'force'],
  ...['local force', 'global force', 'wind speed', 'fluid velocity', 'fluid acceleration', 'dynamic pressure'],
  ...['strain', 'stress'],
];

/** The names of a vector's translational and rotational halves. */
const VECTORS: Record<string, [string, string] | undefined> = {
  position: ['position', 'angle'],
  distance: ['position', 'angle'],
  velocity: ['velocity', 'angularVelocity'],
  acceleration: ['acceleration', 'angularAcceleration'],
  force: ['force', 'moment'],
};

/** Limber stores it only where it equals the velocity of the DOF. */
export const DAMPER_VELOCITY = 'damperVelocity';

const OF_JOINT: Record<string, string | undefined> = {
  'joint variable': 'position',
  velocity: 'velocity',
  acceleration: 'acceleration',
  force: 'reaction',
  'spring length': 'position',
  'spring deflection': 'springDeflection',
  'spring force': 'springForce',
  'damper length': 'position',
  'damper velocity': DAMPER_VELOCITY,
  'damper force': 'damperForce',
};

const ALONG_LINE: Record<string, string | undefined> = {
  distance: 'distance',
  velocity: 'distanceRate',
  acceleration: 'distanceAcceleration',
};

/** A relative sensor numbers its DOFs from here: the line between the triads, then x to Rz. */
const LINE_DOF = 6;

function component(entity: string, dof: number): string | undefined {
  const names = VECTORS[entity.replace(/^(local|global) /, '')];
  return names && DOF_NAMES[dof] && `${names[dof < 3 ? 0 : 1]}.${'xyz'[dof % 3]}`;
}

function damperFollowsDrivenSpring(model: Database, joint: Block, dof: number): boolean {
  const damper = model.optional(joint, `${DOF_FIELDS[dof]}_DAMPER`, 'JOINT_DAMPER');
  const spring = model.optional(joint, `${DOF_FIELDS[dof]}_SPRING`, 'JOINT_SPRING');
  return Boolean(damper?.flag('IS_DEF_DAMPER') && spring?.references('ENGINE').some(Boolean));
}

/** Fedem has one force on a joint DOF: the reaction of a support or drive, or else the applied load. */
export function jointQuantity(model: Database, joint: Block, dof: number, name: string): string {
  if (name === DAMPER_VELOCITY && !damperFollowsDrivenSpring(model, joint, dof)) return `${DOF_NAMES[dof]}.velocity`;
  const isLoad = name === 'reaction' && !['FIXED', 'PRESCRIBED'].includes(jointStatus(joint, dof));
  return `${DOF_NAMES[dof]}.${isLoad ? 'load' : name}`;
}

function measure(model: Database, objects: Block[], entity: string, dof: number): Partial<Quantity> {
  const [{ id, kind }] = objects;
  if (objects.length === 2 && kind === 'TRIAD') {
    const quantity = dof <= LINE_DOF ? ALONG_LINE[entity] : component(entity, dof - LINE_DOF - 1);
    return { object: objects[1].id, quantity, relativeTo: id };
  }
  if (objects.length > 1) return {};
  if (kind === 'TRIAD')
    return { object: id, quantity: component(entity, dof), axes: entity.startsWith('local') ? id : undefined };
  if (kind === 'STRAIN_ROSETTE') return { object: id, quantity: rosetteQuantity(entity, dof) };
  if (kind === 'AXIAL_SPRING' || kind === 'AXIAL_DAMPER') return { object: id, quantity: entity };
  const name = kind.endsWith('_JOINT') && OF_JOINT[entity];
  return name && DOF_NAMES[dof] ? { object: id, quantity: jointQuantity(model, objects[0], dof, name) } : {};
}

/** The sensor names the objects; the engine says what to measure on them, for each of its arguments. */
export function sensorQuantity(context: Context, sensor: Block, engine: Block, argument: number): Quantity {
  const { model } = context;
  const objects = model.list(sensor, 'MEASURED');
  const saved = engine.numbers('ENTITY')[argument] ?? -1;
  const entity = ENTITIES[saved > 7 && model.savedBefore(8, 1, 6) ? saved + 1 : saved] ?? `entity ${saved}`;
  const measured = measure(model, objects, entity, engine.numbers('DOF')[argument] ?? -1);
  const { quantity } = measured;
  const rodrigues = sensor.hasCommand('Rodrig') && quantity?.startsWith('angle.');
  if (!quantity || rodrigues || context.quantityFault?.({ ...measured, quantity })) {
    const what = rodrigues ? 'rotation vector (#Rodrig)' : entity;
    engine.fail(
      `measures the ${what} of ${objects[0].title}, which Limber does not offer. Use another sensor.`,
      'SENSOR',
    );
  }
  return { ...measured, quantity };
}
