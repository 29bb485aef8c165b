import { InputError, type Problem } from '../../base/errors';
import type { RunInputs } from '../../mechanism/compile/compile';
import { Recorder } from '../../mechanism/recording';
import type { Quantity } from '../../model/fields';
import type { Project } from '../../model/project';
import { quantityReader, type QuantityReader } from '../../model/quantities';
import { Columns } from '../../model/result-layout';
import { Simulation } from './simulation';

/** A simulation that its caller steps, giving inputs and reading results between the steps. */
export class Stepper {
  private readonly simulation: Simulation;
  private readonly recorder: Recorder;
  private readonly columns: Columns;
  private readonly readers = new Map<string, QuantityReader>();
  private readonly inputs = new Map<string, number | undefined>();
  private hasNewInput = false;
  private row?: Float64Array;
  /** After a failure, the state is that of a step that was not solved. */
  private failure?: unknown;

  constructor(
    private readonly project: Project,
    runInputs: RunInputs,
    inputs: Record<string, number>,
    report: (problem: Problem) => void,
  ) {
    const { kind } = project.analysis;
    if (kind !== 'dynamic' && kind !== 'quasiStatic')
      throw new InputError(`Only a dynamic or quasi-static analysis can be stepped, and this one is "${kind}".`);
    this.simulation = new Simulation(project, runInputs, report);
    this.recorder = new Recorder(project, this.simulation.system);
    this.columns = new Columns({ axis: 'time', blocks: this.recorder.blocks });
    for (const [id, value] of Object.entries(inputs)) this.setInput(id, value);
    this.simulation.start();
    this.hasNewInput = false;
  }

  get time(): number {
    return this.simulation.time;
  }

  setInput(id: string, value: number | undefined): void {
    const { functions, sensors, blocks } = this.project;
    if (!this.inputs.has(id) && ![...functions, ...sensors, ...blocks].some((source) => source.id === id))
      throw new InputError(`"${id}" is the id of no function, sensor or control block.`);
    this.simulation.system.signals.override(id, value);
    this.hasNewInput ||= this.inputs.get(id) !== value;
    this.inputs.set(id, value);
  }

  advanceTo(time: number): void {
    const { simulation } = this;
    const slack = 1e-7 * Math.min(this.project.analysis.timeStep, 1);
    if (this.failure) throw this.failure;
    if (!Number.isFinite(time) || time < this.time - slack)
      throw new InputError(`The simulation is at time ${this.time}, and cannot advance to ${time}.`);
    if (this.time >= time - slack) return;
    this.row = undefined;
    try {
      if (this.hasNewInput) simulation.acceptJump();
      this.hasNewInput = false;
      while (this.time < time - slack) simulation.advance(time);
    } catch (error) {
      throw (this.failure = error);
    }
  }

  read(quantity: Quantity): number {
    if (this.failure) throw this.failure;
    const key = JSON.stringify(quantity);
    const reader =
      this.readers.get(key) ??
      quantityReader(this.project, quantity, (object, field) => this.columns.find(object, field));
    this.readers.set(key, reader);
    return reader((this.row ??= this.recorder.read()));
  }
}
