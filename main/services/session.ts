import type { Emit } from '../api/types';
import { TaskThread } from '../workers/task-thread';
import { Documents } from './documents';
import { Runs } from './runs';
import { Studies } from './studies/studies';
import { dropLeftovers } from './user-data';

/** What the Node side keeps for a window. */
export class Session {
  readonly documents: Documents;
  readonly runs: Runs;
  readonly studies: Studies;
  /** For the live check and geometry, which share its meshes. */
  readonly inspector = new TaskThread();
  /** For the surfaces of stored runs, which may need a reduction. */
  readonly player = new TaskThread();
  /** For envelopes, fatigue, reports and exports. */
  readonly assessor = new TaskThread();
  readonly lineariser = new TaskThread();
  readonly verifier = new TaskThread();
  readonly reductions = new Map<string, TaskThread>();

  /** `startPath` is the file to open first. */
  constructor(
    readonly emit: Emit,
    readonly startPath?: string,
  ) {
    this.documents = new Documents(emit);
    this.runs = new Runs(emit);
    this.studies = new Studies(emit);
    dropLeftovers();
  }

  async dispose(): Promise<void> {
    for (const thread of [
      this.inspector,
      this.player,
      this.assessor,
      this.lineariser,
      this.verifier,
      ...this.reductions.values(),
    ])
      thread.stop();
    this.studies.dispose();
    await this.runs.release();
    this.documents.dispose();
  }
}
