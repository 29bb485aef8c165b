import { Reals } from './arrays';
import { Graph } from './order-graph';
import { copyIntegers, filled, Integers, integers, reals } from './stack';

/** Gives numbers in `local` to the vertices, then to their other neighbours. Lists them all in `met`, and counts them. */
function meet(graph: Graph, vertices: Integers, size: i32, local: Integers, met: Integers): i32 {
  let count = size;
  copyIntegers(met, vertices, size);
  for (let i = 0; i < size; i++) local[vertices[i]] = i;
  for (let i = 0; i < size; i++) {
    for (let e = graph.starts[vertices[i]]; e < graph.starts[vertices[i] + 1]; e++) {
      const u = graph.neighbours[e];
      if (local[u] >= 0) continue;
      local[u] = count;
      met[count++] = u;
    }
  }
  return count;
}

/** For each vertex, a row of bits: itself and its neighbours. */
function adjacencyBits(graph: Graph, vertices: Integers, size: i32, local: Integers, words: i32): Integers {
  const bits = filled(size * words, 0);
  for (let i = 0; i < size; i++) {
    bits[i * words + (i >> 5)] |= 1 << i;
    for (let e = graph.starts[vertices[i]]; e < graph.starts[vertices[i] + 1]; e++) {
      const u = local[graph.neighbours[e]];
      bits[i * words + (u >> 5)] |= 1 << u;
    }
  }
  return bits;
}

function degreeOf(bits: Integers, row: i32, words: i32): f64 {
  let count = 0;
  for (let w = row * words, end = w + words; w < end; w++) count += popcnt(bits[w]);
  return f64(count);
}

function setScore(scores: Reals, vertex: i32, degree: f64, clique: f64): void {
  scores[vertex] = degree * degree - clique * clique;
}

function leastOf(scores: Reals, size: i32): i32 {
  let least = 0;
  let score = Infinity;
  for (let i = 0; i < size; i++) {
    if (scores[i] >= score) continue;
    least = i;
    score = scores[i];
  }
  return least;
}

/**
 * Reorders a few vertices in place, each time taking the one whose elimination fills least, by the estimate of Rothberg
 * and Eisenstat, "Node selection strategies for bottom-up sparse matrix ordering", 1998. Their other neighbours count,
 * and are eliminated later. `local` is -1 for every vertex, before and after.
 */
export function orderByMinimumFill(graph: Graph, vertices: Integers, size: i32, local: Integers): void {
  const met = integers(graph.size);
  const metCount = meet(graph, vertices, size, local, met);
  const words = (metCount + 31) >> 5;
  const bits = adjacencyBits(graph, vertices, size, local, words);
  for (let i = 0; i < metCount; i++) local[met[i]] = -1;
  const scores = reals(size);
  for (let i = 0; i < size; i++) setScore(scores, i, degreeOf(bits, i, words), 0);
  for (let step = 0; step < size; step++) {
    const pivot = leastOf(scores, size);
    vertices[step] = met[pivot];
    setScore(scores, pivot, Infinity, 0);
    const clique = degreeOf(bits, pivot, words) - 1;
    for (let word = 0; 32 * word < size; word++) {
      for (let left = bits[pivot * words + word]; left !== 0; left &= left - 1) {
        const i = 32 * word + ctz(left);
        if (i >= size || i === pivot) continue;
        for (let w = 0; w < words; w++) bits[i * words + w] |= bits[pivot * words + w];
        bits[i * words + (pivot >> 5)] &= ~(1 << pivot);
        setScore(scores, i, degreeOf(bits, i, words), clique);
      }
    }
  }
}
