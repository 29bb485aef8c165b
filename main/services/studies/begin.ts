import { InputError } from '../../../solver/base/errors';
import { changedFiles, planChanges, type StudyPlan } from './plan';
import { StudyFolder } from './study-folder';

const MOST_CHANGES_SHOWN = 5;

export interface BeginOptions {
  /** Discards the results in the folder. */
  fresh?: boolean;
  /** Runs the failed cases again. */
  retry?: boolean;
}

/** Why the stored results cannot serve the plan; nothing where they can, or where there are none. */
export function storedChanges(stored: StudyFolder, plan: StudyPlan, records = stored.records()): string[] {
  const included = records.flatMap((record) => record?.files ?? []);
  if (!records.some(Boolean)) return [];
  return [...planChanges(stored.plan, plan), ...changedFiles(included, stored.plan.folder)];
}

/** Makes the folder of a study, or takes up the one that is there. `pending` are the cases still to be run. */
export function beginStudy(
  path: string,
  plan: StudyPlan,
  { fresh, retry }: BeginOptions,
): { study: StudyFolder; pending: number[] } {
  const all = plan.cases.map((_, index) => index);
  const stored = fresh || !StudyFolder.exists(path) ? undefined : StudyFolder.open(path);
  const records = stored?.records() ?? [];
  if (!stored || !records.some(Boolean)) return { study: StudyFolder.create(path, plan), pending: all };

  const changes = storedChanges(stored, plan, records);
  if (changes.length > 0) {
    const shown = changes.slice(0, MOST_CHANGES_SHOWN).map((change) => `\n  ${change}`);
    const advice = 'Undo the change, give another folder, or discard the results with --fresh.';
    throw new InputError(`The results in this folder are of another model or study.${shown.join('')}\n${advice}`, {
      file: path,
    });
  }
  const study = StudyFolder.create(path, plan, stored.casesFolder);
  const pending = all.filter((index) => !records[index] || (retry && records[index].state === 'failed'));
  for (const index of pending) if (records[index]) study.forget(index);
  return { study, pending };
}
