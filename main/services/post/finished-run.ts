import { InputError, type Problem, type Progress } from '../../../solver/base/errors';
import { withDerivedValues } from '../../../solver/analysis/inputs/shape-mass';
import type { Quantity } from '../../../solver/model/fields';
import { GAUGE_FIELDS, type Gauge } from '../../../solver/model/gauges';
import type { Project } from '../../../solver/model/project';
import { quantityReader } from '../../../solver/model/quantities';
import type { ResultLayout } from '../../../solver/model/result-layout';
import { rowHistories, type CoordinateHistory } from '../../../solver/post/histories';
import { stressField, type StressField } from '../../../solver/post/stress-field';
import { playbackPart, type PlaybackPart } from '../part-views';
import { RunReader } from '../results/run-reader';
import { readRecord } from '../results/run-record';
import { derived, mapsOfGauges, recoverPart } from './recovered-part';
import { partsOfRun, type PartOfRun } from '../results/run-parts';

/** A run's folder, and the project as it is now. Without that, the run's own. */
export interface RunSource {
  folder: string;
  current?: Project;
}

/** The stored results of a run, and what can be recovered from them. */
export class FinishedRun {
  readonly reader: RunReader;
  readonly layout: ResultLayout;
  /** The model that was run, with the current project's gauges, graphs, fatigue checks and duty cycles. */
  readonly project: Project;
  readonly parts: PartOfRun[];
  readonly times: Float64Array;
  private readonly solved: Project;

  constructor(
    { folder, current }: RunSource,
    readonly progress?: Progress,
  ) {
    this.reader = new RunReader(folder);
    this.solved = withDerivedValues(this.reader.project());
    const layout = this.reader.layout();
    if (!layout || this.reader.rowCount() === 0)
      throw new InputError('The run has stored no results.', { file: folder });
    this.layout = layout;
    const { units, gauges, graphs, fatigueChecks, dutyCycles } = current ? withDerivedValues(current) : this.solved;
    if (units.length !== this.solved.units.length || units.mass !== this.solved.units.mass)
      throw new InputError('The run was made in other units than the project has now. Run again.', { file: folder });
    this.project = { ...this.solved, gauges, graphs, fatigueChecks, dutyCycles };
    this.parts = partsOfRun(this.solved, folder, readRecord(folder).parts);
    this.times = this.reader.quantities([{ quantity: 'time' }]).values[0];
  }

  get reducedParts(): PartOfRun[] {
    return this.parts.filter(({ recipe }) => recipe.nonlinear !== 'full');
  }

  /** For results that speak of every part. */
  omissions(): Problem[] {
    const message = 'Stress and fatigue are assessed on FE parts only, and not in the beams.';
    return this.project.beams.length > 0 && this.parts.length > 0 ? [{ severity: 'warning', message }] : [];
  }

  part(id: string): PartOfRun {
    const part = this.parts.find(({ recipe }) => recipe.id === id);
    if (!part) throw new InputError(`The run has no FE part "${id}". Run again.`, { object: id });
    return part;
  }

  surface(id: string): PlaybackPart {
    return playbackPart(this.part(id));
  }

  stressField(id: string): StressField {
    const part = this.part(id);
    this.progress?.(`Finding the stress modes of ${part.recipe.label}`, 0);
    return derived(part, 'stress', [], () => stressField(recoverPart(part, this.progress)));
  }

  coordinates(id: string, from = 0, to = this.times.length): CoordinateHistory {
    if (this.layout.axis === 'frequency')
      throw new InputError('A frequency sweep has no stress history. Run in time, or add a gauge and sweep again.');
    return this.reader.quantities(this.coordinateQuantities(id), from, to).values;
  }

  private coordinateQuantities(id: string): Quantity[] {
    const { id: object } = this.part(id).recipe;
    const fields = this.layout.blocks.find((block) => block.object === object)?.fields ?? [];
    return fields.filter((field) => field.startsWith('coordinate.')).map((quantity) => ({ object, quantity }));
  }

  /** NaN where the run lacks it. A gauge that was added or changed since the run is recovered from it. */
  read(quantity: Quantity): Float64Array {
    const gauge = this.unstoredGauge(quantity);
    if (!gauge) return this.reader.quantities([quantity], 0, this.times.length).values[0];
    return this.gaugeHistory(gauge, quantity, this.coordinates(gauge.part));
  }

  /** Undefined unless the run is a restart. */
  valueBeforeRestart(quantity: Quantity): number | undefined {
    const gauge = this.project.gauges.find(({ id }) => id === quantity.object);
    const stored = this.unstoredGauge(quantity) ? undefined : this.reader.valueBeforeRestart(quantity);
    if (!gauge || stored !== undefined) return stored;
    const start = this.coordinatesBeforeRestart(gauge.part);
    return start && this.gaugeHistory(gauge, quantity, start)[0];
  }

  private coordinatesBeforeRestart(part: string): CoordinateHistory | undefined {
    const start: Float64Array[] = [];
    for (const quantity of this.coordinateQuantities(part)) {
      const value = this.reader.valueBeforeRestart(quantity);
      if (value === undefined) return undefined;
      start.push(Float64Array.of(value));
    }
    return start;
  }

  private unstoredGauge({ object }: Quantity): Gauge | undefined {
    const gauge = this.project.gauges.find(({ id }) => id === object);
    return this.solved.gauges.some((other) => JSON.stringify(other) === JSON.stringify(gauge)) ? undefined : gauge;
  }

  private gaugeHistory(gauge: Gauge, quantity: Quantity, coordinates: CoordinateHistory): Float64Array {
    const [{ terms, rows }] = mapsOfGauges([gauge], [this.part(gauge.part)]).values();
    const fields = rowHistories(terms, coordinates, rows);
    const start = gauge.zeroAtStart ? this.coordinatesBeforeRestart(gauge.part) : undefined;
    const zeros = (start ? rowHistories(terms, start, rows) : fields).map(([first]) => (gauge.zeroAtStart ? first : 0));
    const read = quantityReader(this.project, quantity, (_, field) =>
      GAUGE_FIELDS.findIndex(({ name }) => name === field),
    );
    return fields[0].map((_, row) => read(fields.map((history, k) => history[row] - zeros[k])));
  }
}
