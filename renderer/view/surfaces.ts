import { computed, watch, type ComputedRef } from 'vue';
import { useApi } from '../../main/api/client';
import type { PartGeometry, SurfaceShapes } from '../../main/api/types';
import type { Part } from '../../solver/model/bodies';
import { displayName, type Project } from '../../solver/model/project';
import type { ModeShow } from '../playback/playback-store';
import { meshOf } from '../project/part-bindings';
import { useProject } from '../project/project-store';
import { Arrivals, type Arrival } from '../results/arrivals';
import { useResults } from '../results/results-store';
import type { Run } from '../results/run';
import { partColour, type Paint } from './scene/palette';

/** A part that is drawn from a mesh. */
export interface PartSurface {
  part: string;
  paint: Paint;
  geometry: PartGeometry;
  /** What its coordinates multiply. Absent: it is drawn undeformed. */
  shapes?: SurfaceShapes;
}

export interface Surfaces {
  list: PartSurface[];
  isLoading: boolean;
  /** Why a part is missing, or is not deformed. */
  failures: string[];
}

/** Meshes that no part uses any longer are kept up to this many, for undo. */
const SPARE_MESHES = 8;

/** The surfaces of a project's parts, with the reduction bases of `run` or the modes of one part. */
export function useSurfaces(
  project: ComputedRef<Project>,
  run: ComputedRef<Run | undefined>,
  modeShow: () => ModeShow | undefined,
): ComputedRef<Surfaces> {
  const [store, results] = [useProject(), useResults()];
  const meshes = new Arrivals<PartGeometry>();
  let recent: string[] = [];

  function meshGeometry(part: Part): Arrival<PartGeometry> | undefined {
    const [mesh, { document }] = [meshOf(part), store];
    if (!mesh || !document) return undefined;
    const key = JSON.stringify([document, project.value.units, mesh]);
    recent = [key, ...recent.filter((other) => other !== key)];
    return meshes.get(key, () => useApi().call('meshGeometry', { document, project: project.value, mesh }));
  }

  const surfaces = computed(() => {
    const found: Surfaces = { list: [], isLoading: false, failures: [] };
    const show = modeShow();
    project.value.parts.forEach((part, index) => {
      if (show && 'part' in show && show.part !== part.id) return;
      const reduced = part.kind === 'fe' ? run.value?.part(part.id) : undefined;
      const plain = reduced?.value ? undefined : meshGeometry(part);
      const geometry = reduced?.value?.geometry ?? plain?.value;
      const shapes = show && 'part' in show ? show.shapes : reduced?.value?.basis;
      if (geometry) found.list.push({ part: part.id, paint: partColour(part, index), geometry, shapes });
      if (plain?.failure) found.failures.push(`${displayName(part)} cannot be drawn. ${plain.failure}`);
      else if (reduced?.failure) found.failures.push(`${displayName(part)} is drawn undeformed. ${reduced.failure}`);
      else if (plain && (!geometry || reduced)) found.isLoading = true;
    });
    return found;
  });

  const retry = (): void => meshes.forget((_, { failure }) => failure !== undefined);
  window.addEventListener('focus', retry);
  watch(project, ({ parts }) => {
    recent = recent.slice(0, parts.length + SPARE_MESHES);
    meshes.forget((key) => !recent.includes(key));
    retry();
  });
  watch(
    () => results.current?.stored?.filesChanged,
    (changed) => changed && meshes.forget(() => true),
  );

  return surfaces;
}
