import { join } from 'node:path';
import { InputError } from '../../../solver/base/errors';
import { writeCsv } from '../../../solver/formats/csv';
import { Envelope, envelopePoints } from '../../../solver/post/envelope';
import { withoutGaps } from '../../../solver/post/signal-tools';
import { casesCsv, studyReport, type CaseReport, type StudyReport } from '../../../solver/post/study-summary';
import type { StudyEnvelopes } from '../../api/types';
import { writeAtomically } from '../disk';
import { STUDY_FILES, type CaseRecord, type StudyFolder } from './study-folder';

type Records = (CaseRecord | undefined)[];

function refuseMixedFiles({ path: file }: StudyFolder, records: Records): void {
  const hashes = new Map<string, string>();
  for (const { path, hash } of records.flatMap((record) => record?.files ?? [])) {
    if ((hashes.get(path) ?? hash) !== hash)
      throw new InputError(`The file "${path}" changed during the study. Start it afresh.`, { file });
    hashes.set(path, hash);
  }
}

/** `plan` may differ from the stored one in its names and probabilities. */
export function reportOf(study: StudyFolder, records = study.records(), plan = study.plan): StudyReport {
  refuseMixedFiles(study, records);
  const cases = plan.cases.map((item, index): CaseReport => {
    const { state = 'pending', problems = [], peaks } = records[index] ?? {};
    return { ...item, state, problems, peaks };
  });
  return studyReport(plan.outputs, cases, plan.notes, plan.study.serviceLife);
}

/** It holds one case in memory at a time. */
export function envelopesOf(study: StudyFolder, records = study.records()): StudyEnvelopes {
  const spans = records.flatMap((record, index) => (record?.span ? [{ ...record.span, index }] : []));
  const x = envelopePoints(spans, (at) => study.histories(spans[at].index).x);
  const envelopes = study.plan.outputs.map(() => new Envelope(x));
  for (const { index } of spans) {
    const { x: times, ys } = study.histories(index);
    envelopes.forEach((envelope, output) => envelope.add(withoutGaps({ x: times, y: ys[output] })));
  }
  return { x, outputs: envelopes.map(({ min, max }) => ({ min, max })) };
}

/** Writes the table, the envelopes and the summary of the cases so far. */
export function collectStudy(study: StudyFolder): StudyReport {
  const records = study.records();
  const report = reportOf(study, records);
  const { x, outputs } = envelopesOf(study, records);
  const bounds = report.outputs.flatMap(({ name }, index) => [
    { name: `${name} min`, values: outputs[index].min },
    { name: `${name} max`, values: outputs[index].max },
  ]);
  const write = (name: string, text: string): void => writeAtomically(join(study.path, name), text, false);
  write(STUDY_FILES.cases, casesCsv(report));
  write(STUDY_FILES.envelopes, writeCsv([{ name: 'time', values: x }, ...bounds]));
  write(STUDY_FILES.summary, `${JSON.stringify(report, undefined, 1)}\n`);
  return report;
}
