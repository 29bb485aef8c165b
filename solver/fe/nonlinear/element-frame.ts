import { addSkew, dot, invert3, load, vec3 } from '../../linalg/vector3';

/** The rotations of the nodes count this much beside their positions: enough to fix the twist of a beam. */
const ROTATION_WEIGHT = 1e-6;
/** Nodes whose spread across a line is below the square root of this, beside that along it, lie on the line. */
const IN_LINE = 1e-10;

/** The shape of an element, or of a whole body, as meshed, and how a frame is fitted to its nodes. */
export interface FrameShape {
  dofsPerNode: 3 | 6;
  /** x, y, z of each node, from their mean. */
  rest: Float64Array;
  /** Whether each node's rotation takes part. */
  turns: readonly boolean[];
  /** Three rows W, which give the least-squares rotation of small displacements. The frame keeps W d at zero. */
  conditions: Float64Array;
  /** The nodes lie on a line and none turns, so nothing tells the twist. */
  isLoose: boolean;
}

export function frameShape(
  coordinates: Float64Array,
  nodes: readonly number[],
  dofsPerNode: 3 | 6,
  turns: readonly boolean[],
): FrameShape {
  const rest = new Float64Array(3 * nodes.length);
  for (let k = 0; k < 3; k++) {
    const offsets = nodes.map((node) => coordinates[3 * node + k] - coordinates[3 * nodes[0] + k]);
    const mean = offsets.reduce((sum, value) => sum + value) / nodes.length;
    offsets.forEach((value, a) => (rest[3 * a + k] = value - mean));
  }
  const size = dofsPerNode * nodes.length;
  const spread = rest.reduce((sum, value) => sum + value * value, 0);
  const weight = ROTATION_WEIGHT * spread || 1;
  const [rows, inertia, x] = [new Float64Array(3 * size), new Float64Array(9), vec3()];
  nodes.forEach((_, a) => {
    addSkew(rows, dofsPerNode * a, size, load(x, rest, 3 * a), 1);
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) inertia[3 * i + j] -= x[i] * x[j];
      inertia[4 * i] += dot(x, x) + (turns[a] ? weight : 0);
      if (turns[a]) rows[i * size + 6 * a + 3 + i] = weight;
    }
  });
  const inverse = invert3(new Float64Array(9), inertia);
  const isLoose = !(Math.abs(inverse[0] + inverse[4] + inverse[8]) * spread < 1 / IN_LINE);
  if (isLoose) {
    for (let i = 0; i < 3; i++) inertia[4 * i] += weight;
    invert3(inverse, inertia);
  }
  const conditions = new Float64Array(3 * size);
  for (let i = 0; i < 3; i++)
    for (let k = 0; k < 3; k++)
      for (let j = 0; j < size; j++) conditions[i * size + j] += inverse[3 * i + k] * rows[k * size + j];
  return { dofsPerNode, rest, turns, conditions, isLoose };
}
