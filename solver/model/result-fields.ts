import { resolveDimension, type Dimension, type FixedDimension } from './dimensions';
import { DOF_NAMES, dofLabel, isRotation, type DofName, type JointDof, type TriadDof } from './dofs';
import { GAUGE_FIELDS } from './gauges';
import { jointDof, jointDofNames } from './joints';
import type { Located, Project } from './project';

/** A number that a run stores for an object at each step. */
export interface ResultField {
  name: string;
  label: string;
  dimension: FixedDimension;
}

type Entry = readonly [name: string, label: string, dimension: Dimension];

function fields(entries: readonly Entry[], rotation = false): ResultField[] {
  return entries.map(([name, label, dimension]) => ({ name, label, dimension: resolveDimension(dimension, rotation) }));
}

/** The x, y and z fields of a vector. */
export function components(name: string, label: string, dimension: FixedDimension, axes = 'xyz'): ResultField[] {
  return [...axes].map((axis) => ({ name: `${name}.${axis}`, label: `${label} ${axis}`, dimension }));
}

const KINETIC: Entry = ['kineticEnergy', 'Kinetic energy', 'energy'];
const POTENTIAL: Entry = ['potentialEnergy', 'Potential energy', 'energy'];
const STRAIN: Entry = ['strainEnergy', 'Strain energy', 'energy'];
const INPUT: Entry = ['inputEnergy', 'Input energy', 'energy'];
const LOSS: Entry = ['energyLoss', 'Energy loss', 'energy'];

const POSE = [
  ...components('position', 'Position', 'length'),
  ...components('quaternion', 'Quaternion', 'none', 'wxyz'),
];
const RATES = [
  ...components('velocity', 'Velocity', 'velocity'),
  ...components('angularVelocity', 'Angular velocity', 'angularVelocity'),
  ...components('acceleration', 'Acceleration', 'acceleration'),
  ...components('angularAcceleration', 'Angular acceleration', 'angularAcceleration'),
];
const WRENCH = [...components('force', 'Force', 'force'), ...components('moment', 'Moment', 'moment')];
const BODY_ENERGY = fields([KINETIC, POTENTIAL, STRAIN, LOSS]);
const TRIAD = [...POSE, ...RATES, ...WRENCH];
const BEAM = [
  ...components('startForce', 'Section force at start', 'force'),
  ...components('startMoment', 'Section moment at start', 'moment'),
  ...components('endForce', 'Section force at end', 'force'),
  ...components('endMoment', 'Section moment at end', 'moment'),
  ...BODY_ENERGY,
];

function dofFields(dof: DofName, entries: Entry[]): ResultField[] {
  const named = entries.map(([name, label, unit]): Entry => [`${dof}.${name}`, `${dofLabel(dof)} ${label}`, unit]);
  return fields(named, isRotation(dof));
}

function driveEntries({ support = 'free', motion, load }: TriadDof): Entry[] {
  const entries: Entry[] = [];
  if (motion || support !== 'free') entries.push(['reaction', motion ? 'drive load' : 'reaction', 'dofForce']);
  if (load !== undefined) entries.push(['load', 'load', 'dofForce']);
  return entries;
}

function jointDofEntries(dof: JointDof): Entry[] {
  const entries: Entry[] = [
    ['position', 'position', 'dofPosition'],
    ['velocity', 'velocity', 'dofVelocity'],
    ['acceleration', 'acceleration', 'dofAcceleration'],
    ...driveEntries(dof),
  ];
  if (dof.spring) {
    entries.push(
      ['springForce', 'spring load', 'dofForce'],
      ['springDeflection', 'spring deflection', 'dofPosition'],
      ['springFreeLength', 'stress-free position', 'dofPosition'],
    );
  }
  if (dof.damper) entries.push(['damperForce', 'damper load', 'dofForce']);
  if (dof.stops) entries.push(['stopForce', 'end stop load', 'dofForce']);
  if (dof.friction)
    entries.push(['frictionForce', 'friction', 'dofForce'], ['frictionLoss', 'friction loss', 'energy']);
  return entries;
}

/**
 * The stored fields of an object. An FE part also stores `coordinate.0`, `coordinate.1`, ...: its deformation in the
 * coordinates of its superelement.
 */
export function objectFields({ collection, object }: Located): ResultField[] {
  switch (collection) {
    case 'triads': {
      const hasMass = object.mass !== undefined || object.inertia !== undefined;
      if (!hasMass && !object.grounded && !object.dofs) return TRIAD;
      const dofOf = (dof: DofName): TriadDof => (object.grounded ? { support: 'fixed' } : (object.dofs?.[dof] ?? {}));
      return [
        ...TRIAD,
        ...DOF_NAMES.flatMap((dof) => dofFields(dof, driveEntries(dofOf(dof)))),
        ...fields([KINETIC, POTENTIAL, INPUT]),
      ];
    }
    case 'parts':
      return [...POSE, ...components('centreOfMass', 'Centre of mass', 'length'), ...RATES, ...BODY_ENERGY];
    case 'beams':
      return BEAM;
    case 'joints':
      return [
        ...jointDofNames(object).flatMap((dof) => dofFields(dof, jointDofEntries(jointDof(object, dof)))),
        ...WRENCH,
        ...fields([STRAIN, INPUT, LOSS]),
      ];
    case 'transmissions':
      return fields([['force', 'Load on the output', 'dofForce'], STRAIN, LOSS], object.kind === 'gear');
    case 'springs':
      return object.kind === 'global'
        ? [
            ...DOF_NAMES.flatMap((dof) => dofFields(dof, jointDofEntries(object.dofs?.[dof] ?? {}))),
            ...fields([STRAIN, INPUT, LOSS]),
          ]
        : fields([
            ['force', 'Force', 'force'],
            ['length', 'Length', 'length'],
            ['velocity', 'Velocity', 'velocity'],
            ['deflection', 'Deflection', 'length'],
            ['freeLength', 'Stress-free length', 'length'],
            STRAIN,
            INPUT,
            LOSS,
          ]);
    case 'dampers':
      return fields([
        ['force', 'Force', 'force'],
        ['length', 'Length', 'length'],
        ['velocity', 'Velocity', 'velocity'],
        LOSS,
      ]);
    case 'loads': {
      const dimension = object.kind === 'force' ? 'force' : 'moment';
      return [...fields([['value', 'Value', dimension], INPUT]), ...components('vector', 'Component', dimension)];
    }
    case 'gauges':
      return GAUGE_FIELDS;
    case 'sensors':
    case 'functions':
    case 'blocks':
      return fields([['value', 'Value', 'none']]);
    default:
      return [];
  }
}

export function systemFields({ analysis }: Project): ResultField[] {
  const modes = Array.from({ length: analysis.modes?.count ?? 0 }, (_, index): Entry[] => [
    [`mode.${index + 1}.frequency`, `Mode ${index + 1} frequency`, 'frequency'],
    [`mode.${index + 1}.dampingRatio`, `Mode ${index + 1} damping ratio`, 'none'],
  ]);
  return [
    ...fields([
      ['time', 'Time', 'time'],
      ['timeStep', 'Time step', 'time'],
      ['iterations', 'Iterations', 'none'],
      ['factorisations', 'Matrix updates', 'none'],
      KINETIC,
      POTENTIAL,
      STRAIN,
      INPUT,
      LOSS,
      ['energyCheckSum', 'Energy check-sum', 'energy'],
    ]),
    ...components('centreOfMass', 'Centre of mass', 'length'),
    ...components('momentum', 'Momentum', 'momentum'),
    ...components('angularMomentum', 'Angular momentum about the origin', 'angularMomentum'),
    ...fields(modes.flat()),
  ];
}
