import { InputError } from '../base/errors';
import { scale, vec3 } from '../linalg/vector3';
import type { Quantity } from '../model/fields';
import { indexObjects, type Project } from '../model/project';
import { quantityReader } from '../model/quantities';
import { objectFields, systemFields } from '../model/result-fields';
import { SYSTEM, type ResultLayout } from '../model/result-layout';
import { Outputs, type Slot } from './core/outputs';
import type { Runtime } from './kernels/runtime';
import type { System } from './system';

/** The system's fields that the analysis, and not the mechanism, gives values. */
function analysisFields(project: Project): string[] {
  const modes = systemFields(project).filter(({ name }) => name.startsWith('mode.'));
  return ['timeStep', 'iterations', 'factorisations', ...modes.map(({ name }) => name)];
}

export function addSystemOutputs(project: Project, system: System): void {
  const { step, signals } = system;
  const outputs = new Outputs(system.energy);
  const centre = vec3();
  system.outputs.set(SYSTEM, outputs);
  outputs.computed('time', () => step.time);
  outputs.computed('energyCheckSum', () => system.energyCheckSum);
  outputs.refreshers.push(() => scale(centre, step.massMoment, 1 / step.mass));
  outputs.vector('centreOfMass', centre);
  outputs.vector('momentum', step.momentum);
  outputs.vector('angularMomentum', step.angularMomentum);
  for (const name of analysisFields(project)) outputs.scalar(name, Float64Array.of(name.startsWith('mode.') ? NaN : 0));
  for (const { id } of [...project.sensors, ...project.functions, ...project.blocks]) {
    const { array, index } = signals.cell(id);
    system.outputsOf(id).scalar('value', array, index);
  }
}

export function slotOf(system: System, object: string, field: string): Slot {
  const slot = system.outputs.get(object)?.find(field);
  if (!slot) throw new Error(`The engine gives no result "${field}" of "${object}".`);
  return slot;
}

/** Copies results from where the engine keeps them into a row. */
class Gatherer {
  private readonly refreshers: (() => void)[] = [];
  private readonly known = new Set<() => void>();
  /** Runs of consecutive values. */
  private readonly runs: (Slot & { column: number; count: number })[] = [];

  refreshWith({ refreshers }: Outputs): void {
    for (const refresh of refreshers) {
      if (!this.known.has(refresh)) this.refreshers.push(refresh);
      this.known.add(refresh);
    }
  }

  add({ array, index }: Slot, column: number): void {
    const last = this.runs.at(-1);
    if (last?.array === array && last.index + last.count === index && last.column + last.count === column) last.count++;
    else this.runs.push({ array, index, column, count: 1 });
  }

  refresh(): void {
    for (const refresh of this.refreshers) refresh();
  }

  gather(row: Float64Array): Float64Array {
    for (const { array, index, column, count } of this.runs)
      for (let k = 0; k < count; k++) row[column + k] = array[index + k];
    return row;
  }
}

/** Reads a quantity during the run. Signals are made before the mechanism, so it is bound to that afterwards. */
export class SensorReader {
  private readonly gatherer = new Gatherer();
  private row = new Float64Array(0);
  private reader: (row: Float64Array) => number = () => 0;

  constructor(private readonly quantity: Quantity) {}

  bind(project: Project, system: System): void {
    let width = 0;
    this.reader = quantityReader(project, this.quantity, (object, field) => {
      if (field.startsWith('mode.'))
        throw new InputError('A sensor cannot measure an eigenmode: it has no value between its solutions.');
      const outputs = system.outputs.get(object);
      const slot = outputs?.find(field);
      if (!outputs || !slot) return -1;
      this.gatherer.refreshWith(outputs);
      this.gatherer.add(slot, width);
      return width++;
    });
    this.row = new Float64Array(width);
  }

  read(): number {
    this.gatherer.refresh();
    return this.reader(this.gatherer.gather(this.row));
  }
}

/** Makes the rows of results: every field of every object. */
export class Recorder {
  readonly blocks: ResultLayout['blocks'];
  private readonly gatherer = new Gatherer();
  private readonly row: Float64Array;
  /** The address of each result that lies in the runtime's memory. The gatherer copies the others. */
  private readonly sources: number;
  private readonly runtime: Runtime;

  constructor(project: Project, system: System) {
    const objects = [...indexObjects(project)].map(([object, located]) => ({ object, fields: objectFields(located) }));
    this.blocks = [{ object: SYSTEM, fields: systemFields(project) }, ...objects]
      .filter(({ fields }) => fields.length)
      .map(({ object, fields }) => ({
        object,
        fields: [...fields.map(({ name }) => name), ...system.outputsOf(object).extraFields],
      }));
    const runtime = (this.runtime = system.runtime);
    const sources: number[] = [];
    for (const { object, fields } of this.blocks) {
      this.gatherer.refreshWith(system.outputsOf(object));
      for (const field of fields) {
        const slot = slotOf(system, object, field);
        const isInside = runtime.holds(slot.array);
        if (!isInside) this.gatherer.add(slot, sources.length);
        sources.push(isInside ? slot.array.byteOffset + 8 * slot.index : 0);
      }
    }
    this.sources = runtime.list(sources);
    this.row = runtime.doubles(sources.length);
  }

  /** The columns of the eigenfrequencies and damping ratios, which have values only when modes are solved. */
  get modeColumns(): number[] {
    return this.blocks[0].fields.flatMap((field, column) => (field.startsWith('mode.') ? [column] : []));
  }

  /** Valid until the next call. */
  read(): Float64Array {
    this.gatherer.refresh();
    this.runtime.kernels.gather(this.row.byteOffset, this.sources);
    return this.gatherer.gather(this.row);
  }
}
