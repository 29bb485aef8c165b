import { builtinMesh } from '../../solver/fe/builtin';
import { reducePart } from '../../solver/reduction/reduce';

/** A solid bar along x, reduced to the centres of its ends (or the first `points` of them) and some modes. */
export function reducedBar({ length, width, height, youngsModulus = 2e11, density = 7800, modes = 4, points = 2 }) {
  const material = { youngsModulus, poissonsRatio: 0.3, shearModulus: youngsModulus / 2.6, density };
  const shape = { kind: 'bar', material: 'steel', length, width, height, divisions: 4 };
  const mesh = builtinMesh(shape, material);
  const interfaceNodes = mesh.interfaceDofs.slice(0, points).map(({ node }) => node);
  const { superelement } = reducePart(
    mesh,
    { method: 'craig-bampton', massMatrix: 'consistent', modes, interfaceNodes },
    {},
  );
  const part = {
    id: 'bar',
    kind: 'fe',
    mesh: shape,
    attachments: ['a', 'b'].slice(0, points).map((triad) => ({ triad })),
  };
  return { part, superelements: { bar: superelement }, mass: density * length * width * height };
}
