// What the ordering works on. Its arrays lie on a stack, in the free part of the workspace.

import { reserve } from './host';

const RESERVE_STEP: usize = 1 << 20;

let top: usize = 0;
let reserved: usize = 0;
let randomState = 0;

/** A row of 32-bit integers, of a length that its user knows. */
@unmanaged
export class Integers {
  @inline
  @operator('[]')
  get(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + (usize(index) << 2));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + (usize(index) << 2), value);
  }
}

/** As in ordering/graph.ts. Only a coarsened graph has `edgeWeights`; in another they are all 1. */
@unmanaged
export class Graph {
  size: i32;
  totalWeight: i32;
  starts: Integers;
  neighbours: Integers;
  weights: Integers;
  hasEdgeWeights: bool;
  edgeWeights: Integers;
}

/** Empties the stack, and starts the random numbers afresh. */
export function startStack(address: usize): void {
  top = reserved = address;
  randomState = 0x2545f491;
}

export function stackTop(): usize {
  return top;
}

/** Frees all that was taken since `stackTop` gave the address. */
export function release(address: usize): void {
  top = address;
}

/** The address of room for that many values of four bytes, with undefined content. */
export function take(count: i32): usize {
  const address = top;
  const end = (u64(top) + 4 * u64(count) + 7) & ~7;
  if (end > u64(reserved)) {
    reserve(f64(end + RESERVE_STEP));
    reserved = usize(end) + RESERVE_STEP;
  }
  top = usize(end);
  return address;
}

export function integers(count: i32): Integers {
  return changetype<Integers>(take(count));
}

/** `value` is 0 or -1. */
export function filled(count: i32, value: i32): Integers {
  const address = take(count);
  memory.fill(address, u8(value), usize(count) << 2);
  return changetype<Integers>(address);
}

export function copyIntegers(to: Integers, from: Integers, count: i32): void {
  memory.copy(changetype<usize>(to), changetype<usize>(from), usize(count) << 2);
}

export function graphOf(size: i32, starts: Integers, neighbours: Integers, weights: Integers): Graph {
  const graph = changetype<Graph>(take(i32(offsetof<Graph>() >> 2)));
  graph.size = size;
  graph.starts = starts;
  graph.neighbours = neighbours;
  graph.weights = weights;
  graph.hasEdgeWeights = false;
  graph.totalWeight = 0;
  for (let v = 0; v < size; v++) graph.totalWeight += weights[v];
  return graph;
}

/** A repeatable whole number from 0 up to `limit`, by the generator of random.ts. */
export function randomBelow(limit: i32): i32 {
  randomState ^= randomState << 13;
  randomState ^= randomState >>> 17;
  randomState ^= randomState << 5;
  return i32((u64((u32(randomState) * 0x9e3779b1) >> 2) * u64(limit)) >> 30);
}

/** The graph on the listed vertices, numbered as listed. `local` is -1 for every vertex, before and after. */
export function subgraph(graph: Graph, vertices: Integers, size: i32, local: Integers): Graph {
  const outerStarts = graph.starts;
  const outer = graph.neighbours;
  const weights = integers(size);
  let most = 0;
  for (let i = 0; i < size; i++) {
    const v = vertices[i];
    local[v] = i;
    weights[i] = graph.weights[v];
    most += outerStarts[v + 1] - outerStarts[v];
  }
  const starts = filled(size + 1, 0);
  const neighbours = integers(most);
  let count = 0;
  for (let i = 0; i < size; i++) {
    for (let e = outerStarts[vertices[i]], end = outerStarts[vertices[i] + 1]; e < end; e++) {
      const u = local[outer[e]];
      neighbours[count] = u;
      count += i32(u >= 0);
    }
    starts[i + 1] = count;
  }
  for (let i = 0; i < size; i++) local[vertices[i]] = -1;
  return graphOf(size, starts, neighbours, weights);
}
