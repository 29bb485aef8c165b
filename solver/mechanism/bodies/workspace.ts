/** Scratch arrays, shared by all bodies with as many coordinates. */
export class Workspace {
  readonly first: Float64Array;
  readonly second: Float64Array;
  /** Three vectors each. */
  readonly skewProducts: Float64Array;
  readonly carried: Float64Array;
  readonly frameRows: Float64Array;
  readonly left: Float64Array;
  readonly right: Float64Array;

  /** The three vectors of `carried`. */
  readonly carriedColumns: Float64Array[];

  private constructor(size: number) {
    const vectors = (count: number): Float64Array => new Float64Array(count * size);
    this.first = vectors(1);
    this.second = vectors(1);
    this.skewProducts = vectors(3);
    this.carried = vectors(3);
    this.frameRows = vectors(3);
    this.left = vectors(3);
    this.right = vectors(3);

    this.carriedColumns = [0, 1, 2].map((k) => this.carried.subarray(k * size, (k + 1) * size));
  }

  private static readonly bySize = new Map<number, Workspace>();

  static of(size: number): Workspace {
    const workspace = Workspace.bySize.get(size) ?? new Workspace(size);
    Workspace.bySize.set(size, workspace);
    return workspace;
  }
}
