import { Vector3 } from '@babylonjs/core/Maths/math.vector';
import { defineStore } from 'pinia';
import { shallowRef, watch } from 'vue';
import { toGlobal, toLocal } from '../view/geometry/frame';
import type { Pixel } from '../view/geometry/orbit';
import { hitsAt, positionsAt } from '../view/picking/hits';
import type { Picture } from '../view/scene/painter';
import { showPanel } from '../workbench/layout';
import { useContours } from './contour-store';

export interface Probe {
  part: string;
  vertex: number;
  node: number;
}

/** Where a vertex of a part is drawn, if the part is. */
export function pixelOf(
  { surfaces, poses, orbit, appearance }: Picture,
  { part, vertex }: Omit<Probe, 'node'>,
): Pixel | undefined {
  const surface = surfaces.find((other) => other.part === part);
  if (!surface || appearance.hidden.has(part)) return undefined;
  const local = Vector3.FromArray(positionsAt(surface, poses), 3 * vertex);
  const pixel = orbit.projector()(toGlobal(poses.frame(part), local));
  return Number.isFinite(pixel.x) ? pixel : undefined;
}

function probeAt(picture: Picture, pixel: Pixel): Probe | undefined {
  const [hit] = hitsAt(picture, pixel).bodies;
  const surface = hit && picture.surfaces.find(({ part }) => part === hit.object);
  if (!surface || !useContours().values.has(surface.part)) return undefined;
  const { triangles, lines, nodeIds } = surface.geometry;
  const candidates = hit.facet ? triangles.subarray(3 * hit.facet.triangle, 3 * hit.facet.triangle + 3) : lines;
  const [positions, local] = [
    positionsAt(surface, picture.poses),
    toLocal(picture.poses.frame(surface.part), hit.point),
  ];
  const gap = (vertex: number): number => Vector3.Distance(Vector3.FromArray(positions, 3 * vertex), local);
  const vertex = candidates.reduce((best, other) => (gap(other) < gap(best) ? other : best));
  return { part: surface.part, vertex, node: nodeIds[vertex] };
}

/** The node of a coloured part that is under the pointer, and the one whose history is open. */
export const useProbe = defineStore('probe', () => {
  const contours = useContours();
  const hovered = shallowRef<Probe>();
  const pinned = shallowRef<Probe & { point: number }>();

  function hover(picture: Picture, pixel: Pixel): void {
    hovered.value = contours.values.size > 0 ? probeAt(picture, pixel) : undefined;
  }

  function pin(picture: Picture, pixel: Pixel): void {
    const probe = probeAt(picture, pixel);
    const point = (probe && contours.values.get(probe.part)?.points?.[probe.vertex]) ?? -1;
    if (!probe || point < 0) return;
    pinned.value = { ...probe, point };
    showPanel('probe');
  }

  watch([() => contours.run, () => contours.side], () => (hovered.value = pinned.value = undefined));
  return { hovered, pinned, hover, pin };
});
