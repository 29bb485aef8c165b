import { filled, Integers, integers, record } from './stack';

/** A binary heap of vertices, the largest gain first, in which a gain can be raised. */
@unmanaged
export class GainQueue {
  length: i32;
  private vertices: Integers;
  private gains: Integers;
  /** One more than each vertex's place in the heap; 0 if absent. */
  private places: Integers;

  static withCapacity(capacity: i32): GainQueue {
    const queue = record<GainQueue>();
    queue.length = 0;
    queue.vertices = integers(capacity);
    queue.gains = integers(capacity);
    queue.places = filled(capacity, 0);
    return queue;
  }

  clear(): void {
    for (let place = 0; place < this.length; place++) this.places[this.vertices[place]] = 0;
    this.length = 0;
  }

  add(vertex: i32, gain: i32): void {
    this.siftUp(this.length++, vertex, gain);
  }

  /** Does nothing for a vertex that is not queued. */
  raise(vertex: i32, by: i32): void {
    const place = this.places[vertex] - 1;
    if (place >= 0) this.siftUp(place, vertex, this.gains[place] + by);
  }

  pop(): i32 {
    const vertices = this.vertices;
    const gains = this.gains;
    const top = vertices[0];
    const length = --this.length;
    const gain = gains[length];
    let place = 0;
    for (let child = 1; child < length; child = 2 * place + 1) {
      if (child + 1 < length) child += i32(gains[child + 1] > gains[child]);
      if (gains[child] <= gain) break;
      this.put(place, vertices[child], gains[child]);
      place = child;
    }
    this.put(place, vertices[length], gain);
    this.places[top] = 0;
    return top;
  }

  private siftUp(from: i32, vertex: i32, gain: i32): void {
    let place = from;
    while (place > 0) {
      const parent = (place - 1) >> 1;
      if (this.gains[parent] >= gain) break;
      this.put(place, this.vertices[parent], this.gains[parent]);
      place = parent;
    }
    this.put(place, vertex, gain);
  }

  @inline
  private put(place: i32, vertex: i32, gain: i32): void {
    this.vertices[place] = vertex;
    this.gains[place] = gain;
    this.places[vertex] = place + 1;
  }
}
