import { InputError, type Problem } from '../../../solver/base/errors';
import { parseProject } from '../../../solver/formats/project';
import { checkProject } from '../../../solver/model/check';
import type { Project, ProjectInput } from '../../../solver/model/project';
import type { Handlers, PostMethod } from '../../api/methods';
import type { Session } from '../session';
import { withDutyCycle } from './fatigue';
import type { PostInput, PostResult, PostTaskName } from './tasks';

interface Target {
  run: string;
  project?: ProjectInput;
  dutyCycle?: string;
}

/** Faults elsewhere in a model that is being edited do not touch a stored run. */
function requireSoundChecks(project: Project): void {
  const ids = new Set([...project.fatigueChecks, ...project.gauges].map(({ id }) => id));
  const faults = checkProject(project).filter(({ severity, object }) => severity === 'error' && ids.has(object ?? ''));
  if (faults.length > 0) throw new InputError(faults);
}

export function postHandlers(session: Session): Handlers<PostMethod> {
  /** Long tasks have a thread of their own, which reports its progress and can be stopped. */
  function perform<Name extends PostTaskName>(
    name: Name,
    target: Target,
    input: PostInput<Name>,
  ): Promise<PostResult<Name>> {
    const current = target.project && parseProject(target.project);
    const own = { folder: session.runs.reader(target.run).folder, current };
    if (current && (name === 'fatigue' || name === 'report')) requireSoundChecks(current);
    const source = current ? withDutyCycle(own, current, target.dutyCycle, (run) => session.runs.folderOf(run)) : own;
    const task = { name, input, source };
    const isLong = ['envelope', 'fatigue', 'report', 'export'].includes(name);
    const progress = (stage: string, fraction: number): void => session.emit('postProgress', { stage, fraction });
    const result = isLong ? session.assessor.run('post', task, { progress }) : session.player.run('post', task);
    return result as Promise<PostResult<Name>>;
  }
  return {
    readStressField: (input) => perform('stressField', input, input),
    readEnvelope: (input) => perform('envelope', input, input),
    readPointHistory: (input) => perform('pointHistory', input, input),
    readGauge: (input) => perform('quantity', input, { quantity: input.quantity }),
    assessFatigue: (input) => perform('fatigue', input, {}),
    readHotSpot: (input) => perform('hotSpot', input, input.spot),
    writeReport(input) {
      const remarks = input.warnings.map((message): Problem => ({ severity: 'warning', message }));
      return perform('report', input, { path: input.path, remarks });
    },
    exportRun: ({ run, project, ...request }) => perform('export', { run, project }, request),
    cancelPost: () => session.assessor.stop(),
  };
}
