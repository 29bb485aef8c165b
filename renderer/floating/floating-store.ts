import { defineStore } from 'pinia';
import { computed } from 'vue';
import { useApi } from '../../main/api/client';
import type { Vector3 } from '../../solver/base/geometry';
import type { Floating, FloatingTriad } from '../../solver/model/floating';
import { usePartAnalysis } from '../methods/part-analysis';
import { useProject } from '../project/project-store';

export const DEFAULT_PIECES = 4;
const DEFAULT_TIME_STEP = 1e-4;

function withoutBlanks<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined && value !== false)) as T;
}

/** The panel for floating structures. Its choices are the `floating` entry of the part, and each change is an edit. */
export const useFloating = defineStore('floating', () => {
  const store = useProject();
  const analysis = usePartAnalysis(
    ({ floating, massScale, stiffnessScale }) => [floating, massScale, stiffnessScale],
    ({ id }) => useApi().call('analyseFloating', { document: store.document, project: store.project, part: id }),
  );
  const choices = computed((): Floating => analysis.part?.floating ?? {});

  /** The part's triads, then any that have left it but still carry a load. */
  const triads = computed(() => {
    const entries = choices.value.triads ?? [];
    const ids = new Set([...(analysis.part?.attachments ?? []), ...entries].map(({ triad }) => triad));
    const rowsOf = (triad: string): FloatingTriad[] => {
      const own = entries.filter((entry) => entry.triad === triad);
      return own.length > 0 ? own : [{ triad }];
    };
    return [...ids].flatMap(rowsOf).map((entry) => ({
      entry,
      name: store.objects.get(entry.triad)?.object.name ?? entry.triad,
      values: [entry.force, entry.moment].flatMap((vector) => vector ?? [0, 0, 0]),
    }));
  });

  function change(changes: Floating): void {
    const floating = withoutBlanks({ ...choices.value, ...changes });
    store.edit('Change the floating analysis', (draft) => {
      const part = draft.parts.find(({ id }) => id === analysis.id);
      if (part?.kind === 'fe') part.floating = floating;
    });
  }

  function chooseAnalysis(kind: Floating['analysis']): void {
    const { analysis: before = 'relief', count, sets, timeStep = DEFAULT_TIME_STEP } = choices.value;
    const needsDivision = before === 'relief' && count === undefined && !sets;
    change({ analysis: kind, ...(needsDivision && { count: DEFAULT_PIECES }), ...(kind === 'motion' && { timeStep }) });
  }

  /** `values` are the force and then the moment. An entry that is left with nothing is removed. */
  function changeTriad(entry: FloatingTriad, values: number[], held?: boolean): void {
    const [force, moment] = [values.slice(0, 3), values.slice(3)].map((vector) =>
      vector.some((value) => value !== 0) ? (vector as Vector3) : undefined,
    );
    const changed = force || moment || held ? [withoutBlanks({ triad: entry.triad, force, moment, held })] : [];
    const entries = choices.value.triads ?? [];
    const at = entries.indexOf(entry);
    change({ triads: at < 0 ? [...entries, ...changed] : entries.toSpliced(at, 1, ...changed) });
  }

  return { analysis, choices, triads, change, chooseAnalysis, changeTriad };
});
