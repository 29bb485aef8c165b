export { firstFreeAddress } from '../../../linalg/kernels/assembly/arrays';
export { balanceBodies } from './balance';
export { addBodyResiduals, commitBodies, moveBodies, updateDampingRate } from './body';
export {
  applyIncrements,
  clearAll,
  clearEach,
  clearLoads,
  commitSpins,
  copyAll,
  gather,
  placeRoots,
  rememberOrientations,
  sumEach,
  toIncrementChange,
  transmitRoots,
  turnWithRoots,
} from './coordinates';
export { addProduct, addRowProducts } from './products';
export { addBodyTangents } from './tangent';
