import type { AveragingSpider, LinearEquation } from '../../fe/mesh';
import { allDofs, listIn, originOf } from '../meshes/builder';
import type { EntryReader } from './elements';
import type { Entry } from './entries';
import type { Link } from './link';

export const CONSTRAINT_READERS: Record<string, EntryReader> = {
  RGD: readRigidSpider,
  RBAR: readRigidBar,
  WAVGM: readWeightedAverage,
};

function readRigidSpider(link: Link, entry: Entry): void {
  const [reference, ...others] = link.nodes(entry, 1, Infinity);
  const dofs = link.dofs(entry, link.values(entry, 'PRGD')?.[0] ?? 123456);
  const dependents = [...new Set(others)].filter((node) => node !== reference).map((node) => ({ node, dofs }));
  link.builder.constraints.push({ ...originOf(entry.values[0], entry), type: 'rigid', reference, dependents });
}

function readRigidBar(link: Link, entry: Entry): void {
  const nodes = link.nodes(entry, 2);
  const dofs = link.required(entry, 'PRBAR', 4).map((digits) => link.dofs(entry, digits));
  link.builder.addRigidBar(
    originOf(entry.values[0], entry),
    nodes.map((node) => ({ node })),
    dofs,
  );
}

/** PWAVGM holds the reference components, where each component's weights start (from 1), and the weights. */
function readWeightedAverage(link: Link, entry: Entry): void {
  const [node, ...others] = link.nodes(entry, 2, Infinity);
  const values = link.values(entry, 'PWAVGM', 8) ?? [123456, 1, 1, 1, 0, 0, 0, ...others.map(() => 1)];
  const weightAt = (dof: number, offset: number): number =>
    values[6 + values[1 + dof] + offset] ?? link.fail(entry, 'has more nodes than its PWAVGM has weights.');
  const dofs = link.dofs(entry, Math.abs(values[0]));
  const origin = originOf(entry.values[0], entry);
  // Negative components mark the weights as the coefficients of explicit equations.
  if (values[0] < 0) {
    const dofsPerNode = (values.length - 7) / (dofs.length * others.length);
    if (!allDofs().includes(dofsPerNode - 1)) link.fail(entry, 'has weights that do not match its nodes.');
    for (const dof of dofs) {
      const terms: LinearEquation['terms'] = others.flatMap((other, at) =>
        allDofs()
          .slice(0, dofsPerNode)
          .map((otherDof) => ({ node: other, dof: otherDof, coefficient: -weightAt(dof, at * dofsPerNode + otherDof) }))
          .filter(({ coefficient }) => coefficient !== 0),
      );
      link.builder.constraints.push({ ...origin, type: 'equation', terms: [{ node, dof, coefficient: 1 }, ...terms] });
    }
    return;
  }
  const weighted = allDofs().filter((dof) => values[1 + dof] > 0);
  const independents: AveragingSpider['independents'] = others.flatMap((other, at) => {
    const byWeight = new Map<number, number[]>();
    for (const dof of weighted) listIn(byWeight, weightAt(dof, at)).push(dof);
    byWeight.delete(0);
    return [...byWeight].map(([weight, shared]) => ({ node: other, dofs: shared, weight }));
  });
  link.builder.constraints.push({ ...origin, type: 'averaging', reference: { node, dofs }, independents });
}
