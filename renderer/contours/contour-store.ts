import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { useApi } from '../../main/api/client';
import { withUnit } from '../../solver/model/quantity-labels';
import { unitLabel } from '../../solver/model/units';
import { damageScale, placeOnScale, spanOf, type ColourScale } from '../../solver/post/colour-scale';
import { contourOf, stressAt, type Contour } from '../../solver/post/contours';
import type { StressField } from '../../solver/post/stress-field';
import { MEASURES, type Measure } from '../../solver/post/tensors';
import { useFatigue } from '../fatigue/fatigue-store';
import { usePlayback } from '../playback/playback-store';
import { Arrivals, type Arrival } from '../results/arrivals';
import { useWork } from '../results/work-store';
import { useContent } from '../view/content-store';

export type Shown = 'none' | 'stress' | 'strain' | 'damage' | 'life';

/** A value at each vertex of a part, and the stress point that gave it. */
export interface PartValues {
  values: Float64Array;
  points?: Int32Array;
}

/** What colours the FE parts of the run that the 3D view shows. */
export const useContours = defineStore('contours', () => {
  const [api, content, playback, fatigue, work] = [useApi(), useContent(), usePlayback(), useFatigue(), useWork()];
  const shown = ref<Shown>('none');
  const measure = ref<Measure>('vonMises');
  const side = ref<Contour['side']>('both');
  const isEnvelope = ref(false);
  /** The ends of the scale that the user has set. */
  const limits = shallowRef<Partial<ColourScale>>({});
  const [fields, envelopes] = [new Arrivals<StressField>(), new Arrivals<PartValues | undefined>()];

  const run = computed(() => (playback.modeShow ? undefined : content.run));
  const contour = computed<Contour | undefined>(() =>
    shown.value === 'stress' || shown.value === 'strain'
      ? { of: shown.value, measure: measure.value, side: side.value }
      : undefined,
  );
  const showsEnvelope = computed(() => isEnvelope.value && run.value?.summary.state !== 'running');

  /** One entry for each FE part of the run. */
  function arrivals<T>(
    store: Arrivals<T>,
    detail: unknown,
    read: (run: string, part: string) => Promise<T>,
  ): Map<string, Arrival<T>> {
    const { id = '', stored } = run.value ?? {};
    const parts = contour.value ? (stored?.project.parts ?? []).filter(({ kind }) => kind === 'fe') : [];
    return new Map(
      parts.map((part) => [part.id, store.get(JSON.stringify([id, detail, part.id]), () => read(id, part.id))]),
    );
  }
  const fieldsNow = computed(() => arrivals(fields, 0, (id, part) => api.call('readStressField', { run: id, part })));
  const envelopesNow = computed(() => {
    const wanted = contour.value;
    if (!wanted || !showsEnvelope.value) return new Map<string, Arrival<PartValues | undefined>>();
    return arrivals(envelopes, wanted, async (id, part) => {
      // Not while the picture is being worked out, which must not depend on the work's own state.
      await Promise.resolve();
      const found = await work.track('Finding the envelope', () =>
        api.call('readEnvelope', { run: id, part, contour: wanted }),
      );
      if (!found) isEnvelope.value = false;
      return found;
    });
  });

  function valuesOfRow(row: Float64Array): Map<string, PartValues> {
    const entries = [...fieldsNow.value].flatMap(([part, { value: field }]) => {
      const first = run.value?.columns?.find(part, 'coordinate.0') ?? -1;
      if (!field || !contour.value || first < 0) return [];
      return [[part, contourOf(field, stressAt(field, row.subarray(first)), contour.value)] as const];
    });
    return new Map(entries);
  }

  /** The stress of a static deformation that is shown instead of a run. */
  const still = computed(() => {
    const show = playback.modeShow;
    return show?.vonMises && 'part' in show ? new Map([[show.part, { values: show.vonMises }]]) : undefined;
  });

  const values = computed((): Map<string, PartValues> => {
    if (still.value) return still.value;
    if (!run.value || shown.value === 'none') return new Map();
    if (!contour.value) {
      const { maps = [], duration = 1 } = fatigue.result ?? {};
      const convert = (damage: Float64Array): Float64Array =>
        shown.value === 'life' ? damage.map((one) => duration / one) : damage;
      return new Map(maps.map(({ part, damage }) => [part, { values: convert(damage) }]));
    }
    if (showsEnvelope.value)
      return new Map([...envelopesNow.value].flatMap(([part, { value }]) => (value ? [[part, value]] : [])));
    return playback.shown?.run === run.value ? valuesOfRow(playback.shown.row) : new Map();
  });

  const spanOfValues = (parts: Map<string, PartValues>): ColourScale =>
    spanOf([...parts.values()].map((own) => own.values));
  /** From instants spread over the run, so that a colour keeps its meaning while it plays. */
  const sampledEnds = computed(() =>
    (run.value?.samples ?? [])
      .map(valuesOfRow)
      .map(spanOfValues)
      .map(({ from, to }) => [from, to]),
  );
  const span = computed(() => spanOfValues(values.value));
  const scale = computed((): ColourScale => {
    if (still.value) return { ...span.value, ...limits.value };
    if (contour.value) {
      const ends = [[span.value.from, span.value.to], ...(showsEnvelope.value ? [] : sampledEnds.value)];
      return { ...spanOf(ends), ...limits.value };
    }
    const { maps = [], duration = 1 } = fatigue.result ?? {};
    const own = damageScale(maps.map(({ damage }) => damage));
    return {
      ...own,
      ...(shown.value === 'life' && { from: duration / own.from, to: duration / own.to }),
      ...limits.value,
    };
  });

  /** From 0 to 1 at each vertex, or −1 where it has no value. */
  const places = computed(() => {
    const range = scale.value;
    const placeOf = (value: number): number => (Number.isNaN(value) ? -1 : placeOnScale(range, value));
    return new Map([...values.value].map(([part, own]) => [part, own.values.map(placeOf)]));
  });

  const unit = computed(() => {
    if (still.value) return unitLabel('stress', content.project.units);
    if (shown.value === 'life') return fatigue.result?.duration === undefined ? 'repeats' : 's';
    return shown.value === 'stress' ? unitLabel('stress', content.project.units) : '';
  });
  const title = computed(() => {
    if (still.value) return withUnit('von Mises stress', unit.value);
    if (!contour.value) return withUnit(shown.value === 'life' ? 'Life' : 'Damage', unit.value);
    return withUnit(`${MEASURES[measure.value].title} ${shown.value}`, unit.value);
  });
  const subtitle = computed(() =>
    contour.value && !still.value
      ? [showsEnvelope.value && 'Envelope', side.value !== 'both' && `Shell ${side.value}`].filter(Boolean).join(', ')
      : '',
  );
  const notes = computed(() => {
    const awaited = [...(showsEnvelope.value ? envelopesNow : fieldsNow).value.values()];
    const texts = awaited.flatMap(({ value, failure }) => failure ?? (value ? [] : 'Recovering the stress…'));
    const isUnassessed = run.value && !contour.value && shown.value !== 'none' && !fatigue.result;
    return [...new Set(texts), ...(isUnassessed ? ['Assess fatigue to see the damage.'] : [])];
  });

  function show(what: Shown): void {
    shown.value = what;
    if (what !== 'none' && !playback.showsRun) playback.seek(playback.time);
  }

  watch([shown, measure], () => (limits.value = {}));
  watch(isEnvelope, () => envelopes.forget((_, { value }) => !value));
  watch(
    () => run.value?.id,
    (id) => id && [fields, envelopes].forEach((store) => store.forget((key) => !key.includes(id))),
  );

  return {
    shown,
    measure,
    side,
    isEnvelope,
    limits,
    run,
    contour,
    values,
    span,
    scale,
    places,
    unit,
    title,
    subtitle,
    notes,
    show,
  };
});
