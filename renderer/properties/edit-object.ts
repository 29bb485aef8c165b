import { useSelection } from '../project/selection-store';
import { showPanel } from '../workbench/layout';

export function editObject(id: string): void {
  useSelection().select([id]);
  showPanel('properties');
}
