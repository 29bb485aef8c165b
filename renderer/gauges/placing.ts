import { defineStore } from 'pinia';
import { ref, watch } from 'vue';
import { feParts } from '../../solver/analysis/inputs/part';
import type { Vector3 } from '../../solver/base/geometry';
import { dot, norm, subtract } from '../../solver/base/vector';
import { triangleCorners, triangleNormal } from '../../solver/fe/surface';
import { MESH_AXES, unit, weightedSum } from '../../solver/fe/vectors';
import { nearestWeights } from '../../solver/post/gauges';
import type { Command } from '../commands/registry';
import { plotQuantity } from '../plots/plot-quantity';
import { COLLECTION_ICONS } from '../project/icons';
import { useProject } from '../project/project-store';
import { editObject } from '../properties/edit-object';
import { toLocal, turn } from '../view/geometry/frame';
import { roundLength, snapTo, type Pixel } from '../view/geometry/orbit';
import { hitsAt, positionsAt } from '../view/picking/hits';
import type { Picture } from '../view/scene/painter';
import { showPanel } from '../workbench/layout';

/** The longest of the part's axes that lies along the surface. */
function firstDirection({ min, max }: { min: Vector3; max: Vector3 }, normal: Vector3): Vector3 {
  const size = subtract(max, min);
  const along = MESH_AXES.filter((axis) => Math.abs(dot(axis, normal)) < 0.8);
  return [...along.reduce((best, axis) => (dot(axis, size) > dot(best, size) ? axis : best))];
}

/** While it is active, a click in the 3D view puts a strain gauge on the surface, deformed or not. */
export const useGaugePlacing = defineStore('gauge-placing', () => {
  const store = useProject();
  const isActive = ref(false);

  function place(picture: Picture, pixel: Pixel): void {
    const [hit] = hitsAt(picture, pixel).bodies;
    if (!hit?.facet || !feParts(store.project).some(({ id }) => id === hit.object)) return;
    const { surface, triangle } = hit.facet;
    const { geometry, part } = surface;
    const frame = picture.poses.frame(part);
    const drawn = triangleCorners(
      { ...geometry, coordinates: Float64Array.from(positionsAt(surface, picture.poses)) },
      triangle,
    );
    const corners = triangleCorners(geometry, triangle);
    const position = weightedSum(corners, nearestWeights(drawn, toLocal(frame, hit.point).asArray()));
    const sight = turn(frame.rotation.conjugate(), picture.orbit.ray(pixel).direction).asArray();
    const step = roundLength(norm(subtract(geometry.bounds.max, geometry.bounds.min)) / 1e5);
    const id = store.add('gauges', {
      name: 'Gauge',
      part,
      position: position.map((value) => snapTo(value, step)) as Vector3,
      direction: firstDirection(geometry.bounds, unit(triangleNormal(corners))),
      ...(dot(sight, triangleNormal(drawn)) > 0 && { side: 'bottom' as const }),
    });
    isActive.value = false;
    plotQuantity({ object: id, quantity: 'stress.leg1' }, { inNewGraph: true });
    editObject(id);
  }

  window.addEventListener('keydown', ({ key }) => key === 'Escape' && (isActive.value = false));
  watch(
    () => store.generation,
    () => (isActive.value = false),
  );
  return { isActive, place };
});

export function gaugeCommands(): Command[] {
  const placing = useGaugePlacing();
  return [
    {
      id: 'gauges.place',
      title: 'Strain gauge',
      menu: 'Insert',
      section: 'fatigue',
      icon: COLLECTION_ICONS.gauges,
      enabled: () => feParts(useProject().project).length > 0,
      checked: () => placing.isActive,
      run() {
        placing.isActive = !placing.isActive;
        showPanel('view');
      },
    },
  ];
}
