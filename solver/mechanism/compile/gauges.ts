import { GAUGE_FIELDS } from '../../model/gauges';
import type { Project } from '../../model/project';
import { applyRows, termCount, termValues, type TermMap } from '../../reduction/recovery';
import { slotOf } from '../recording';
import type { System } from '../system';

const SIZE = GAUGE_FIELDS.length;

/** Gauges on a part that is not reduced, as in a check of the model, read zero. */
export function addGauges(project: Project, system: System, maps?: ReadonlyMap<string, TermMap>): void {
  for (const { id, part, zeroAtStart } of project.gauges) {
    const outputs = system.outputsOf(id);
    const reading = new Float64Array(SIZE);
    GAUGE_FIELDS.forEach(({ name }, index) => outputs.scalar(name, reading, index));
    if (!project.parts.some((other) => other.id === part && other.kind === 'fe')) continue;
    const map = maps?.get(id);
    if (!map) throw new Error(`The inputs of the run lack the gauge "${id}".`);

    const { array, index } = slotOf(system, part, 'coordinate.0');
    const [coordinates, values] = [array.subarray(index), new Float64Array(termCount(map.terms))];
    const { refreshers } = system.outputsOf(part);
    const read = (): Float64Array => {
      if (map.terms.products.length || map.terms.groups) for (const refresh of refreshers) refresh();
      return applyRows(map.rows, termValues(map.terms, coordinates, values), reading);
    };
    if (!zeroAtStart) {
      outputs.refreshers.push(read);
      continue;
    }
    const [zero, isZeroed] = [system.store.allocate(SIZE), system.store.allocate(1)];
    system.whenStarted.push(() => {
      zero.set(read());
      isZeroed[0] = 1;
    });
    outputs.refreshers.push(() => {
      read();
      for (let k = 0; k < SIZE; k++) reading[k] = isZeroed[0] ? reading[k] - zero[k] : 0;
    });
  }
}
