// Nested dissection eliminates the cross sections of a long part from the inside out, where working inward from its ends
// costs far less. So the top separators are ordered anew: Ashcraft and Liu, "Robust ordering of sparse matrices using
// multisection", 1998.

/** An undirected graph without loops. Vertex v has the neighbours from `starts[v]` to `starts[v + 1]`. */
export interface Graph {
  size: number;
  starts: Int32Array;
  neighbours: Int32Array;
}

/** The vertices of a separator, or of a domain that the listed separators enclose. */
export interface Piece {
  vertices: Int32Array;
  /** How many separators were cut before it, on its way from the whole graph. */
  depth: number;
}

/** Each separator's row of bits: the vertices of other separators that it is joined to. */
interface QuotientGraph {
  bits: Int32Array;
  words: number;
  /** Separator s has the words from `firstWords[s]` to `firstWords[s + 1]` of a row. */
  firstWords: number[];
  sizes: number[];
}

function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

function rowCount(bits: Int32Array, row: number, words: number): number {
  let count = 0;
  for (let w = row * words, end = w + words; w < end; w++) count += bitCount(bits[w]);
  return count;
}

function touches({ firstWords }: QuotientGraph, row: Int32Array, separator: number): boolean {
  for (let w = firstWords[separator]; w < firstWords[separator + 1]; w++) if (row[w] !== 0) return true;
  return false;
}

function rowOf({ bits, words }: QuotientGraph, separator: number): Int32Array {
  return bits.subarray(separator * words, (separator + 1) * words);
}

/** Joins the separators that have a vertex in `clique` to all of it. */
function addClique(quotient: QuotientGraph, clique: Int32Array): void {
  const { firstWords, sizes } = quotient;
  for (let s = 0; s < sizes.length; s++) {
    if (!touches(quotient, clique, s)) continue;
    const row = rowOf(quotient, s);
    for (let w = 0; w < row.length; w++) row[w] |= clique[w];
    row.fill(0, firstWords[s], firstWords[s + 1]);
  }
}

function markNeighbours({ starts, neighbours }: Graph, v: number, bitOf: Int32Array, marks: Int32Array): void {
  for (let e = starts[v], end = starts[v + 1]; e < end; e++) {
    const bit = bitOf[neighbours[e]];
    if (bit >= 0) marks[bit >> 5] |= 1 << bit;
  }
}

function afterDomains(graph: Graph, separators: Piece[], domains: Piece[]): QuotientGraph {
  const bitOf = new Int32Array(graph.size).fill(-1);
  const firstWords = [0];
  separators.forEach(({ vertices }, s) => {
    vertices.forEach((v, i) => (bitOf[v] = 32 * firstWords[s] + i));
    firstWords.push(firstWords[s] + Math.ceil(vertices.length / 32));
  });
  const words = firstWords[separators.length];
  const sizes = separators.map(({ vertices }) => vertices.length);
  const quotient = { bits: new Int32Array(words * separators.length), words, firstWords, sizes };
  for (const { vertices } of domains) {
    const boundary = new Int32Array(words);
    for (let i = 0; i < vertices.length; i++) markNeighbours(graph, vertices[i], bitOf, boundary);
    addClique(quotient, boundary);
  }
  return quotient;
}

/** Eliminates `fixed` as listed, then the others, each time the one with the fewest neighbours. */
function simulate(start: QuotientGraph, fixed: number[]): { order: number[]; operations: number } {
  const quotient = { ...start, bits: start.bits.slice() };
  const { bits, words, firstWords, sizes } = quotient;
  const left = new Set(sizes.keys());
  const degree = (s: number): number => rowCount(bits, s, words);
  const order: number[] = [];
  let operations = 0;
  while (left.size > 0) {
    const next = fixed.at(order.length) ?? [...left].map((s) => [s, degree(s)]).sort((a, b) => a[1] - b[1])[0][0];
    operations += (sizes[next] + degree(next)) ** 3 - degree(next) ** 3;
    order.push(next);
    left.delete(next);
    for (const s of left) rowOf(quotient, s).fill(0, firstWords[next], firstWords[next + 1]);
    addClique(quotient, rowOf(quotient, next));
  }
  return { order, operations };
}

/** The domains, then the separators in the cheapest of several orders, of which nested dissection's is one. */
export function orderPieces(graph: Graph, separators: Piece[], domains: Piece[]): Piece[] {
  const quotient = afterDomains(graph, separators, domains);
  const deepestFirst = [...separators.keys()].sort((a, b) => separators[b].depth - separators[a].depth);
  let best = simulate(quotient, deepestFirst);
  for (const depth of new Set(separators.map((separator) => separator.depth))) {
    const trial = simulate(
      quotient,
      deepestFirst.filter((s) => separators[s].depth > depth),
    );
    if (trial.operations < best.operations) best = trial;
  }
  return [...domains, ...best.order.map((s) => separators[s])];
}
