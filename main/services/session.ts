import type { Emit } from '../api/types';
import { TaskThread } from '../workers/task-thread';
import { Documents } from './documents';
import { Runs } from './runs';
import { dropLeftovers } from './user-data';

/** What the Node side keeps for a window. */
export class Session {
  readonly documents: Documents;
  readonly runs: Runs;
  /** For the live check and geometry, which share its meshes. */
  readonly inspector = new TaskThread();
  /** For the surfaces of stored runs, which may need a reduction. */
  readonly player = new TaskThread();
  readonly lineariser = new TaskThread();
  readonly reductions = new Map<string, TaskThread>();

  /** `startPath` is the file to open first. */
  constructor(
    readonly emit: Emit,
    readonly startPath?: string,
  ) {
    this.documents = new Documents(emit);
    this.runs = new Runs(emit);
    dropLeftovers();
  }

  async dispose(): Promise<void> {
    for (const thread of [this.inspector, this.player, this.lineariser, ...this.reductions.values()]) thread.stop();
    await this.runs.release();
    this.documents.dispose();
  }
}
