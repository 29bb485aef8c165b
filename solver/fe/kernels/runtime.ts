import { decode } from '../../linalg/kernels/decode';
import type { Workspace } from '../../linalg/workspace';
import { BINARY } from './fe.generated';

export { RECORDS } from './fe.generated';

/** The functions of assembly/index.ts. Arrays and records are given by their addresses. */
export type FeKernels = Record<
  | 'findPattern'
  | 'emptyBlocks'
  | 'addElement'
  | 'addScalars'
  | 'markTouched'
  | 'eliminate'
  | 'solidStiffness'
  | 'addSolidStiffnesses'
  | 'addSolidMasses'
  | 'findJacobianRatios',
  (...args: number[]) => number
>;

let compiled: WebAssembly.Module | undefined;

export function feKernels(workspace: Workspace): FeKernels {
  return workspace.instance((compiled ??= new WebAssembly.Module(decode(BINARY))));
}
