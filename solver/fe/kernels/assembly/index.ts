export { addElement, addScalars, emptyBlocks, findPattern, markTouched } from './blocks';
export { eliminate } from './elimination';
export { addSolidMasses, addSolidStiffnesses, findJacobianRatios, solidStiffness } from './solids';
