import { ArrowBigRight, AudioWaveform, RotateCw, TrendingUp, Zap } from '@lucide/vue';
import { z } from 'zod';
import type { DofName, JointDof } from '../../../solver/model/dofs';
import { positive, real, reference } from '../../../solver/model/fields';
import { jointDof, jointDofNames, type Joint } from '../../../solver/model/joints';
import { displayName, type Project } from '../../../solver/model/project';
import { addObject, findObject } from '../../project/objects';
import { copyOf, setAt } from '../../project/paths';
import { typical, UNCHOSEN } from '../../properties/defaults';
import type { Task, TaskContext } from '../task';

const DRIVES = {
  speed: { label: 'Speed', icon: RotateCw, help: 'Runs at a constant speed from the start.', fields: ['speed'] },
  runUp: { label: 'Run-up', icon: TrendingUp, help: 'Speeds up evenly from rest.', fields: ['speed', 'runUpTime'] },
  sine: { label: 'To and fro', icon: AudioWaveform, help: 'Moves as a sine.', fields: ['amplitude', 'frequency'] },
  load: { label: 'Load', icon: ArrowBigRight, help: 'Applies a constant torque or force.', fields: ['load'] },
};
type Drive = keyof typeof DRIVES;
const DRIVE_NAMES = Object.keys(DRIVES) as Drive[];

const schema = z.strictObject({
  drive: z.enum(DRIVE_NAMES),
  joint: reference('Joint', ['joints']),
  speed: real('Speed', 'dofVelocity', 'Also takes units such as 600 rpm.'),
  runUpTime: positive('Run-up time', 'time'),
  amplitude: real('Amplitude', 'dofPosition'),
  frequency: positive('Frequency', 'frequency'),
  load: real('Load', 'dofForce'),
});
type Choices = z.infer<typeof schema>;

function drivenDof(joint: Joint | undefined): DofName | undefined {
  const names = joint ? jointDofNames(joint) : [];
  return (['rz', 'tz', 'tx'] as const).find((dof) => names.includes(dof));
}

const jointIn = (project: Project, id: string): Joint | undefined => project.joints.find((joint) => joint.id === id);

function choicesFor(drive: Drive, { project, selected, isLeftOver }: TaskContext): Choices {
  const chosen = jointIn(project, selected.at(0)?.object.id ?? '');
  const joint =
    (isLeftOver ? undefined : chosen) ??
    project.joints.find((each) => each.kind === 'revolute' && !each.base && !each.dofs?.rz?.motion) ??
    chosen ??
    project.joints.find(drivenDof);
  const { units } = project;
  const sizes =
    drivenDof(joint) === 'rz'
      ? { speed: 10, amplitude: Math.PI / 6, load: typical(1, 'moment', units) }
      : {
          speed: typical(0.1, 'velocity', units),
          amplitude: typical(0.05, 'length', units),
          load: typical(10, 'force', units),
        };
  return { drive, joint: joint?.id ?? UNCHOSEN, runUpTime: 0.2, frequency: 1, ...sizes };
}

function settingsFor(
  draft: Project,
  joint: Joint,
  { drive, speed, runUpTime, amplitude, frequency, load }: Choices,
): JointDof {
  if (drive === 'load') return { load };
  if (drive === 'speed') return { motion: { of: 'velocity', value: speed } };
  const name = `${displayName(joint)} ${drive === 'sine' ? 'motion' : 'run-up'}`;
  const start = draft.analysis.startTime;
  // The function is a pure shape and the signal scales it, so that the size stays in a field that has a unit.
  const shape =
    drive === 'sine'
      ? { kind: 'sine' as const, amplitude: 1, frequency, phase: start && -2 * Math.PI * frequency * start }
      : { kind: 'limitedRamp' as const, slope: 1 / runUpTime, start, end: start + runUpTime };
  const source = addObject(draft, 'functions', { name, offset: 0, ...shape });
  if (drive === 'sine') return { motion: { of: 'displacement', value: { source, scale: amplitude } } };
  return { motion: { of: 'velocity', value: { source, scale: speed } } };
}

export const motorTask: Task<Choices> = {
  title: 'Motor',
  action: 'Add motor',
  icon: Zap,
  subject: 'joint',
  schema,
  presets: DRIVE_NAMES.map((drive) => ({ ...DRIVES[drive], choices: (context) => choicesFor(drive, context) })),
  omit: ({ drive }) =>
    Object.keys(schema.shape).filter((key) => key !== 'joint' && !DRIVES[drive].fields.includes(key)),
  isRotation: ({ joint }, project) => drivenDof(jointIn(project, joint)) === 'rz',
  obstacle: ({ joint }, { project }) =>
    drivenDof(jointIn(project, joint)) ? undefined : 'Choose a joint that turns or slides.',
  finish(draft, { choices }) {
    const joint = findObject(draft, 'joints', choices.joint);
    const dof = drivenDof(joint) ?? 'rz';
    const released = { ...jointDof(joint, dof), support: undefined, motion: undefined };
    setAt(joint, ['dofs', dof], copyOf({ ...released, ...settingsFor(draft, joint, choices) }));
    return [joint.id];
  },
};
