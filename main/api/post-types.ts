import type { Problem } from '../../solver/base/errors';
import type { Vector3 } from '../../solver/base/geometry';
import type { RainflowMatrix } from '../../solver/post/rainflow';
import type { Layer } from '../../solver/post/stress-points';

export const EXPORT_FORMATS = ['csv', 'xlsx', 'svg', 'png', 'vtu', 'matrices', 'sections'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/** Damage is that of one run, or of one whole duty cycle. */
export interface Assessment {
  check: string;
  part: string;
  damage: number;
  /** In seconds. Absent where the run has no duration, as a static one. */
  life?: number;
  /** Maximum less minimum, with the concentration factor. */
  largestRange: number;
}

export interface HotSpot extends Assessment {
  /** Its id in the mesh. */
  node: number;
  vertex: number;
  /** In the part's axes. */
  position: Vector3;
  layer: Layer;
  /** On a spider or a triad's node, where the mesh's stress may be singular. */
  isConstrained: boolean;
  /** Its stress point, and the direction that is counted there. */
  point: number;
  channel: number;
}

export interface FatigueResult {
  /** For each part that is checked: the worst damage of any check at each vertex, or NaN where none applies. */
  maps: { part: string; damage: Float64Array }[];
  /** Worst first. */
  hotSpots: HotSpot[];
  gauges: (Assessment & { gauge: string })[];
  /** In seconds: what the damage was done in. */
  duration?: number;
  problems: Problem[];
}

export interface HotSpotDetail {
  /** The counted stress in each event, with the concentration factor. */
  histories: { run: string; repeats: number; damage: number; times: Float64Array; stress: Float64Array }[];
  /** Of all events, with their repeats and the concentration factor. */
  matrix: RainflowMatrix;
  cycleCount: number;
  /** The damage-equivalent range, on the first slope of the S-N curve. */
  equivalent: { range: number; cycles: number; slope: number };
}
