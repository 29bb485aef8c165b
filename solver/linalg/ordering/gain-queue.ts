/** A binary heap of vertices, the largest gain first, in which a gain can be raised. */
export class GainQueue {
  length = 0;
  private readonly vertices: Int32Array;
  private readonly gains: Int32Array;
  /** One more than each vertex's place in the heap; 0 if absent. */
  private readonly places: Int32Array;

  constructor(capacity: number) {
    this.vertices = new Int32Array(capacity);
    this.gains = new Int32Array(capacity);
    this.places = new Int32Array(capacity);
  }

  clear(): void {
    while (this.length > 0) this.places[this.vertices[--this.length]] = 0;
  }

  add(vertex: number, gain: number): void {
    this.siftUp(this.length++, vertex, gain);
  }

  /** Does nothing for a vertex that is not queued. */
  raise(vertex: number, by: number): void {
    const place = this.places[vertex] - 1;
    if (place >= 0) this.siftUp(place, vertex, this.gains[place] + by);
  }

  pop(): number {
    const { vertices, gains } = this;
    const top = vertices[0];
    const length = --this.length;
    const gain = gains[length];
    let place = 0;
    for (let child = 1; child < length; child = 2 * place + 1) {
      if (child + 1 < length && gains[child + 1] > gains[child]) child++;
      if (gains[child] <= gain) break;
      this.put(place, vertices[child], gains[child]);
      place = child;
    }
    this.put(place, vertices[length], gain);
    this.places[top] = 0;
    return top;
  }

  private siftUp(from: number, vertex: number, gain: number): void {
    let place = from;
    while (place > 0) {
      const parent = (place - 1) >> 1;
      if (this.gains[parent] >= gain) break;
      this.put(place, this.vertices[parent], this.gains[parent]);
      place = parent;
    }
    this.put(place, vertex, gain);
  }

  private put(place: number, vertex: number, gain: number): void {
    this.vertices[place] = vertex;
    this.gains[place] = gain;
    this.places[vertex] = place + 1;
  }
}
