import { defineStore } from 'pinia';
import { computed, shallowRef } from 'vue';
import type { Project } from '../../solver/model/project';
import { locate } from '../../solver/model/references';
import type { Command } from '../commands/registry';
import { addObject } from '../project/objects';
import { copyOf, setAt } from '../project/paths';
import { useProject } from '../project/project-store';
import { describeAll } from '../project/removal';
import { useSelection } from '../project/selection-store';
import { diagramNodes, type Point, type Port } from './diagram';
import { addKind, paste as pasteSources, setSource, storePlaces } from './edits';
import type { Kind } from './kinds';
import { freePlace, place } from './placement';
import { measurables, targets } from './targets';

/** The block diagram of the open project, and its edits. Each edit is one undo step. */
export const useDiagram = defineStore('diagram', () => {
  const store = useProject();
  const selection = useSelection();
  const nodes = computed(() => diagramNodes(store.project));
  const places = computed(() => place(nodes.value));
  const clipboard = shallowRef<{ project: Project; ids: string[] }>();
  const chosen = computed(() =>
    nodes.value.filter(({ id, object }) => id === object && selection.selected.has(id)).map(({ id }) => id),
  );

  /** The recipe returns the ids to select, if any. */
  function edit(label: string, recipe: (draft: Project) => unknown): void {
    let result: unknown;
    store.edit(label, (draft) => {
      storePlaces(draft, places.value, true);
      result = recipe(draft);
    });
    if (Array.isArray(result)) selection.select(result);
  }

  function add(kind: Kind, near: Point): void {
    edit(`Add ${kind.title}`, (draft) => [addKind(draft, kind, freePlace(near, places.value.values()))]);
  }

  function move(moved: ReadonlyMap<string, Point>): void {
    edit(`Move ${describeAll([...moved.keys()])}`, (draft) => storePlaces(draft, moved));
  }

  function wire(port: Port, source: string | undefined): void {
    edit(source ? `Wire ${describeAll([source])}` : 'Remove a wire', (draft) => setSource(draft, port, source));
  }

  function copy(): void {
    if (chosen.value.length === 0) return;
    const project = copyOf(store.project);
    storePlaces(project, places.value, true);
    clipboard.value = { project, ids: chosen.value };
  }

  function paste(): void {
    if (!clipboard.value) return;
    const { project, ids } = clipboard.value;
    edit('Paste', (draft) => pasteSources(draft, project, ids, [...places.value.values()]));
  }

  function measureCommands(near: () => Point): Command[] {
    return measurables(store.project).map(({ owner, ownerName, section, title, measures }) => {
      const name = `${ownerName} ${title}`;
      const run = (): void => {
        const position = freePlace(near(), places.value.values());
        edit(`Add ${name}`, (draft) => [addObject(draft, 'sensors', { name, measures, position })]);
      };
      return { id: `${owner} ${title}`, title, submenu: ownerName, section, run };
    });
  }

  function sendCommands(): Command[] {
    const [source] = chosen.value;
    return targets(store.project).map(({ owner, ownerName, section, title, path, value }) => {
      const run = (): void =>
        edit(`Send ${describeAll([source])} to ${ownerName}`, (draft) =>
          setAt(locate(draft, owner)?.object, path, value({ source })),
        );
      return { id: `${owner} ${title}`, title, submenu: ownerName, section, run };
    });
  }

  return { nodes, places, chosen, clipboard, add, move, wire, copy, paste, measureCommands, sendCommands };
});
