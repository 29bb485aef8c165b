// Every reduction method and the floating analyses on the stiffened shell box. Each case has a process of its own, so
// that its peak of memory is its own too.

import { execFileSync } from 'node:child_process';
import { parseArgs } from 'node:util';
import { reductionContext } from '../../main/services/machine';
import { inertiaRelief } from '../../solver/analysis/floating/inertia-relief';
import { selfEquilibriumOperator } from '../../solver/analysis/floating/mechanisms';
import { findNullSpace, projectOut, withFlexibility } from '../../solver/analysis/floating/null-space';
import { stagedStatics } from '../../solver/analysis/floating/staged-mesh';
import { assemble } from '../../solver/fe/assembly';
import { multiplySymmetric } from '../../solver/linalg/sparse';
import { CHOOSABLE_INTERFACE, METHOD_NAMES } from '../../solver/model/reduction-methods';
import { meshModes } from '../../solver/reduction/mesh-modes';
import { reducePart } from '../../solver/reduction/reduce';
import { stiffenedBox } from '../reduction/meshes';

const [RIGID, COMPARED] = [6, 6];
const INTERFACES = { free: 'free', fixed: 'fixed', mixed: [0, 1, 2, 3, 4, 5] };
const METHODS = METHOD_NAMES.flatMap((method) =>
  CHOOSABLE_INTERFACE.includes(method) ? Object.keys(INTERFACES).map((kind) => `${method}:${kind}`) : method,
);
const { values: options } = parseArgs({
  options: {
    case: { type: 'string', multiple: true, default: [...METHODS, 'relief', 'flexibility', 'staged'] },
    divisions: { type: 'string', default: '14' },
    modes: { type: 'string', default: '18' },
    alone: { type: 'string' },
  },
});

const norm = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0));
const pushOn = (node) => ({ id: 1, nodal: [{ node, force: [0, 0, 1000], moment: [0, 0, 0] }], pressures: [] });

const ANALYSES = {
  mesh: ({ mesh }, context) => ({ frequencies: meshModes(mesh, RIGID + COMPARED, context).frequencies }),

  relief({ mesh, ends }, context) {
    const { acceleration, mass } = inertiaRelief(mesh, pushOn(ends[0]), {}, context);
    return { remark: `acceleration off F/m by ${Math.abs((acceleration[2] * mass) / 1000 - 1).toExponential(0)}` };
  },

  flexibility({ mesh, ends }, context) {
    const assembly = assemble(mesh, { interfaceNodes: ends });
    const nullSpace = findNullSpace(assembly, selfEquilibriumOperator(assembly), context);
    const load = new Float64Array(assembly.size).with(assembly.interfaceEquations[2], 1);
    const motion = withFlexibility(assembly, nullSpace, context, (flexibility) => flexibility(load));
    const balanced = projectOut(nullSpace.basis, load);
    const left = multiplySymmetric(assembly.stiffness, motion, 1).map((value, i) => value - balanced[i]);
    return { remark: `${nullSpace.basis.count} free motions; K F f off Pr f by ${norm(left).toExponential(0)}` };
  },

  staged({ mesh, ends }, context) {
    const { multiplierCount, iterations, largestGap, displacements } = stagedStatics(
      mesh,
      pushOn(ends[0]),
      { division: { count: 8 } },
      context,
    );
    const gap = largestGap / Math.abs(displacements[6 * ends[0] + 2]);
    return { remark: `${multiplierCount} multipliers, ${iterations} iterations; gap ${gap.toExponential(0)}` };
  },
};

function reduce(name, { mesh, ends }, context) {
  const [method, kind] = name.split(':');
  const settings = { method, modes: Number(options.modes), modalInterface: INTERFACES[kind], massMatrix: 'consistent' };
  const { superelement, report } = reducePart(mesh, { ...settings, interfaceNodes: ends }, context);
  return { frequencies: report.freeFrequencies, remark: `size ${superelement.size}` };
}

function measure(name) {
  const [box, context] = [stiffenedBox(Number(options.divisions)), reductionContext()];
  const [started, used] = [performance.now(), process.cpuUsage()];
  const result = name in ANALYSES ? ANALYSES[name](box, context) : reduce(name, box, context);
  const { user, system } = process.cpuUsage(used);
  const [wall, cpu] = [(performance.now() - started) / 1e3, (user + system) / 1e6];
  return { ...result, wall, cpu, gigabytes: (1024 * process.resourceUsage().maxRSS) / 1e9 };
}

function compare() {
  let reference;
  for (const name of ['mesh', ...options.case]) {
    const args = [...process.argv.slice(1), '--alone', name];
    const { frequencies, remark, wall, cpu, gigabytes } = JSON.parse(execFileSync(process.execPath, args).toString());
    const elastic = frequencies?.slice(RIGID, RIGID + COMPARED);
    const errors = reference && elastic?.map((value, mode) => `${(100 * (value / reference[mode] - 1)).toFixed(3)}%`);
    reference ??= elastic;
    const cost = `${wall.toFixed(1)} s (${cpu.toFixed(1)} on all processors), ${gigabytes.toFixed(2)} GB`;
    console.log(
      [`${name}: ${cost}`, remark, errors && `frequency errors ${errors.join(' ')}`].filter(Boolean).join('; '),
    );
  }
}

if (options.alone) console.log(JSON.stringify(measure(options.alone)));
else compare();
