import { BALANCE_CURVES } from '../../solver/analysis/energy-watch';
import type { CurveTool } from '../../solver/model/curve-tools';
import type { Curve, Graph } from '../../solver/model/graphs';
import { isSpectrum } from '../../solver/post/curves';
import type { Command } from '../commands/registry';
import { addObject, findObject, freshId, unusedName } from '../project/objects';
import { useProject } from '../project/project-store';
import { editObject } from '../properties/edit-object';
import { showPanel } from '../workbench/layout';
import { usePlots } from './plots-store';

/** Adds curves to a graph, or to a new one of that name, as one undo step. */
function addCurves(target: Graph | string, curves: Omit<Curve, 'id'>[]): string {
  const store = useProject();
  const taken = new Set(store.project.graphs.flatMap((graph) => graph.curves.map(({ name }) => name)));
  let id = '';
  store.edit(`Plot ${typeof target === 'string' ? target : curves[0].name}`, (draft) => {
    id = typeof target === 'string' ? addObject(draft, 'graphs', { name: target, curves: [] }) : target.id;
    for (const curve of curves) {
      const own = { ...curve, id: freshId(draft, curve.name), name: unusedName(curve.name, taken) };
      findObject(draft, 'graphs', id).curves.push(own);
    }
  });
  showPanel('plots');
  return (usePlots().chosen = id);
}

export function plotEnergyBalance(): void {
  addCurves('Energy balance', BALANCE_CURVES);
}

/** The curve stays, and a copy gets the tool. A tool that has settings opens them. */
function derive(
  graph: Graph,
  { name, y, x, fromZero, scale, offset, tools = [] }: Curve,
  title: string,
  tool: CurveTool,
): void {
  const isOwnGraph = tool.kind === 'spectrum';
  const copy = {
    name: `${name}, ${title.toLowerCase()}`,
    y,
    x: isOwnGraph ? undefined : x,
    fromZero,
    scale,
    offset,
    tools: [...tools, tool],
  };
  const id = addCurves(isOwnGraph ? 'Spectrum' : graph, [JSON.parse(JSON.stringify(copy)) as Curve]);
  if (tool.kind === 'filter' || tool.kind === 'expression') editObject(id);
}

export function toolCommands(graph: Graph): Command[] {
  const { timeStep, outputInterval = timeStep, kind } = useProject().project.analysis;
  const frequency = Number((0.02 / outputInterval).toPrecision(1));
  const tools: Record<string, CurveTool> = {
    Spectrum: { kind: 'spectrum' },
    'Low-pass': { kind: 'filter', pass: 'low', frequency },
    'High-pass': { kind: 'filter', pass: 'high', frequency: frequency / 10 },
    Derivative: { kind: 'derivative' },
    Integral: { kind: 'integral' },
    Expression: { kind: 'expression', formula: 'y' },
  };
  const curves = graph.curves.filter((curve) => !isSpectrum(curve) && kind !== 'frequencySweep');
  return curves.flatMap((curve) =>
    Object.entries(tools).map(([title, tool]) => ({
      id: `${curve.id} ${title}`,
      title,
      submenu: curves.length > 1 ? curve.name : undefined,
      run: () => derive(graph, curve, title, tool),
    })),
  );
}
