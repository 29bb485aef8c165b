import { describeObject, suggestion } from './check-names';
import type { Quantity } from './fields';
import { gaugeQuantities } from './gauges';
import type { Located, Project } from './project';
import { locate } from './references';
import { components, objectFields, systemFields, type ResultField } from './result-fields';

/** A quantity that an object offers. */
export interface QuantityKind extends ResultField {
  /** Whether it takes the option `relativeTo`. */
  relativeTo: 'never' | 'optional' | 'required';
  /** Whether it takes the option `axes`. */
  axes: boolean;
}

const POSE_VECTORS = [
  ...components('displacement', 'Displacement', 'length'),
  ...components('rotation', 'Rotation', 'angle'),
];
const MOTION = /^(position|displacement|rotation|velocity|acceleration|angularVelocity|angularAcceleration)\./;
const ANGLES = components('angle', 'Euler angle', 'angle').map((field): QuantityKind => ({
  ...field,
  relativeTo: 'optional',
  axes: true,
}));
const DISTANCES: QuantityKind[] = [
  { name: 'distance', label: 'Distance', dimension: 'length', relativeTo: 'required', axes: false },
  { name: 'distanceRate', label: 'Rate of distance', dimension: 'velocity', relativeTo: 'required', axes: false },
  {
    name: 'distanceAcceleration',
    label: 'Acceleration of distance',
    dimension: 'acceleration',
    relativeTo: 'required',
    axes: false,
  },
];

function isVectorComponent(name: string): boolean {
  return /\.([xyz]|magnitude)$/.test(name) && !name.startsWith('quaternion.');
}

function withMagnitudes(fields: ResultField[]): ResultField[] {
  return fields.flatMap((field) => {
    if (!field.name.endsWith('.z') || !isVectorComponent(field.name)) return [field];
    const [name, label] = [field.name.slice(0, -1), field.label.slice(0, -1)];
    return [field, { ...field, name: `${name}magnitude`, label: `${label}magnitude` }];
  });
}

function kindsOf(project: Project, owner: Located | undefined): QuantityKind[] {
  const hasPose = owner?.collection === 'triads' || owner?.collection === 'parts';
  // Joints and beams store their loads in axes of their own.
  const inGlobalAxes = hasPose || !owner || owner.collection === 'loads';
  const derived = owner?.collection === 'gauges' ? gaugeQuantities(owner.object) : [];
  const stored = owner
    ? [...derived.map(({ name, label, dimension }) => ({ name, label, dimension })), ...objectFields(owner)]
    : systemFields(project);
  const kinds = withMagnitudes(hasPose ? [...POSE_VECTORS, ...stored] : stored).map((field): QuantityKind => ({
    ...field,
    relativeTo: hasPose && MOTION.test(field.name) ? 'optional' : 'never',
    axes: inGlobalAxes && isVectorComponent(field.name),
  }));
  return hasPose ? [...kinds, ...ANGLES, ...DISTANCES] : kinds;
}

function kindOf(project: Project, name: string, owner: Located | undefined): QuantityKind | undefined {
  const coordinate = /^coordinate\.(\d+)$/.exec(name);
  if (coordinate && owner?.collection === 'parts' && owner.object.kind === 'fe') {
    return { name, label: `Reduced coordinate ${coordinate[1]}`, dimension: 'none', relativeTo: 'never', axes: false };
  }
  return kindsOf(project, owner).find((kind) => kind.name === name);
}

/** The stored and derived quantities of an object, or of the whole system. */
export function listQuantities(project: Project, objectId?: string): QuantityKind[] {
  if (!objectId) return kindsOf(project, undefined);
  const owner = locate(project, objectId);
  return owner ? kindsOf(project, owner) : [];
}

/** Its label and dimension; undefined where there is no such quantity. */
export function describeQuantity(project: Project, { object, quantity }: Quantity): QuantityKind | undefined {
  const owner = object ? locate(project, object) : undefined;
  return object && !owner ? undefined : kindOf(project, quantity, owner);
}

/** Why `owner`, or else the system, cannot give the quantity; undefined where it can. */
export function quantityFault(project: Project, quantity: Quantity, owner: Located | undefined): string | undefined {
  const { quantity: name, relativeTo, axes } = quantity;
  const kind = kindOf(project, name, owner);
  if (!kind) {
    const names = kindsOf(project, owner).map((other) => other.name);
    return `${owner ? describeObject(owner) : 'the system'} has no quantity "${name}".${suggestion(name, names)}`;
  }
  if (relativeTo && kind.relativeTo === 'never') return `"${name}" cannot be taken relative to another object.`;
  if (!relativeTo && kind.relativeTo === 'required') return `"${name}" needs an object to be relative to.`;
  if (axes && !kind.axes) return `"${name}" cannot be expressed in other axes.`;
  if (name.startsWith('angle.') && axes && relativeTo && axes !== relativeTo) {
    return `"${name}" is measured from one set of axes, but is given two.`;
  }
  const ofGauge = owner?.collection === 'gauges' ? gaugeQuantities(owner.object) : [];
  const isNonlinear = name.endsWith('.magnitude') || ofGauge.some((other) => other.name === name && !other.isLinear);
  if (project.analysis.kind === 'frequencySweep' && isNonlinear) {
    return `"${name}" has no amplitude and phase. In a frequency sweep, ask for its components.`;
  }
  return undefined;
}
