import { InputError } from '../../../solver/base/errors';
import { studyReport, type CaseReport } from '../../../solver/post/study-summary';
import type { StudyView } from '../../api/types';
import type { ModelOnDisk } from '../model-file';
import { storedChanges } from './begin';
import { reportOf } from './collect';
import { planStudy, type StudyPlan } from './plan';
import { StudyFolder } from './study-folder';

export interface StudyTask {
  path: string;
  model: ModelOnDisk;
  id: string;
}

/** The stored results where there are any, even of a model that has changed since; else the cases to come. */
export function viewStudy({ path, model, id }: StudyTask): StudyView {
  const stored = StudyFolder.exists(path) ? StudyFolder.open(path) : undefined;
  const records = stored?.records() ?? [];
  const done = records.some(Boolean) ? stored : undefined;
  let plan: StudyPlan;
  try {
    plan = planStudy(model, id);
  } catch (error) {
    if (!(error instanceof InputError) || !done) throw error;
    return { path, report: reportOf(done, records), changes: [error.message] };
  }
  if (done) {
    const changes = storedChanges(done, plan, records);
    return { path, changes, report: reportOf(done, records, changes.length > 0 ? done.plan : plan) };
  }
  const cases = plan.cases.map((item): CaseReport => ({ ...item, state: 'pending', problems: [] }));
  return { path, changes: [], report: { ...studyReport(plan.outputs, cases, []), notes: plan.notes } };
}
