import { shallowRef, watch, type ShallowRef } from 'vue';
import { useApi } from '../../../main/api/client';
import type { PartGeometry } from '../../../main/api/types';
import type { MeshSource } from '../../../solver/model/mesh-source';
import type { Project } from '../../../solver/model/project';
import { useProject } from '../../project/project-store';
import { messageOf } from '../../workbench/notices';

export interface MeshFacts {
  geometry?: PartGeometry;
  failure?: string;
}

export function readGeometry({ format, version, units, materials }: Project, mesh: MeshSource): Promise<PartGeometry> {
  const project = { format, version, units, materials };
  return useApi().call('meshGeometry', { document: useProject().document, project, mesh });
}

/** Follows a mesh as it is edited. It holds neither geometry nor failure while it is being read. */
export function useMeshFacts(source: () => { project: Project; mesh?: MeshSource }): ShallowRef<MeshFacts> {
  const facts = shallowRef<MeshFacts>({});
  const key = (): string => JSON.stringify([source().mesh, source().project.materials, source().project.units]);
  watch(
    key,
    async (asked) => {
      const { project, mesh } = source();
      facts.value = {};
      if (!mesh) return;
      const outcome = await readGeometry(project, mesh).then(
        (geometry) => ({ geometry }),
        (error: unknown) => ({ failure: messageOf(error) }),
      );
      if (asked === key()) facts.value = outcome;
    },
    { immediate: true },
  );
  return facts;
}
