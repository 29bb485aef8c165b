import { Arena, MOST_PAGES } from '../../linalg/kernels/arena';
import { decode } from '../../linalg/kernels/decode';
import type { Frame } from '../core/frame';
import { BINARY, RECORDS } from './mechanism.generated';

export { RECORDS };

/** What assembly/index.ts exports. Records, lists and arrays are passed by address. */
export interface Kernels {
  firstFreeAddress(): number;

  applyIncrements(coordinates: number): void;
  toIncrementChange(coordinates: number, correction: number): void;
  commitSpins(coordinates: number): void;
  placeRoots(roots: number, coordinates: number): void;
  transmitRoots(roots: number, coordinates: number): void;
  rememberOrientations(roots: number): void;
  turnWithRoots(roots: number, vector: number, sign: number): void;
  clearLoads(frames: number, coordinates: number): void;
  clearEach(arrays: number, entry: number): void;
  sumEach(arrays: number, entry: number): number;
  gather(row: number, sources: number): void;
  clearAll(out: number, count: number): void;
  copyAll(out: number, from: number, count: number): void;
  addRowProducts(out: number, matrix: number, x: number, rows: number, inner: number, factor: number): void;
  addProduct(
    out: number,
    a: number,
    b: number,
    rows: number,
    inner: number,
    columns: number,
    isTransposed: number,
    factor: number,
  ): void;

  moveBodies(bodies: number): void;
  updateDampingRate(body: number, bodies: number): void;
  addBodyResiduals(bodies: number, isRepeat: number): void;
  addBodyTangents(
    bodies: number,
    values: number,
    stiffness: number,
    geometric: number,
    isLagged: number,
    damping: number,
    gyroscopic: number,
    mass: number,
  ): void;
  commitBodies(bodies: number, duration: number): void;
  balanceBodies(bodies: number): void;
}

const FIRST_PAGES = 16;

let compiled: WebAssembly.Module | undefined;

/** The memory of one mechanism, and the kernels that work on it. */
export class Runtime extends Arena {
  readonly kernels: Kernels;
  private readonly frames = new Map<Frame, number>();

  constructor() {
    const memory = new WebAssembly.Memory({ initial: FIRST_PAGES, maximum: MOST_PAGES, shared: true });
    compiled ??= new WebAssembly.Module(decode(BINARY));
    const kernels = new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernels;
    super(memory, kernels.firstFreeAddress());
    this.kernels = kernels;
  }

  /** Both arrays must lie in this memory. */
  copy(out: Float64Array, from: Float64Array): void {
    this.kernels.copyAll(out.byteOffset, from.byteOffset, from.length);
  }

  /** The address of a frame's record. */
  frame(frame: Frame): number {
    let address = this.frames.get(frame);
    if (address === undefined) {
      const { position, quaternion, rotation, velocity, acceleration, force: load, elasticLoad } = frame;
      address = this.record(RECORDS.Frame, {
        position,
        quaternion,
        rotation,
        velocity,
        acceleration,
        load,
        elasticLoad,
      });
      this.frames.set(frame, address);
    }
    return address;
  }
}
