import { defineStore } from 'pinia';
import { shallowReactive, watch } from 'vue';
import { useApi } from '../../main/api/client';
import { findColumn, type Table } from '../../solver/formats/table';
import type { Overlay } from '../../solver/model/graphs';
import { useProject } from '../project/project-store';
import { messageOf } from '../workbench/notices';
import type { CurveData } from './graph-series';
import { pairedValues } from './measured';

function pointsOf(table: Table, { xColumn, yColumn, xScale = 1, yScale = 1 }: Overlay): CurveData {
  return pairedValues(findColumn(table, xColumn), findColumn(table, yColumn), [xScale, yScale]);
}

/** The measured data that the project's graphs refer to. A file is read when its graph is first shown. */
export const useOverlays = defineStore('overlays', () => {
  const store = useProject();
  const loaded = shallowReactive(new Map<Overlay, CurveData>());
  const asked = new Set<Overlay>();

  async function load(overlay: Overlay): Promise<void> {
    asked.add(overlay);
    const data = await useApi()
      .call('readTable', { document: store.document, path: overlay.path })
      .then((table) => pointsOf(table, overlay))
      .catch((error: unknown) => ({ x: [], y: [], failure: messageOf(error) }));
    if (asked.has(overlay)) loaded.set(overlay, data);
  }

  function dataOf(overlay: Overlay): CurveData {
    if (!asked.has(overlay)) void load(overlay);
    return loaded.get(overlay) ?? { x: [], y: [] };
  }

  watch(
    () => store.project.graphs,
    (graphs) => {
      const used = new Set(graphs.flatMap(({ overlays = [] }) => overlays));
      for (const overlay of [...asked].filter((each) => !used.has(each))) {
        asked.delete(overlay);
        loaded.delete(overlay);
      }
    },
  );
  // The user may have been editing a file in another program.
  window.addEventListener('focus', () => [...asked].forEach((overlay) => void load(overlay)));

  return { dataOf };
});
