import { attachTriads, feParts, partRecipe, type PartRecipe } from '../../../solver/analysis/inputs-part';
import { InputError, type Progress } from '../../../solver/base/errors';
import { meshSurface } from '../../../solver/fe/surface';
import { capitalised } from '../../../solver/model/check-names';
import type { Gauge } from '../../../solver/model/gauges';
import type { Project } from '../../../solver/model/project';
import { gaugeMaps } from '../../../solver/post/gauges';
import { recoveryOf } from '../../../solver/post/recovery';
import type { RecoveredPart } from '../../../solver/post/stress-field';
import type { TermMap } from '../../../solver/reduction/recovery';
import { decodeMessage, encodeMessage } from '../../api/wire';
import { readEntry, writeEntry } from '../cache';
import { hashOf } from '../disk';
import { rememberedMesh } from '../meshes';
import { wholePart } from '../parts';

/** An FE part as one run had it. `key` is that of its reduction. */
export interface PartOfRun {
  recipe: PartRecipe;
  key: string;
  stiffnessScale: number;
}

/** `keys` are in the order of the project's FE parts. */
export function partsOfRun(project: Project, folder: string, keys: { key: string }[]): PartOfRun[] {
  return feParts(project)
    .slice(0, keys.length)
    .map((part, index) => ({
      recipe: partRecipe(project, folder, part),
      key: keys[index].key,
      stiffnessScale: part.stiffnessScale ?? 1,
    }));
}

export function reductionOf({ recipe, key }: PartOfRun, progress?: Progress): ReturnType<typeof wholePart> {
  if (recipe.nonlinear === 'full') {
    const fault =
      'is full nonlinear, and Limber recovers stress and strain from reduced parts only. Make it nonlinear reduced.';
    throw new InputError(`${capitalised(recipe.label)} ${fault}`, { object: recipe.id });
  }
  const whole = wholePart(recipe, progress);
  if (whole.part.key === key) return whole;
  const fault = 'reduces differently than in this run: its mesh or Limber has changed. Run again.';
  throw new InputError(`${capitalised(recipe.label)} ${fault}`, { object: recipe.id });
}

export function recoverPart(part: PartOfRun, progress?: Progress): RecoveredPart {
  const { recipe, stiffnessScale } = part;
  const { reduced } = reductionOf(part, progress);
  const given = rememberedMesh(recipe.mesh);
  const { mesh, interfaceNodes } = attachTriads(given, recipe);
  return { mesh, interfaceNodes, surface: meshSurface(given), recovery: recoveryOf(mesh, reduced), stiffnessScale };
}

/** What is derived from a reduction, kept in its cache. `details` are all else that it depends on. */
export function derived<Value>(part: PartOfRun, kind: string, details: unknown, derive: () => Value): Value {
  const name = `${hashOf(part.key, JSON.stringify([part.stiffnessScale, details]))}.${kind}`;
  const stored = readEntry(name);
  if (stored) return decodeMessage(stored) as Value;
  const value = derive();
  writeEntry(name, encodeMessage(value));
  return value;
}

/** By gauge, for those on the given parts. */
export function mapsOfGauges(gauges: Gauge[], parts: PartOfRun[]): Map<string, TermMap> {
  return new Map(
    parts.flatMap((part) => {
      const own = gauges.filter((gauge) => gauge.part === part.recipe.id);
      const maps = own.length ? derived(part, 'gauges', own, () => gaugeMaps(own, recoverPart(part))) : [];
      return own.map(({ id }, index) => [id, maps[index]] as const);
    }),
  );
}
