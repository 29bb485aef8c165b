import type { Vector3 } from '@babylonjs/core/Maths/math.vector';
import { defineStore } from 'pinia';
import { computed } from 'vue';
import { METRES_PER } from '../../solver/model/dimensions';
import { COLLECTIONS, type Project } from '../../solver/model/project';
import { usePlayback, type ModeShow } from '../playback/playback-store';
import { useProject } from '../project/project-store';
import { useResults } from '../results/results-store';
import { extentPoints, typicalSpacing } from './extent';
import { boundsOf } from './geometry/frame';
import { shapeReaches } from './geometry/surface';
import { createMagnifier } from './magnify';
import { modeAmplitude } from './mode-amplitude';
import { bodyPieces } from './pieces/bodies';
import { forceArrows } from './pieces/forces';
import { axisPieces, symbolPieces } from './pieces/symbols';
import { modelledPoses, rowPoses, type Poses } from './poses';
import { useSurfaces } from './surfaces';
import { useView } from './view-store';

const UNDRAWN = ['graphs', 'fatigueChecks', 'dutyCycles'];
const DRAWN = ['units', 'gravity', ...COLLECTIONS.filter((collection) => !UNDRAWN.includes(collection))] as const;
/** The radius in metres that an empty model, or a single point, is taken to have. */
const NOMINAL_RADIUS = 0.3;
/** A free mode of a part moves this share of its radius. */
const PART_MODE_TRAVEL = 0.15;

/** What the 3D view draws and where, derived from the project, the current run and playback. */
export const useContent = defineStore('view-content', () => {
  const [store, results, playback, view] = [useProject(), useResults(), usePlayback(), useView()];

  /** The run whose rows or modes are drawn. The rows of a sweep hold amplitudes, which are not places. */
  const run = computed(() => {
    const [current, show] = [results.current, playback.modeShow];
    if (!current?.stored?.layout) return undefined;
    if (show) return 'modes' in show && show.columns === current.columns ? current : undefined;
    return playback.showsRun && current.stored.layout.axis !== 'frequency' ? current : undefined;
  });
  const project = computed<Project>((previous) => {
    const earlier = results.isOutOfDate(run.value) ? run.value?.stored?.project : undefined;
    const next = view.preview ?? earlier ?? store.project;
    return previous && DRAWN.every((key) => previous[key] === next[key]) ? previous : next;
  });
  const isModel = computed(() => !run.value && !playback.modeShow);
  /** The part that is drawn alone. */
  const isolated = computed(() =>
    playback.modeShow && 'part' in playback.modeShow ? playback.modeShow.part : undefined,
  );

  const modelled = computed(() => modelledPoses(project.value));
  const surfaces = useSurfaces(project, run, () => playback.modeShow);
  const pointsAt = (poses: Poses, includes: (id: string) => boolean = () => true): Vector3[] =>
    extentPoints(project.value, surfaces.value.list, poses, (id) => id === (isolated.value ?? id) && includes(id));
  /** Of the model as it is built. */
  const radius = computed(
    () => boundsOf(pointsAt(modelled.value)).radius || NOMINAL_RADIUS / METRES_PER[project.value.units.length],
  );
  const spacing = computed(() => {
    const points = project.value.triads.map(({ id }) => modelled.value.frame(id).position);
    return typicalSpacing(points, 2e-3 * radius.value);
  });

  const reaches = computed(
    () => new Map(surfaces.value.list.flatMap(({ part, shapes }) => (shapes ? [[part, shapeReaches(shapes)]] : []))),
  );
  const amplitude = computed(() => {
    const show = playback.modeShow;
    if (!show || 'part' in show) return PART_MODE_TRAVEL * radius.value;
    const shape = show.modes.shapes[playback.modeIndex];
    return modeAmplitude(project.value, show.columns, shape, radius.value, reaches.value);
  });

  function modePoses(show: ModeShow): Poses {
    const swing = amplitude.value * playback.modeScale * Math.sin(playback.phase);
    if ('part' in show) {
      const coordinates = Float64Array.from({ length: show.count }, (_, mode) =>
        mode === playback.modeIndex ? swing : 0,
      );
      return { ...modelled.value, coordinates: () => coordinates };
    }
    const shape = show.modes.shapes[playback.modeIndex];
    const row = show.modes.row.map((value, column) => value + swing * (shape[column] || 0));
    return rowPoses(row, show.columns, modelled.value);
  }

  const magnify = computed(() => createMagnifier(project.value, modelled.value));
  function posesOfRow(row: Float64Array): Poses {
    const columns = run.value?.columns;
    if (!columns) return modelled.value;
    return magnify.value(rowPoses(row, columns, modelled.value), playback.deformationScale, playback.scalesWholeMotion);
  }

  const poses = computed(() => {
    const { modeShow, shown } = playback;
    if (modeShow) return modePoses(modeShow);
    return shown && shown.run === run.value ? posesOfRow(shown.row) : modelled.value;
  });
  /** Instants spread over the run, once it has ended. */
  const samples = computed(() => (playback.modeShow ? [] : (run.value?.samples ?? []).map(posesOfRow)));

  const forces = computed(() =>
    view.shows.forces && run.value && !playback.modeShow
      ? forceArrows(project.value, modelled.value, samples.value, radius.value)
      : undefined,
  );
  const bodies = computed(() => (isolated.value ? [] : bodyPieces(project.value, modelled.value)));
  const symbols = computed(() => [
    ...(view.shows.symbols && !isolated.value ? symbolPieces(project.value, modelled.value) : []),
    ...(view.shows.axes && !isolated.value ? axisPieces(project.value) : []),
    ...(forces.value?.pieces ?? []),
  ]);

  return {
    run,
    project,
    isModel,
    modelled,
    surfaces,
    radius,
    spacing,
    poses,
    samples,
    forces,
    bodies,
    symbols,
    pointsAt,
  };
});
