import { basename, dirname, join } from 'node:path';
import { InputError, type Problem, type Progress } from '../../../solver/base/errors';
import { positionOf } from '../../../solver/fe/vectors';
import { applyParameters } from '../../../solver/model/apply-parameters';
import { suggestion } from '../../../solver/model/check-names';
import type { FatigueCheck } from '../../../solver/model/fatigue';
import { nameOf, type Project } from '../../../solver/model/project';
import { VertexValues } from '../../../solver/post/contours';
import * as damages from '../../../solver/post/damage';
import * as map from '../../../solver/post/damage-map';
import { countCycles, rainflowMatrix } from '../../../solver/post/rainflow';
import { termsOfPoint, type StressField } from '../../../solver/post/stress-field';
import { LAYERS } from '../../../solver/post/stress-points';
import type { Assessment, FatigueResult, HotSpot, HotSpotDetail } from '../../api/post-types';
import { statOf } from '../disk';
import { rememberedMesh } from '../meshes';
import { RUN_FOLDER } from '../results/run-record';
import { FinishedRun, type RunSource } from './finished-run';
import { mapsOfGauges, recoveryKey } from './recovered-part';
import { sharedDamages } from './shared-damages';

const HOT_SPOTS_PER_PART = 10;
const EQUIVALENT_CYCLES = 2e6;

/** A run, or the duty cycle that takes its place. The run still gives the parts and the checks. */
export interface FatigueSource extends RunSource {
  duty?: { name: string; events: { folder: string; repeats: number }[]; duration?: number };
}

/** The runs of a project's duty cycle lie beside the given one, unless `folderOf` knows better. */
export function withDutyCycle(
  source: RunSource,
  project: Project,
  id?: string,
  folderOf?: (run: string) => string | undefined,
): FatigueSource {
  if (id === undefined) return source;
  const cycle = applyParameters(project).dutyCycles.find((other) => other.id === id || other.name === id);
  if (!cycle) throw new InputError(`There is no duty cycle "${id}".`);
  const name = nameOf('Duty cycle', cycle);
  if (cycle.events.length === 0) throw new InputError(`${name} has no events. Add a run to it.`, { object: cycle.id });
  const events = cycle.events.map(({ run, repeats }) => {
    const folder = folderOf?.(run) ?? join(dirname(source.folder), run);
    if (statOf(folder)) return { folder, repeats };
    throw new InputError(`${name} has the run "${run}", which is gone. Remove it, or choose another.`, {
      object: cycle.id,
    });
  });
  return { ...source, duty: { name, events, duration: cycle.duration } };
}

/** The name of a run's folder, or of the one round it for a run of the command line. */
function runName({ reader: { folder } }: FinishedRun): string {
  return basename(basename(folder) === RUN_FOLDER ? dirname(folder) : folder);
}

function rowsWithin(run: FinishedRun, check: FatigueCheck): [number, number] {
  const { from = -Infinity, to = Infinity } = check;
  const slack = 1e-9 * Math.abs(run.times[run.times.length - 1]);
  const first = run.times.findIndex((time) => time >= from - slack);
  const last = run.times.findLastIndex((time) => time <= to + slack);
  if (first >= 0 && last > first) return [first, last + 1];
  const fault = `covers fewer than two stored steps of the run. Widen its times, or run for longer.`;
  throw new InputError(`${nameOf('Fatigue check', check)} ${fault}`, { object: check.id });
}

function runWarnings(run: FinishedRun): string[] {
  const { state } = run.reader.summary();
  const { outputInterval = 0, timeStep } = run.project.analysis;
  const sparse = `stores a step only every ${outputInterval} s. Peaks between them are missed, so the damage may be too low.`;
  return [
    ...(state === 'finished' ? [] : [`Run ${runName(run)} did not finish. Only its stored steps are counted.`]),
    ...(outputInterval > timeStep ? [`Run ${runName(run)} ${sparse}`] : []),
  ];
}

/** Damage and life from stored runs. */
export class FatigueStudy {
  readonly run: FinishedRun;
  private readonly events: { run: FinishedRun; repeats: number }[];

  constructor(
    readonly source: FatigueSource,
    private readonly progress?: Progress,
  ) {
    this.run = new FinishedRun(source, progress);
    this.events = source.duty?.events.map(({ folder, repeats }) => ({
      run: new FinishedRun({ folder, current: source.current ?? this.run.project }, progress),
      repeats,
    })) ?? [{ run: this.run, repeats: 1 }];
  }

  async assess(): Promise<FatigueResult> {
    const { fatigueChecks } = this.run.project;
    if (fatigueChecks.length === 0)
      throw new InputError('The project has no fatigue check. Add one, with an S-N curve.');
    if (this.run.parts.length === 0) throw new InputError('The run has no FE part, and so no stress to assess.');
    const warnings = this.events.flatMap(({ run }) => runWarnings(run));
    const problems = warnings.map((message): Problem => ({ severity: 'warning', message }));
    if (fatigueChecks.some(({ part }) => part === undefined)) problems.push(...this.run.omissions());
    const durations = new Set(fatigueChecks.map((check) => this.durationOf(check)));
    const duration = durations.size === 1 ? [...durations][0] : undefined;
    const result: FatigueResult = { maps: [], hotSpots: [], gauges: [], duration, problems };
    for (const check of fatigueChecks) {
      for (const part of check.part ? [check.part] : this.run.parts.map(({ recipe }) => recipe.id)) {
        await this.assessSurface(check, part, result);
        await this.assessGauges(check, part, result);
      }
    }
    const rate = ({ life, damage }: HotSpot): number => (life === undefined ? damage : 1 / life);
    result.hotSpots.sort((a, b) => rate(b) - rate(a));
    return result;
  }

  detail(spot: Pick<HotSpot, 'check' | 'part' | 'point' | 'channel'>): HotSpotDetail {
    const check = this.run.project.fatigueChecks.find(({ id }) => id === spot.check);
    if (!check) throw new InputError(`There is no fatigue check "${spot.check}".`);
    const rules = damages.rulesOf(check, this.run.project.units);
    const factor = check.stressConcentration ?? 1;
    const events = this.surfaceEvents(check, spot.part, this.run.stressField(spot.part), [spot.point]);
    const counted = events.map((event, index) => {
      const { run, repeats } = this.events[index];
      const history = map.countedHistory(event, 0, check.stress ?? 'signedAbsMax', spot.channel);
      const cycles = countCycles(history, rules.residue, rules.gate);
      const damage = repeats * damages.minerSum(cycles, rules).damage;
      const times = run.times.slice(...rowsWithin(run, check));
      return {
        history: { run: runName(run), repeats, damage, times, stress: history.map((value) => factor * value) },
        cycles: cycles.map(({ range, mean, count }) => ({
          range: factor * range,
          mean: factor * mean,
          count: repeats * count,
        })),
      };
    });
    const cycles = counted.flatMap((event) => event.cycles);
    const [{ slope }] = rules.curve.segments;
    return {
      histories: counted.map(({ history }) => history),
      matrix: rainflowMatrix(cycles),
      cycleCount: cycles.reduce((sum, { count }) => sum + count, 0),
      equivalent: {
        range: damages.equivalentRange(cycles, slope, EQUIVALENT_CYCLES),
        cycles: EQUIVALENT_CYCLES,
        slope,
      },
    };
  }

  private durationOf(check: FatigueCheck): number | undefined {
    const spans = this.events.map(({ run, repeats }) => {
      const [from, to] = rowsWithin(run, check);
      return run.layout.axis === 'time' ? repeats * (run.times[to - 1] - run.times[from]) : NaN;
    });
    return this.source.duty?.duration ?? (spans.reduce((sum, span) => sum + span) || undefined);
  }

  private async damagesOf(
    check: FatigueCheck,
    part: string,
    events: map.LoadEvent[],
    count: number,
  ): Promise<[map.Damages, (place: number) => Assessment]> {
    const rules = damages.rulesOf(check, this.run.project.units);
    const stage = `Counting cycles on ${this.run.part(part).recipe.label}`;
    const found = await sharedDamages(events, count, rules, check.stress ?? 'signedAbsMax', (done) =>
      this.progress?.(stage, done),
    );
    const duration = this.durationOf(check);
    return [
      found,
      (place) => ({
        check: check.id,
        part,
        damage: found.damage[place],
        life: duration === undefined ? undefined : duration / found.damage[place],
        largestRange: found.largestRange[place],
      }),
    ];
  }

  /** `own` is the field of the main run. Other runs may have reduced the same mesh differently. */
  private surfaceEvents(check: FatigueCheck, part: string, own: StressField, points: number[]): map.LoadEvent[] {
    const { recipe } = this.run.part(part);
    return this.events.map(({ run, repeats }) => {
      const isSame = recoveryKey(run.part(part)) === recoveryKey(this.run.part(part));
      const field = isSame ? own : run.stressField(part);
      const shape = (of: FinishedRun): Buffer => Buffer.from(of.surface(part).geometry.coordinates.slice().buffer);
      if (!isSame && (field.vertices.length !== own.vertices.length || !shape(run).equals(shape(this.run))))
        throw new InputError(
          `Run ${runName(run)} has another mesh for ${recipe.label}, so its damage cannot be added.`,
        );
      const coordinates = run.coordinates(part, ...rowsWithin(run, check));
      return {
        coordinates,
        repeats,
        termsOf: (place) => termsOfPoint(field, points[place]),
        rowsOf: (place) => map.surfaceRows(field, points[place]),
      };
    });
  }

  private checkedPoints(check: FatigueCheck, part: string, { vertices }: StressField, nodeIds: Int32Array): number[] {
    if (check.set === undefined) return [...vertices.keys()];
    const mesh = rememberedMesh(this.run.part(part).recipe.mesh);
    const elements = mesh.elementSets.get(check.set);
    const ids = new Set(elements?.flatMap((element) => mesh.elements[element].nodes.map((node) => mesh.nodeIds[node])));
    const points = [...vertices.keys()].filter((point) => ids.has(nodeIds[vertices[point]]));
    if (points.length > 0) return points;
    const fault = elements
      ? 'is nowhere on the surface.'
      : `the mesh does not have.${suggestion(check.set, mesh.elementSets.keys())}`;
    throw new InputError(`${nameOf('Fatigue check', check)} names the element set "${check.set}", which ${fault}`, {
      object: check.id,
    });
  }

  private async assessSurface(check: FatigueCheck, part: string, result: FatigueResult): Promise<void> {
    const [field, { geometry }] = [this.run.stressField(part), this.run.surface(part)];
    const points = this.checkedPoints(check, part, field, geometry.nodeIds);
    const [found, assessment] = await this.damagesOf(
      check,
      part,
      this.surfaceEvents(check, part, field, points),
      points.length,
    );
    const worst = new VertexValues(field);
    points.forEach((point, place) => worst.offer(point, found.damage[place]));
    for (const vertex of map.peakVertices(worst.values, geometry, HOT_SPOTS_PER_PART)) {
      const point = worst.points[vertex];
      const place = points.indexOf(point);
      result.hotSpots.push({
        ...assessment(place),
        node: geometry.nodeIds[vertex],
        vertex,
        position: positionOf(geometry.coordinates, vertex),
        layer: LAYERS[field.layers[point]],
        isConstrained: field.isConstrained[point] === 1,
        point,
        channel: found.channel[place],
      });
    }
    const earlier = result.maps.find((other) => other.part === part)?.damage;
    if (!earlier) result.maps.push({ part, damage: worst.values });
    else worst.values.forEach((value, k) => (value > earlier[k] || Number.isNaN(earlier[k])) && (earlier[k] = value));

    const warn = (text: string): number =>
      result.problems.push({
        severity: 'warning',
        object: part,
        message: `On ${this.run.part(part).recipe.label}: ${text}`,
      });
    if (found.leastEndurance.some((cycles) => cycles < damages.LEAST_VALID_CYCLES)) warn(damages.LOW_CYCLE_WARNING);
    if (points.some((point) => LAYERS[field.layers[point]] === 'fibre'))
      warn(
        "Beam elements count only their normal stress, at the section's recovery points. One without such points counts no bending.",
      );
  }

  /** A check of an element set does not speak for gauges, which may lie outside it. */
  private async assessGauges(check: FatigueCheck, part: string, result: FatigueResult): Promise<void> {
    const gauges = check.set === undefined ? this.run.project.gauges.filter((gauge) => gauge.part === part) : [];
    if (gauges.length === 0) return;
    const events = this.events.map(({ run, repeats }): map.LoadEvent => {
      const maps = [...mapsOfGauges(gauges, [run.part(part)]).values()];
      const coordinates = run.coordinates(part, ...rowsWithin(run, check));
      // The stress rows follow as many of strain.
      return {
        coordinates,
        repeats,
        termsOf: (k) => maps[k].terms,
        rowsOf: (k) => maps[k].rows.subarray(maps[k].rows.length / 2),
      };
    });
    const [, assessment] = await this.damagesOf(check, part, events, gauges.length);
    result.gauges.push(...gauges.map(({ id }, place) => ({ ...assessment(place), gauge: id })));
  }
}
