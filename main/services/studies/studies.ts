import { join } from 'node:path';
import type { Project } from '../../../solver/model/project';
import type { Emit, StudyEnvelopes, StudyView } from '../../api/types';
import { TaskThread } from '../../workers/task-thread';
import { hashOf } from '../disk';
import type { Document } from '../documents';
import type { BeginOptions } from './begin';
import { StudyFolder } from './study-folder';
import { Sweep } from './sweep';

const REPORT_MILLISECONDS = 100;

/** An id is any text, so only a plain one names its folder as it is. */
function folderOf({ resultsFolder }: Document, id: string): string {
  return join(resultsFolder, 'studies', /^[a-z0-9][a-z0-9-]{0,60}$/.test(id) ? id : `_${hashOf(id).slice(0, 16)}`);
}

/** The studies of a window. One runs at a time, since it takes every core. */
export class Studies {
  /** For planning and collecting, which read a file or two for every case. */
  private readonly clerk = new TaskThread();
  private live?: { document: string; sweep?: Sweep };

  constructor(private readonly emit: Emit) {}

  read(document: Document, project: Project, id: string): Promise<StudyView> {
    return this.clerk.run('viewStudy', {
      path: folderOf(document, id),
      model: { project, folder: document.folder },
      id,
    });
  }

  envelopes(document: Document, id: string): Promise<StudyEnvelopes> {
    return this.clerk.run('studyEnvelopes', folderOf(document, id));
  }

  /** Resolves when the study has ended. It takes the place of one that is under way. */
  async run(document: Document, project: Project, id: string, options: BeginOptions): Promise<void> {
    this.cancel();
    const live: typeof this.live = (this.live = { document: document.id });
    const path = folderOf(document, id);
    const pending = await this.clerk.run('beginStudy', {
      path,
      model: { project, folder: document.folder },
      id,
      options,
    });
    let reportedAt = -Infinity;
    live.sweep = new Sweep(StudyFolder.open(path), pending, (stage, fraction) => {
      if (performance.now() - reportedAt < REPORT_MILLISECONDS) return;
      reportedAt = performance.now();
      this.emit('studyProgress', { stage, fraction });
    });
    if (this.live !== live) return;
    await live.sweep.run();
    await this.clerk.run('collectStudy', path);
  }

  /** The study of a document, or of any. */
  cancel(document = this.live?.document): void {
    if (document !== this.live?.document) return;
    this.live?.sweep?.cancel();
    this.live = undefined;
  }

  dispose(): void {
    this.cancel();
    this.clerk.stop();
  }
}
