import { defineStore } from 'pinia';
import { shallowRef, watch } from 'vue';
import { useApi } from '../../main/api/client';
import type { OpenDocument } from '../../main/api/types';
import type { Problem } from '../../solver/base/errors';
import { useProject } from '../project/project-store';
import { useDebounce } from '../widgets/debounce';
import { dismissAll } from '../workbench/notices';
import { ask } from '../workbench/questions';
import { refreshStartup } from '../workbench/startup';
import { chooseFile, fileStem, MODEL_FILES, PROJECT_FILES } from './choose-file';

const AUTOSAVE_DELAY_MS = 500;

/** Opening, saving and closing, so that no edit is lost on the way. */
export const useDocuments = defineStore('documents', () => {
  const api = useApi();
  const store = useProject();
  /** What the importer skipped or assumed. */
  const notes = shallowRef<Problem[]>([]);
  /** What another program did to the project's file. */
  const diskChange = shallowRef<'changed' | 'removed'>();
  const loading = shallowRef(false);

  async function write(path?: string): Promise<boolean> {
    const { document, project } = store;
    const saved = await api.call('saveProject', { document, project, path });
    // A project opened meanwhile must not get this one's file.
    if (document !== store.document) return false;
    store.$patch(saved);
    store.markSaved(project);
    diskChange.value = undefined;
    void refreshStartup();
    return true;
  }

  async function saveAs(): Promise<boolean> {
    const defaultPath = store.path ?? `${fileStem(store.title)}.limber`;
    const path = await chooseFile({ mode: 'save', title: 'Save project', filters: [PROJECT_FILES], defaultPath });
    return path !== undefined && write(path);
  }

  async function save(): Promise<boolean> {
    if (!store.path) return saveAs();
    if (diskChange.value !== 'changed') return write();
    const message = 'Another program changed it after it was opened here. Saving replaces those changes.';
    const answer = await ask({ title: 'The file has changed', message, answers: ['Save as…', 'Replace'] });
    return answer !== undefined && (answer === 'Replace' ? write() : saveAs());
  }

  /** Whether the open project may go. */
  async function settleChanges(): Promise<boolean> {
    if (!store.dirty) return true;
    const message = 'They are lost if you do not save them.';
    const answer = await ask({
      title: `Save the changes to ${store.title}?`,
      message,
      answers: ['Save', "Don't save"],
    });
    return answer === 'Save' ? save() : answer !== undefined;
  }

  /** The old project is closed only once the new one has opened. */
  async function replaceWith(opening: () => Promise<OpenDocument | undefined>): Promise<void> {
    loading.value = true;
    const opened = await opening().finally(() => (loading.value = false));
    const previous = store.document;
    dismissAll();
    store.load(opened);
    notes.value = opened?.notes ?? [];
    diskChange.value = undefined;
    if (previous) await api.call('closeProject', { document: previous });
    await refreshStartup();
  }

  async function switchTo(opening: () => Promise<OpenDocument | undefined>): Promise<void> {
    if (await settleChanges()) await replaceWith(opening);
  }

  async function open(given?: string): Promise<void> {
    const path = given ?? (await chooseFile({ mode: 'open', title: 'Open project', filters: [MODEL_FILES] }));
    if (path) await switchTo(() => api.call('openProject', { path }));
  }

  async function reload(): Promise<void> {
    const { path } = store;
    const question = { title: 'Reload the file?', message: 'Your unsaved changes are lost.', answers: ['Reload'] };
    if (path && (!store.dirty || (await ask(question)))) await replaceWith(() => api.call('openProject', { path }));
  }

  async function create(): Promise<void> {
    await switchTo(async () => {
      const opened = await api.call('newProject', {});
      // Built-in parts lie in the xy plane, which is then the vertical one.
      opened.project.gravity = [0, -9.81, 0];
      opened.project.analysis.timeStep = 0.002;
      return opened;
    });
  }

  const autosave = useDebounce(AUTOSAVE_DELAY_MS, async () => {
    const { document, project, dirty } = store;
    if (document) await api.call('autosave', { document, project: dirty ? project : undefined });
  });
  watch(() => [store.project, store.dirty], autosave);

  api.on('fileChanged', ({ document, path, removed }) => {
    if (document !== store.document || path !== store.path) return;
    diskChange.value = removed ? 'removed' : 'changed';
    if (removed) store.markSaved(undefined);
  });

  return {
    notes,
    diskChange,
    loading,
    create,
    open,
    openExample: (id: string) => switchTo(() => api.call('openExample', { id })),
    recover: (id: string) => switchTo(() => api.call('recover', { id })),
    close: () => switchTo(async () => undefined),
    reload,
    save,
    saveAs,
  };
});
