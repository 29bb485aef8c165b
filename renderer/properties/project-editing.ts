import { bindingAt } from '../project/part-bindings';
import { useProject } from '../project/project-store';
import { describeAll } from '../project/removal';
import { applyChange } from './apply-change';
import type { Editing } from './editing';

/** Edits the objects with these ids together; with no ids, the project's own settings. */
export function projectEditing(ids: readonly string[]): Editing {
  const store = useProject();
  const owners = ids.length > 0 ? ids : [undefined];
  return {
    roots: () => (ids.length > 0 ? ids.map((id) => store.objects.get(id)?.object) : [store.project]),
    collection: () => store.objects.get(ids[0])?.collection,
    isRotation(root) {
      const located = store.objects.get(ids[root]);
      return located?.collection === 'transmissions' && located.object.kind === 'gear';
    },
    apply(change) {
      const label = `Change ${change.label}${ids.length > 0 ? ` of ${describeAll(ids)}` : ''}`;
      store.edit(label, (draft) => owners.forEach((id) => applyChange(draft, id, change)));
    },
    expressionAt(path) {
      const expressions = new Set(owners.map((id) => bindingAt(store.project, id, path)?.expression));
      return expressions.size === 1 ? [...expressions][0] : undefined;
    },
  };
}
