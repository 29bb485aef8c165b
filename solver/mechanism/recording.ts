import { InputError } from '../base/errors';
import { scale, vec3 } from '../linalg/vector3';
import type { Quantity } from '../model/fields';
import { indexObjects, type Project } from '../model/project';
import { quantityReader } from '../model/quantities';
import { objectFields, systemFields } from '../model/result-fields';
import { SYSTEM, type ResultLayout } from '../model/result-layout';
import { Outputs, type Slot } from './core/outputs';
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

/** Copies results from where the engine keeps them into one row. */
class Gatherer {
  private readonly sources = new Set<Outputs>();
  private readonly refreshers: (() => void)[] = [];
  /** Runs of consecutive values. */
  private readonly runs: (Slot & { count: number })[] = [];
  width = 0;

  add(outputs: Outputs, { array, index }: Slot): number {
    if (!this.sources.has(outputs)) this.refreshers.push(...outputs.refreshers);
    this.sources.add(outputs);
    const last = this.runs.at(-1);
    if (last?.array === array && last.index + last.count === index) last.count++;
    else this.runs.push({ array, index, count: 1 });
    return this.width++;
  }

  gather(row: Float64Array): Float64Array {
    for (const refresh of this.refreshers) refresh();
    let at = 0;
    for (const { array, index, count } of this.runs) for (let k = 0; k < count; k++) row[at++] = array[index + k];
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
    this.reader = quantityReader(project, this.quantity, (object, field) => {
      if (field.startsWith('mode.'))
        throw new InputError('A sensor cannot measure an eigenmode: it has no value between its solutions.');
      const outputs = system.outputs.get(object);
      const slot = outputs?.find(field);
      return outputs && slot ? this.gatherer.add(outputs, slot) : -1;
    });
    this.row = new Float64Array(this.gatherer.width);
  }

  read(): number {
    return this.reader(this.gatherer.gather(this.row));
  }
}

/** Makes the rows of results: every field of every object. */
export class Recorder {
  readonly blocks: ResultLayout['blocks'];
  private readonly gatherer = new Gatherer();
  private readonly row: Float64Array;

  constructor(project: Project, system: System) {
    const objects = [...indexObjects(project)].map(([object, located]) => ({ object, fields: objectFields(located) }));
    this.blocks = [{ object: SYSTEM, fields: systemFields(project) }, ...objects]
      .filter(({ fields }) => fields.length)
      .map(({ object, fields }) => ({
        object,
        fields: [...fields.map(({ name }) => name), ...system.outputsOf(object).extraFields],
      }));
    for (const { object, fields } of this.blocks) {
      const outputs = system.outputsOf(object);
      for (const field of fields) this.gatherer.add(outputs, slotOf(system, object, field));
    }
    this.row = new Float64Array(this.gatherer.width);
  }

  /** The columns of the eigenfrequencies and damping ratios, which have values only when modes are solved. */
  get modeColumns(): number[] {
    return this.blocks[0].fields.flatMap((field, column) => (field.startsWith('mode.') ? [column] : []));
  }

  /** Valid until the next call. */
  read(): Float64Array {
    return this.gatherer.gather(this.row);
  }
}
