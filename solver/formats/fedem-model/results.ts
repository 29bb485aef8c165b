import { DOF_NAMES, dofLabel } from '../../model/dofs';
import type { Quantity } from '../../model/fields';
import type { Block } from './block';
import { rosetteResult } from './rosettes';
import type { Database } from './database';
import { DAMPER_VELOCITY, jointQuantity } from './sensors';

/** A result of Limber that equals one of Fedem's when multiplied by `scale`. */
export interface Result extends Quantity {
  scale?: number;
}

type Names = Record<string, string | undefined>;

const SCALARS: Names = {
  'Physical time': 'time',
  'Time step size': 'timeStep',
  'Number of iterations': 'iterations',
  'Number of system matrix updates': 'factorisations',
  'Kinetic energy': 'kineticEnergy',
  'Potential energy': 'potentialEnergy',
  'Strain energy': 'strainEnergy',
  'Energy input': 'inputEnergy',
  'Input energy': 'inputEnergy',
  'Energy loss': 'energyLoss',
  'Energy check-sum': 'energyCheckSum',
  'Force value': 'force',
  'Moment value': 'force',
  Length: 'length',
  Velocity: 'velocity',
  Deflection: 'deflection',
  'Stress free length': 'freeLength',
  Value: 'value',
};

const VECTORS: Names = {
  Position: 'position',
  Velocity: 'velocity',
  Acceleration: 'acceleration',
  'Angular velocity': 'angularVelocity',
  'Angular acceleration': 'angularAcceleration',
  Force: 'force',
  Moment: 'moment',
  'Center of Gravity': 'centreOfMass',
};

const COMPONENTS: Names = { X: 'x', Y: 'y', Z: 'z', Length: 'magnitude' };
const POSE_PARTS: Names = { Position: 'position', 'Euler Angle ZYX': 'angle', 'Rotation Angle': 'rotation' };

/** By the group of a joint DOF's variables, with the rotational names turned into the translational ones. */
const JOINT_VARIABLES: Record<string, Names | undefined> = {
  joint: { Length: 'position', Velocity: 'velocity', Acceleration: 'acceleration', 'Force value': 'reaction' },
  spring: {
    Length: 'position',
    Deflection: 'springDeflection',
    'Force value': 'springForce',
    'Stress free length': 'springFreeLength',
  },
  damper: { Length: 'position', Velocity: DAMPER_VELOCITY, 'Force value': 'damperForce' },
  friction: { 'Force value': 'frictionForce', 'Energy loss': 'frictionLoss' },
};
const TRANSLATIONAL: Names = {
  Angle: 'Length',
  'Angular velocity': 'Velocity',
  'Angular acceleration': 'Acceleration',
  'Angular deflection': 'Deflection',
  'Moment value': 'Force value',
  'Stress free angle': 'Stress free length',
};

function jointResult(model: Database, joint: Block, [group, name]: string[]): Result | undefined {
  const [, dof, kind] = /^([TR][xyz]|Slider) (\w+) variables$/.exec(group) ?? [];
  const variable = JOINT_VARIABLES[kind]?.[TRANSLATIONAL[name] ?? name];
  if (!variable) return undefined;
  const index = DOF_NAMES.findIndex((other) => dofLabel(other) === (dof === 'Slider' ? 'Tz' : dof));
  return { quantity: jointQuantity(model, joint, index, variable) };
}

/** Fedem's "Eigenvalue" is the angular frequency. */
function modeResult([, mode, name]: string[]): Result | undefined {
  const number = /^Mode\s*(\d+)$/.exec(mode)?.[1];
  const quantity = `mode.${number}.frequency`;
  if (name === 'Eigenvalue') return { quantity, scale: 2 * Math.PI };
  return name === 'Eigenfrequency' ? { quantity } : undefined;
}

function poseResult(ofCentre: boolean, operation: string): Result | undefined {
  const split = operation.lastIndexOf(' ');
  const [vector, component] = [POSE_PARTS[operation.slice(0, split)], COMPONENTS[operation.slice(split + 1)]];
  if (!vector || !component) return undefined;
  return { quantity: `${ofCentre && vector === 'position' ? 'centreOfMass' : vector}.${component}` };
}

function vectorResult(owner: Block | undefined, path: string[], operation: string): Result | undefined {
  const [group, name] = path.length > 1 ? path : [undefined, path[0]];
  const ofCentre = group === 'Center of Gravity Triad';
  if (name === 'Position matrix') return poseResult(ofCentre, operation);
  const vector = owner?.kind === 'LOAD' ? 'vector' : VECTORS[name];
  const component = COMPONENTS[operation];
  const local = group === 'Local coordinates';
  if (!vector || !component || (group && !local && !ofCentre)) return undefined;
  return { quantity: `${vector}.${component}`, axes: local ? owner?.id : undefined };
}

/** `path` is the result's place in Fedem's tree below its object, and `operation` makes a number of it. */
export function resultOf(
  model: Database,
  owner: Block | undefined,
  path: string[],
  operation: string,
): Result | undefined {
  // The tables above are plain objects, which inherit names such as "constructor".
  if ([...path, ...operation.split(' ')].some((name) => name in Object.prototype)) return undefined;
  if (owner?.kind === 'STRAIN_ROSETTE') {
    const quantity = rosetteResult(path, operation);
    return quantity ? { quantity } : undefined;
  }
  if (operation !== 'None' && operation !== '') return vectorResult(owner, path, operation);
  if (path[0] === 'Eigenvalues') return modeResult(path);
  if (owner?.kind.endsWith('_JOINT')) return jointResult(model, owner, path);
  const name = SCALARS[path.at(-1) ?? ''];
  return name ? { quantity: owner?.kind === 'LOAD' && name === 'force' ? 'value' : name } : undefined;
}
