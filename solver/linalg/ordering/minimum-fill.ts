import type { Graph } from './graph';

function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** For each listed vertex, a row of bits: itself and its neighbours, the unlisted ones numbered after the listed. */
function adjacencyBits({ starts, neighbours }: Graph, vertices: Int32Array, local: Int32Array): Int32Array {
  const met = Array.from(vertices);
  for (let i = 0; i < vertices.length; i++) local[vertices[i]] = i;
  for (let i = 0; i < vertices.length; i++) {
    for (let e = starts[vertices[i]]; e < starts[vertices[i] + 1]; e++) {
      if (local[neighbours[e]] < 0) local[neighbours[e]] = met.push(neighbours[e]) - 1;
    }
  }
  const words = (met.length + 31) >> 5;
  const bits = new Int32Array(vertices.length * words);
  for (let i = 0; i < vertices.length; i++) {
    bits[i * words + (i >> 5)] |= 1 << i;
    for (let e = starts[vertices[i]]; e < starts[vertices[i] + 1]; e++) {
      const u = local[neighbours[e]];
      bits[i * words + (u >> 5)] |= 1 << u;
    }
  }
  for (const v of met) local[v] = -1;
  return bits;
}

export function rowCount(bits: Int32Array, row: number, words: number): number {
  let count = 0;
  for (let w = row * words, end = w + words; w < end; w++) count += bitCount(bits[w]);
  return count;
}

/**
 * Reorders a few vertices in place, each time taking the one whose elimination fills least, by the estimate of Rothberg
 * and Eisenstat, "Node selection strategies for bottom-up sparse matrix ordering", 1998. Their other neighbours count,
 * and are eliminated later. `local` is -1 for every vertex, before and after.
 */
export function orderByMinimumFill(graph: Graph, vertices: Int32Array, local: Int32Array): void {
  const size = vertices.length;
  const original = vertices.slice();
  const bits = adjacencyBits(graph, vertices, local);
  const words = bits.length / size;
  const scores = new Float64Array(size);
  for (let i = 0; i < size; i++) scores[i] = rowCount(bits, i, words) ** 2;
  for (let step = 0; step < size; step++) {
    let pivot = 0;
    for (let i = 1; i < size; i++) if (scores[i] < scores[pivot]) pivot = i;
    vertices[step] = original[pivot];
    scores[pivot] = Infinity;
    const clique = rowCount(bits, pivot, words) - 1;
    for (let i = 0; i < size; i++) {
      if (scores[i] === Infinity || (bits[pivot * words + (i >> 5)] & (1 << i)) === 0) continue;
      for (let w = 0; w < words; w++) bits[i * words + w] |= bits[pivot * words + w];
      bits[i * words + (pivot >> 5)] &= ~(1 << pivot);
      const degree = rowCount(bits, i, words);
      scores[i] = degree * degree - clique * clique;
    }
  }
}
