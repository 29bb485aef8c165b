import type { Quantity } from '../../solver/model/fields';
import { addObject, findObject, freshId, unusedName } from '../project/objects';
import { useProject } from '../project/project-store';
import { quantityKey } from '../results/histories';
import { showPanel } from '../workbench/layout';
import { quantityName } from '../../solver/model/quantity-labels';
import { usePlots } from './plots-store';

export function addGraph(): void {
  usePlots().chosen = useProject().add('graphs', { name: 'Graph', curves: [] });
  showPanel('plots');
}

/** Adds a curve to the graph that is shown, or to a new one, as one undo step. It takes the x of the other curves. */
export function plotQuantity(y: Quantity, { inNewGraph = false } = {}): void {
  const [store, plots] = [useProject(), usePlots()];
  const name = quantityName(store.project, y);
  const shown = inNewGraph ? undefined : plots.graph;
  showPanel('plots');
  if (shown?.curves.some((curve) => quantityKey(curve.y) === quantityKey(y))) return;
  const taken = new Set(store.project.graphs.flatMap(({ curves }) => curves.map((curve) => curve.name)));
  const x = shown?.curves[0]?.x;
  store.edit(`Plot ${name}`, (draft) => {
    const graph = shown?.id ?? addObject(draft, 'graphs', { name: 'Graph', curves: [] });
    const curve = { id: freshId(draft, name), name: unusedName(name, taken), y, ...(x && { x }) };
    findObject(draft, 'graphs', graph).curves.push(curve);
    plots.chosen = graph;
  });
}

/** Draws every curve of the graph that is shown against a quantity, or with none against time. */
export function plotAgainst(x: Quantity | undefined): void {
  const [store, { graph }] = [useProject(), usePlots()];
  if (!graph) return;
  store.edit(`Plot against ${x ? quantityName(store.project, x) : 'time'}`, (draft) => {
    for (const curve of findObject(draft, 'graphs', graph.id).curves) {
      if (x) curve.x = x;
      else delete curve.x;
    }
  });
}

export function removeCurve(graph: string, curve: { id: string; name: string }): void {
  useProject().edit(`Remove ${curve.name}`, (draft) => {
    const owner = findObject(draft, 'graphs', graph);
    owner.curves = owner.curves.filter(({ id }) => id !== curve.id);
  });
}
