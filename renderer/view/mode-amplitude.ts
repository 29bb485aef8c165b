import type { Project } from '../../solver/model/project';
import type { Columns } from '../../solver/model/result-layout';

const MODE_TRAVEL = 0.12;
const MODE_ANGLE = 0.3;

/**
 * The amplitude at which a mode is plain to see and still looks linear: nothing moves more than a share of `radius` or
 * turns more than a third of a radian. `reaches` has, by FE part, the largest displacement per unit of each coordinate.
 */
export function modeAmplitude(
  { triads, parts }: Project,
  columns: Columns,
  shape: Float64Array,
  radius: number,
  reaches: ReadonlyMap<string, Float64Array>,
): number {
  const change = (id: string, first: string, count: number): Float64Array => {
    const start = columns.find(id, first);
    return shape.subarray(start, start < 0 ? start : start + count).map((value) => value || 0);
  };
  let largest = 0;
  for (const { id } of [...triads, ...parts]) {
    const reach = reaches.get(id) ?? new Float64Array(0);
    const deformation = change(id, 'coordinate.0', reach.length).map((value, index) => value * reach[index]);
    const travel = Math.max(Math.hypot(...change(id, 'position.x', 3)), Math.hypot(...deformation));
    const angle = 2 * Math.hypot(...change(id, 'quaternion.w', 4));
    largest = Math.max(largest, travel / (MODE_TRAVEL * radius), angle / MODE_ANGLE);
  }
  return largest > 0 ? 1 / largest : 0;
}
