// Wu's comparison of interface reductions (2018, table 2.4), on a stiffened shell box of our own.

import { parseArgs } from 'node:util';
import { reductionContext } from '../../main/services/machine';
import { assemble } from '../../solver/fe/assembly';
import { Pencil } from '../../solver/linalg/pencil';
import { toFrequency } from '../../solver/reduction/component';
import { solveShifted } from '../../solver/reduction/mesh-modes';
import { reduceInterfaces } from '../../solver/reduction/substructures/interface-reduction';
import { stiffenedBox } from '../reduction/meshes';

const [RIGID, ELASTIC, CUTOFF_RATIO] = [6, 30, 5];
const { values: options } = parseArgs({
  options: {
    method: { type: 'string', multiple: true, default: ['system-level', 'ml1', 'ml2'] },
    divisions: { type: 'string', default: '14' },
    substructures: { type: 'string', default: '50' },
    steps: { type: 'string', default: '200' },
  },
});
const context = reductionContext();

/** Seconds on the clock, and on all processors together. */
function timed(work) {
  const [started, used] = [performance.now(), process.cpuUsage()];
  const value = work();
  const { user, system } = process.cpuUsage(used);
  return { value, wall: (performance.now() - started) / 1e3, cpu: (user + system) / 1e6 };
}

const seconds = ({ wall, cpu }) => `${wall.toFixed(2)} (${cpu.toFixed(2)})`;

function frequenciesOf(system) {
  const solve = (pencil) => solveShifted(pencil, RIGID + ELASTIC).eigenvalues;
  return Array.from(Pencil.use(system, { ...context, vectorCount: 200 }, solve).subarray(RIGID), toFrequency);
}

/** The trapezoidal rule, with one end held and a sum of sines on the other, as (2.45). Gives the motion there. */
function transient(system, equationOf, interfaceEquations, highest) {
  const step = 1 / (10 * highest);
  const rate = 2 / step;
  const held = [...interfaceEquations.subarray(0, 6)].map(equationOf);
  const load = (time) =>
    [1, 2, 3, 4, 5].reduce((sum, k) => sum + 1e3 * Math.sin(2 * Math.PI * highest * (k / 7) ** 2 * time), 0);
  return Pencil.use(system, { ...context, held, vectorCount: 8 }, (pencil) => {
    pencil.factorDefinite(-rate * rate);
    const tip = pencil.positionOf[equationOf(interfaceEquations[8])];
    const [past, next] = [pencil.vectors(1), pencil.vectors(1)];
    const [u, v, a] = [0, 1, 2].map(() => new Float64Array(pencil.freeCount));
    return Array.from({ length: Number(options.steps) }, (_, done) => {
      for (let i = 0; i < u.length; i++) past.values[i * past.stride] = rate * (rate * u[i] + 2 * v[i]) + a[i];
      pencil.multiplyMass(past, next, pencil.freeCount);
      next.values[tip * next.stride] += load((done + 1) * step);
      pencil.factor.solve(next);
      for (let i = 0; i < u.length; i++) {
        const velocity = rate * (next.values[i * next.stride] - u[i]) - v[i];
        a[i] = rate * (velocity - v[i]) - a[i];
        v[i] = velocity;
        u[i] = next.values[i * next.stride];
      }
      return u[tip];
    });
  });
}

const { mesh, ends } = stiffenedBox(Number(options.divisions));
const assembly = assemble(mesh, { interfaceNodes: ends });
const modes = timed(() => frequenciesOf(assembly));
const highest = modes.value.at(-1);
const full = timed(() => transient(assembly, (equation) => equation, assembly.interfaceEquations, highest));
const cutoffFrequency = CUTOFF_RATIO * highest;
console.log(
  `${assembly.size} DOFs; elastic mode ${ELASTIC} at ${highest.toFixed(1)} Hz; cut-off ${cutoffFrequency.toFixed(0)} Hz`,
);
console.log(`Seconds: wall (processor). Full model: modes ${seconds(modes)}, ${options.steps} steps ${seconds(full)}`);

function reduce(interfaceReduction, from = assembly) {
  const settings = { division: { count: Number(options.substructures) }, interfaceReduction, cutoffFrequency };
  return timed(() => reduceInterfaces({ assembly: from, cutoffFrequency, context }, settings).system);
}

const primal = reduce('none');
console.log(
  `${options.substructures} substructures to ${primal.value.origins.length} DOFs: ${seconds(primal)}. The methods take them from the cache.`,
);
for (const method of options.method) {
  const reduction = reduce(method);
  const system = reduction.value;
  const error = Math.max(
    ...frequenciesOf(system).map((frequency, mode) => Math.abs(frequency / modes.value[mode] - 1)),
  );
  const run = timed(() =>
    transient(system, (equation) => system.origins.indexOf(equation), assembly.interfaceEquations, highest),
  );
  const deviation = Math.hypot(...run.value.map((value, at) => value - full.value[at])) / Math.hypot(...full.value);
  console.log(
    `${method}: ${system.origins.length} DOFs in ${seconds(reduction)}; frequency error ${(100 * error).toFixed(3)}%; ` +
      `transient ${seconds(run)}, speed-up ${(full.wall / run.wall).toFixed(1)} (${(full.cpu / run.cpu).toFixed(1)}), error ${(100 * deviation).toFixed(3)}%`,
  );
}
const elements = mesh.elements.with(100, { ...mesh.elements[100], thickness: 0.008 });
console.log(
  `ml2 again, with one element thicker: ${seconds(reduce('ml2', assemble({ ...mesh, elements }, { interfaceNodes: ends })))}`,
);
