import { displayName, type Project } from '../../../solver/model/project';
import { withUnit } from '../../../solver/model/quantity-labels';
import { locate } from '../../../solver/model/references';
import { formatNumber, unitLabel } from '../../../solver/model/units';
import { lifeText } from '../../../solver/post/damage';
import type { Assessment, FatigueResult, HotSpot } from '../../api/post-types';
import { table, type ReportTable } from './document';

export function nameWithId(project: Project, id: string): string {
  return displayName(locate(project, id)?.object ?? { id });
}

function resultHeader({ fatigueChecks, units }: Project): string[] {
  const range = withUnit('Largest range', unitLabel('stress', units));
  return [...(fatigueChecks.length > 1 ? ['Check'] : []), range, 'Damage', 'Life'];
}

function resultCells(project: Project, found: Assessment): string[] {
  const check = project.fatigueChecks.length > 1 ? [nameWithId(project, found.check)] : [];
  return [...check, formatNumber(found.largestRange, 4), formatNumber(found.damage, 3), lifeText(found)];
}

export function hotSpotTable(project: Project, spots: HotSpot[]): ReportTable {
  const rows = spots.map((spot, index) => {
    const remarks = [...(spot.layer === 'surface' ? [] : [spot.layer]), ...(spot.isConstrained ? ['constrained'] : [])];
    const size = Math.hypot(...spot.position);
    return [
      String(index + 1),
      nameWithId(project, spot.part),
      [spot.node, ...remarks].join(', '),
      spot.position.map((value) => formatNumber(Math.abs(value) < 1e-9 * size ? 0 : value, 4)).join(', '),
      ...resultCells(project, spot),
    ];
  });
  return table(['No.', 'Part', 'Node', withUnit('Position', project.units.length), ...resultHeader(project)], rows);
}

export function gaugeTable(project: Project, gauges: FatigueResult['gauges']): ReportTable {
  return table(
    ['Strain gauge', 'Part', ...resultHeader(project)],
    gauges.map((found) => [
      nameWithId(project, found.gauge),
      nameWithId(project, found.part),
      ...resultCells(project, found),
    ]),
  );
}
