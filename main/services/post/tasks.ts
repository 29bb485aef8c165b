import type { Problem, Progress } from '../../../solver/base/errors';
import type { Quantity } from '../../../solver/model/fields';
import { envelopeOf, pointHistory, type Contour } from '../../../solver/post/contours';
import type { HotSpot } from '../../api/post-types';
import { exportRun, type ExportRequest } from '../export/export';
import { writeReport } from '../report/report';
import { FatigueStudy, type FatigueSource } from './fatigue';
import { FinishedRun } from './finished-run';

interface OfPart {
  part: string;
  contour: Contour;
}

/** What the window asks of a stored run. */
const POST_TASKS = {
  stressField: (source: FatigueSource, { part }: { part: string }, progress: Progress) =>
    new FinishedRun(source, progress).stressField(part),
  envelope(source: FatigueSource, { part, contour }: OfPart, progress: Progress) {
    const run = new FinishedRun(source, progress);
    return envelopeOf(run.stressField(part), run.coordinates(part), contour, (done) =>
      progress('Finding the envelope', done),
    );
  },
  pointHistory(source: FatigueSource, { part, contour, point }: OfPart & { point: number }) {
    const run = new FinishedRun(source);
    return pointHistory(run.stressField(part), run.coordinates(part), point, contour);
  },
  quantity: (source: FatigueSource, { quantity }: { quantity: Quantity }) => new FinishedRun(source).read(quantity),
  fatigue: (source: FatigueSource, _: object, progress: Progress) => new FatigueStudy(source, progress).assess(),
  hotSpot: (source: FatigueSource, spot: Pick<HotSpot, 'check' | 'part' | 'point' | 'channel'>) =>
    new FatigueStudy(source).detail(spot),
  report: (source: FatigueSource, { path, remarks }: { path: string; remarks: Problem[] }, progress: Progress) =>
    writeReport(source, path, remarks, progress),
  export: (source: FatigueSource, request: ExportRequest, progress: Progress) => exportRun(source, request, progress),
};

export type PostTaskName = keyof typeof POST_TASKS;
export type PostInput<Name extends PostTaskName> = Parameters<(typeof POST_TASKS)[Name]>[1];
export type PostResult<Name extends PostTaskName> = Awaited<ReturnType<(typeof POST_TASKS)[Name]>>;

export interface PostTask {
  name: PostTaskName;
  source: FatigueSource;
  input: unknown;
}

export function runPostTask({ name, source, input }: PostTask, progress: Progress): unknown {
  return POST_TASKS[name](source, input as never, progress);
}
