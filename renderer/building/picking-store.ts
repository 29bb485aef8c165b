import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import type { Vector3 } from '../../solver/base/geometry';

/** Somewhere to put a joint, a load or the end of a spring. With neither part nor triad, it is on the ground. */
export interface Place {
  /** Global, as modelled. */
  position: Vector3;
  /** Global: the axis of a bore, the normal of a face, or the z axis of a triad. */
  axis?: Vector3;
  triad?: string;
  part?: string;
  /** The id of the mesh node at this place. */
  node?: number;
  /** At the centre of a bore or face: a point on that surface, in the part's axes. A spider will join it. */
  face?: Vector3;
}

/** How a tool asks the 3D view for a place. While there is a request, a click answers it instead of selecting. */
export const usePicking = defineStore('picking', () => {
  const request = shallowRef<{ prompt: string; accept: (place: Place) => void }>();
  /** The places chosen so far, for the view to mark. */
  const marks = shallowRef<Place[]>([]);
  return { request, marks };
});
