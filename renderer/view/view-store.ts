import { defineStore } from 'pinia';
import { reactive, ref, shallowRef, triggerRef, watch } from 'vue';
import type { Project } from '../../solver/model/project';
import { useProject } from '../project/project-store';
import { Orbit } from './geometry/orbit';
import type { Style } from './scene/appearance';

/** The camera and the display options of the 3D view. */
export const useView = defineStore('view', () => {
  const store = useProject();
  const orbit = shallowRef(new Orbit());
  /** True until the user moves the camera: the view is fitted again as meshes and results arrive. */
  const isFitted = ref(true);
  const style = ref<Style>('edges');
  const shows = reactive({ transparent: false, grid: true, symbols: true, axes: false, forces: false, gizmo: true });
  const symbolScale = ref(1);
  /** The triad or part that the camera travels with. */
  const followed = ref<string>();
  /** The triads and parts whose paths are drawn. */
  const traced = shallowRef<readonly string[]>([]);
  /** The model as it would be if the gizmo were let go. */
  const preview = shallowRef<Project>();
  /** While the view is open: draws the present picture, which the canvas holds until the caller's task ends. */
  const capture = shallowRef<() => HTMLCanvasElement>();

  function adjustCamera(change: (orbit: Orbit) => void): void {
    change(orbit.value);
    triggerRef(orbit);
  }

  /** A change that the user makes. */
  function moveCamera(change: (orbit: Orbit) => void): void {
    isFitted.value = false;
    adjustCamera(change);
  }

  watch(
    () => store.generation,
    () => {
      followed.value = undefined;
      traced.value = [];
      isFitted.value = true;
    },
  );

  return { orbit, isFitted, style, shows, symbolScale, followed, traced, preview, capture, adjustCamera, moveCamera };
});
