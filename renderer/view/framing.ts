import type { Vector3 } from '@babylonjs/core/Maths/math.vector';
import { watch } from 'vue';
import { referencesOf } from '../../solver/model/references';
import { usePlayback } from '../playback/playback-store';
import { useProject } from '../project/project-store';
import { useSelection } from '../project/selection-store';
import { useContent } from './content-store';
import { boundsOf, toGlobal, toLocal } from './geometry/frame';
import { STANDARD_VIEWS, upDirection, type Orbit } from './geometry/orbit';
import { useView } from './view-store';

/** A run is framed whole unless it roams more than this many times the size of the model. */
const WIDEST_MOTION = 4;

/** Fills the view with all that is shown, and with the room that it moves in. */
export function fitAll(): void {
  const [content, view, { hidden }] = [useContent(), useView(), useSelection()];
  const isShown = (id: string): boolean => !hidden.has(id);
  const now = content.pointsAt(content.poses, isShown);
  const swept = view.followed ? now : [now, ...content.samples.map((poses) => content.pointsAt(poses, isShown))].flat();
  const points = boundsOf(swept).radius < WIDEST_MOTION * content.radius ? swept : now;
  view.adjustCamera((orbit) => orbit.fit(points, content.radius));
  view.isFitted = true;
}

export function fitSelection(): void {
  const [content, { objects }] = [useContent(), useSelection()];
  const ids = new Set(objects.flatMap((located) => [located.object.id, ...referencesOf(located).map(({ id }) => id)]));
  const points = content.pointsAt(content.poses, (id) => ids.has(id));
  const isPoint = boundsOf(points).radius < 1e-2 * content.radius;
  if (points.length > 0) useView().moveCamera((orbit) => orbit.fit(isPoint ? [points[0]] : points, content.radius / 5));
}

export function turnCamera(change: (orbit: Orbit) => void): void {
  const view = useView();
  view.adjustCamera(change);
  if (view.isFitted) fitAll();
}

/** A model that lies in a global plane is first seen from near that plane's normal. */
function openingView(orbit: Orbit, points: readonly Vector3[]): void {
  [orbit.azimuth, orbit.elevation] = STANDARD_VIEWS.isometric;
  const { centre, radius } = boundsOf(points);
  const isFlatAlong = (axis: Vector3): boolean =>
    points.every((point) => Math.abs(point.subtract(centre).dot(axis)) <= 0.02 * radius);
  const [east, north] = orbit.level();
  if (isFlatAlong(north)) [orbit.azimuth, orbit.elevation] = [0.3, 0.26];
  else if (isFlatAlong(east)) [orbit.azimuth, orbit.elevation] = [Math.PI / 2 - 0.3, 0.26];
  else if (isFlatAlong(orbit.vertical)) [orbit.azimuth, orbit.elevation] = [0, 1.1];
}

/** The middle of the followed object, which unlike its origin does not swing round as it turns. */
function followedPoint(): Vector3 | undefined {
  const [{ followed }, content] = [useView(), useContent()];
  if (followed === undefined) return undefined;
  const middle = boundsOf(content.pointsAt(content.modelled, (id) => id === followed)).centre;
  return toGlobal(content.poses.frame(followed), toLocal(content.modelled.frame(followed), middle));
}

/** Keeps the camera upright, fitted until the user moves it, and on whatever it follows. Call it once. */
export function keepFramed(): void {
  const [store, content, view, playback] = [useProject(), useContent(), useView(), usePlayback()];
  watch(
    () => content.project.gravity,
    (gravity) => view.adjustCamera((orbit) => (orbit.vertical = upDirection(gravity))),
    { immediate: true },
  );
  watch(
    () => store.generation,
    () => {
      const points = content.project.triads.map(({ id }) => content.modelled.frame(id).position);
      view.adjustCamera((orbit) => {
        orbit.vertical = upDirection(content.project.gravity);
        openingView(orbit, points);
      });
      fitAll();
    },
    { immediate: true },
  );
  watch([() => content.surfaces.isLoading, () => content.samples.length > 0], () => view.isFitted && fitAll());
  watch(
    () => playback.modeShow && 'part' in playback.modeShow && playback.modeShow.part,
    (now, before) => (now || before) && fitAll(),
  );
  watch([() => view.followed, followedPoint], ([id, now], [formerId, before]) => {
    if (now && before && id === formerId) view.adjustCamera((orbit) => orbit.target.addInPlace(now.subtract(before)));
  });
}
