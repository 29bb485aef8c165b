import { freeze, produce } from 'immer';
import { defineStore } from 'pinia';
import { computed, shallowRef } from 'vue';
import type { OpenDocument } from '../../main/api/types';
import type { Collection } from '../../solver/model/fields';
import { FORMAT_VERSION, indexObjects, projectSchema, type Project } from '../../solver/model/project';
import { notify } from '../workbench/notices';
import { settleBindings, withBoundValues } from './bindings';
import { addObject, type NewObject } from './objects';
import { settleMasses } from './shape-mass';
import { turnWarnings } from './turn-warnings';
import { validateChanges } from './validation';

interface Step {
  label: string;
  project: Project;
}

function emptyProject(): Project {
  return projectSchema.parse({
    format: 'limber',
    version: FORMAT_VERSION,
    units: { length: 'm', mass: 'kg' },
  });
}

/** The open project as a frozen snapshot. Whatever an edit leaves alone keeps its identity, so `===` finds changes. */
export const useProject = defineStore('project', () => {
  const project = shallowRef(freeze(emptyProject(), true));
  const saved = shallowRef<Project | undefined>(project.value);
  /** Names the project in calls to the Node side. Empty while the start page is all there is. */
  const document = shallowRef('');
  const title = shallowRef('');
  /** The project's file. Absent until it is first saved. */
  const path = shallowRef<string>();
  /** Counts the projects opened: watch it to start afresh. */
  const generation = shallowRef(0);
  const past = shallowRef<Step[]>([]);
  const future = shallowRef<Step[]>([]);

  const objects = computed(() => indexObjects(project.value));
  const dirty = computed(() => project.value !== saved.value);
  const undoLabel = computed(() => past.value.at(-1)?.label);
  const redoLabel = computed(() => future.value.at(-1)?.label);

  /** One undo step. The recipe changes a draft in place; if it throws or changes nothing, there is no step. */
  function edit(label: string, recipe: (draft: Project) => unknown): void {
    const edited = produce(project.value, (draft) => void recipe(draft));
    if (edited === project.value) return;
    const next = settleMasses(project.value, settleBindings(project.value, edited));
    validateChanges(project.value, next);
    for (const warning of turnWarnings(project.value, next)) notify(warning, 'warning');
    past.value = [...past.value, { label, project: project.value }];
    future.value = [];
    project.value = next;
  }

  function add<C extends Collection>(collection: C, object: NewObject<C>): string {
    let id = '';
    edit(`Add ${object.name}`, (draft) => (id = addObject(draft, collection, object)));
    return id;
  }

  function travel(from: typeof past, to: typeof past): void {
    const step = from.value.at(-1);
    if (!step) return;
    from.value = from.value.slice(0, -1);
    to.value = [...to.value, { label: step.label, project: project.value }];
    project.value = step.project;
  }

  /** Without a document, it closes the project. */
  function load(opened?: OpenDocument): void {
    project.value = freeze(opened ? withBoundValues(opened.project) : emptyProject(), true);
    saved.value = opened?.unsaved ? undefined : project.value;
    document.value = opened?.document ?? '';
    title.value = opened?.title ?? '';
    path.value = opened?.path;
    past.value = [];
    future.value = [];
    generation.value++;
  }

  /** Without a snapshot, no file holds any state of the project. */
  function markSaved(snapshot: Project | undefined): void {
    saved.value = snapshot;
  }

  const undo = (): void => travel(past, future);
  const redo = (): void => travel(future, past);
  const state = { project, document, title, path, generation, objects, dirty, undoLabel, redoLabel };
  return { ...state, edit, add, undo, redo, load, markSaved };
});
