import { attachTriads } from '../../../solver/analysis/inputs/part-reduction';
import type { Progress } from '../../../solver/base/errors';
import { attachedStructure, type PartMesh } from '../../../solver/fe/nonlinear/structure';
import { meshSurface } from '../../../solver/fe/surface';
import type { Gauge } from '../../../solver/model/gauges';
import { gaugeMaps } from '../../../solver/post/gauges';
import { recoveryOf, type Recovery } from '../../../solver/post/recovery';
import { meshRecovery } from '../../../solver/post/recovery-mesh';
import type { RecoveredPart } from '../../../solver/post/stress-field';
import type { TermMap } from '../../../solver/reduction/recovery';
import { decodeMessage, encodeMessage } from '../../api/wire';
import { readEntry, writeEntry } from '../cache';
import { hashOf } from '../disk';
import { REDUCTION_SOURCES_HASH } from '../installation';
import { rememberedMesh } from '../meshes';
import { reductionOnMesh, type PartOfRun } from '../results/run-parts';

function recoveryOfPart(part: PartOfRun, { mesh, interfaceNodes }: PartMesh, progress?: Progress): Recovery {
  const { recipe, formulation } = part;
  const reduced = reductionOnMesh(part, mesh.nodeIds.length, progress);
  if (reduced) return recoveryOf(mesh, reduced);
  const places = recipe.attachments.map(({ position }) => position);
  return meshRecovery(mesh, attachedStructure(mesh, { interfaceNodes, formulation }, places));
}

export function recoverPart(part: PartOfRun, progress?: Progress): RecoveredPart {
  const { recipe, stiffnessScale } = part;
  const given = rememberedMesh(recipe.mesh);
  const attached = attachTriads(given, recipe);
  return {
    ...attached,
    surface: meshSurface(given),
    recovery: recoveryOfPart(part, attached, progress),
    stiffnessScale,
  };
}

/** Parts with the same key have the same stress for the same coordinates. */
export function recoveryKey({ key, stiffnessScale, formulation }: PartOfRun): string {
  return JSON.stringify([key, stiffnessScale, formulation]);
}

/** What is derived from a part, kept in its cache. `details` are all else that it depends on. */
export function derived<Value>(part: PartOfRun, kind: string, details: unknown, derive: () => Value): Value {
  const name = `${hashOf(REDUCTION_SOURCES_HASH, recoveryKey(part), JSON.stringify(details))}.${kind}`;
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
