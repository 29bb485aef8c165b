import { availableParallelism } from 'node:os';
import { feParts } from '../../../solver/analysis/inputs/part';
import { CancelledError, type Progress } from '../../../solver/base/errors';
import { toFailure } from '../../api/failure';
import { TaskThread } from '../../workers/task-thread';
import type { StudyFolder } from './study-folder';

/** Runs cases of a study, each thread taking the next as it falls free. */
export class Sweep {
  private readonly threads: TaskThread[];
  private readonly waiting: number[];
  private ended = 0;
  private isCancelled = false;

  /** `progress` gets the share of `pending` that is done. */
  constructor(
    private readonly study: StudyFolder,
    private readonly pending: number[],
    private readonly progress: Progress,
    cores = availableParallelism(),
  ) {
    this.waiting = pending.toReversed();
    this.threads = Array.from({ length: Math.min(cores, pending.length) }, () => new TaskThread());
  }

  async run(): Promise<void> {
    const { study, pending, threads, progress } = this;
    try {
      if (threads.length > 1 && feParts(study.plan.project).length > 0) {
        const { path, casesFolder } = study;
        // The others get ready meanwhile. Whatever fails in that fails again in their first case.
        for (const thread of threads.slice(1)) thread.run('openStudy', { path, casesFolder }).catch(() => undefined);
        await threads[0].run('studyParts', { plan: study.plan, indices: pending }, { progress });
      }
      this.report();
      await Promise.all(threads.map((thread) => this.work(thread)));
      if (this.isCancelled) throw new CancelledError();
    } finally {
      this.cancel();
    }
  }

  /** The cases under way are dropped, and `run` rejects. */
  cancel(): void {
    this.isCancelled = true;
    for (const thread of this.threads) thread.stop();
  }

  private async work(thread: TaskThread): Promise<void> {
    const { path, casesFolder } = this.study;
    for (let index = this.waiting.pop(); index !== undefined && !this.isCancelled; index = this.waiting.pop()) {
      try {
        await thread.run('studyCase', { path, casesFolder, index });
      } catch (error) {
        const { kind, problems } = toFailure(error);
        if (kind !== 'internal') throw error;
        // The case took its thread down, as by running out of memory. The next case gets a new one.
        this.study.write(index, { state: 'failed', problems, files: [] });
      }
      this.ended++;
      this.report();
    }
  }

  private report(): void {
    const total = this.study.plan.cases.length;
    const done = total - this.pending.length + this.ended;
    this.progress(`${done} of ${total} cases done`, this.ended / (this.pending.length || 1));
  }
}
