import { createPinia, setActivePinia } from 'pinia';
import { readFileSync } from 'node:fs';
import { useProject } from '../../renderer/project/project-store';
import { applyChange } from '../../renderer/properties/apply-change';
import { projectSchema } from '../../solver/model/project';

export function example(name) {
  const file = new URL(`../../resources/examples/${name}.limber`, import.meta.url);
  return JSON.parse(readFileSync(file, 'utf8'));
}

/** A fresh project store that holds the model. */
export function storeOf(model = {}) {
  setActivePinia(createPinia());
  const store = useProject();
  const project = projectSchema.parse({ format: 'limber', version: 1, units: { length: 'm', mass: 'kg' }, ...model });
  store.load({ document: 'test', title: 'Test', project, unsaved: false, notes: [] });
  return store;
}

export function change(store, id, path, value, expression?) {
  store.edit('Change', (draft) => applyChange(draft, id, { path, label: '', update: () => value, expression }));
}

export const objectOf = (store, id) => store.objects.get(id)?.object;

export function distance(a, b) {
  return Math.hypot(...a.map((value, axis) => value - b[axis]));
}
