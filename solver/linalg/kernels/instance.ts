import { PLAIN_SIMD, RELAXED_SIMD, WIDE_PRODUCT } from './binaries.generated';
import { decode } from './decode';

export const KERNEL_NAMES = [
  'factorTask',
  'forwardTask',
  'backwardTask',
  'gramTask',
  'combineTask',
  'copyTask',
  'sparseTask',
] as const;

export type KernelName = (typeof KERNEL_NAMES)[number];
export type Kernels = Record<KernelName, (task: number, scratch: number, ...args: number[]) => void>;

/** The other functions of kernels/assembly/index.ts. Arrays and records are given by their addresses. */
export type Routines = Record<
  | 'solveEigenproblem'
  | 'blockGroups'
  | 'startOrdering'
  | 'bisect'
  | 'orderLeaf'
  | 'layOutPanels'
  | 'renumber'
  | 'fillRandomRows'
  | 'gatherRows'
  | 'zero',
  (...args: number[]) => number
>;

/** What a thread needs to run the kernels on a workspace. */
export interface KernelSetup {
  module: WebAssembly.Module;
  wideProduct?: WebAssembly.Module;
  memory: WebAssembly.Memory;
  /** Storage for the panels of a factor that the memory cannot hold. */
  banks: SharedArrayBuffer[];
}

let compiled: WebAssembly.Module | undefined;
let wideProduct: WebAssembly.Module | undefined;

/** The kernels with fused multiply-add where the runtime has relaxed SIMD, and without it elsewhere. */
function compileKernels(): WebAssembly.Module {
  const relaxed = decode(RELAXED_SIMD);
  return new WebAssembly.Module(WebAssembly.validate(relaxed) ? relaxed : decode(PLAIN_SIMD));
}

export function kernelModules(): Pick<KernelSetup, 'module' | 'wideProduct'> {
  return { module: (compiled ??= compileKernels()), wideProduct };
}

/** A matrix product that gives the same bits as the usual one, and is faster only on vectors of 256 bits. */
export function compileWideProduct(): WebAssembly.Module {
  return new WebAssembly.Module(decode(WIDE_PRODUCT));
}

/** For the workspaces that this thread makes from now on. */
export function useWideProduct(module: WebAssembly.Module | undefined): void {
  wideProduct = module;
}

/** Only the routines need `reserve`, to make the memory below an address usable. */
export function instantiateKernels(
  { module, wideProduct, memory, banks }: KernelSetup,
  reserve: (end: number) => void = () => {},
): Kernels & Routines {
  // WebAssembly hands over addresses above 2 GB as negative numbers.
  const inMemory = (address: number, bytes: number): Uint8Array => new Uint8Array(memory.buffer, address >>> 0, bytes);
  const inBank = (bank: number, offset: number, bytes: number): Uint8Array =>
    new Uint8Array(banks[bank - 1], offset, bytes);
  const wide = wideProduct && new WebAssembly.Instance(wideProduct, { env: { memory } }).exports;
  const host = {
    reserve,
    WIDE_VECTORS: wide ? 1 : 0,
    subtractWideProduct: wide?.subtractWideProduct ?? (() => {}),
    readPanel: (bank: number, offset: number, bytes: number, to: number) =>
      inMemory(to, bytes).set(inBank(bank, offset, bytes)),
    writePanel: (bank: number, offset: number, bytes: number, from: number) =>
      inBank(bank, offset, bytes).set(inMemory(from, bytes)),
  };
  return new WebAssembly.Instance(module, { env: { memory }, host }).exports as unknown as Kernels & Routines;
}
