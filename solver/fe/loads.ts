import { InputError } from '../base/errors';
import type { Vector3 } from '../base/geometry';
import { scale } from '../base/vector';
import type { Assembly } from './assembly';
import { multiply } from './dense';
import { elementDofs, pointMassMatrix } from './elements';
import { facePoints, findFace } from './faces';
import { cornerCount, INTERPOLATIONS } from './interpolation';
import { nodalMoments } from './mass-model';
import type { LoadCase, Mesh } from './mesh';
import { describeDof, problemAt } from './names';
import { extentOf, unit } from './vectors';

function addPressure(loads: Float64Array, mesh: Mesh, id: number, pressure: LoadCase['pressures'][number]): void {
  const { corners, values, direction } = pressure;
  const element = mesh.elements[pressure.element];
  const face = findFace(element, corners);
  if (!face) {
    const ids = corners.map((node) => mesh.nodeIds[node]).join(', ');
    throw new InputError([
      problemAt(
        mesh,
        element,
        `Load case ${id} has a pressure on nodes ${ids}, which are not a face of element ${element.id}. Correct the load.`,
      ),
    ]);
  }
  const ownCorners = face.nodes.slice(0, cornerCount(face.shape));
  const atCorners = ownCorners.map((node) => values[corners.indexOf(node)]);
  const sameSense = ownCorners.some(
    (node, k) => node === corners[0] && ownCorners[(k + 1) % ownCorners.length] === corners[1],
  );
  const linear = INTERPOLATIONS[INTERPOLATIONS[face.shape].corners];
  for (const { point, area, normal } of facePoints(face, mesh.coordinates)) {
    const force = area * linear.values(point.at).reduce((sum, value, k) => sum + value * atCorners[k], 0);
    const along = direction ? unit(direction) : scale(normal, sameSense ? 1 : -1);
    face.nodes.forEach((node, a) =>
      along.forEach((value, k) => (loads[6 * node + k] += force * point.values[a] * value)),
    );
  }
}

function addWeight(loads: Float64Array, { mesh, massModel }: Assembly, gravity: Vector3): void {
  const moments = nodalMoments(massModel, mesh.coordinates, [0, 0, 0]);
  for (let node = 0; node < mesh.nodeIds.length; node++) {
    for (let k = 0; k < 3; k++) loads[6 * node + k] += moments[4 * node] * gravity[k];
  }
  for (const { element, points } of massModel.carriers) {
    const dofs = elementDofs(element);
    const acceleration = dofs.map((dof) => (dof % 6 < 3 ? gravity[dof % 6] : 0));
    multiply(pointMassMatrix(element, points), acceleration, dofs.length).forEach(
      (force, k) => (loads[dofs[k]] += force),
    );
  }
}

/** The consistent forces and moments of a load case, on the six DOFs of every node. */
export function nodalLoads(assembly: Assembly, { id, nodal, pressures, gravity }: LoadCase): Float64Array {
  const loads = new Float64Array(assembly.dofEquations.length);
  for (const { node, force, moment } of nodal)
    [...force, ...moment].forEach((value, k) => (loads[6 * node + k] += value));
  for (const pressure of pressures) addPressure(loads, assembly.mesh, id, pressure);
  if (gravity) addWeight(loads, assembly, gravity);
  return loads;
}

/** A load case on the equations. Refuses a load that nothing would carry. */
export function loadVector(assembly: Assembly, loadCase: LoadCase): Float64Array {
  const { mesh, dependents, dofEquations, equationDofs } = assembly;
  const loads = nodalLoads(assembly, loadCase);
  for (const [dof, { dofs, coefficients }] of dependents) {
    dofs.forEach((other, k) => (loads[other] += coefficients[k] * loads[dof]));
    loads[dof] = 0;
  }
  const length = extentOf(mesh.coordinates) || 1;
  const sizes = loads.map((load, dof) => Math.abs(dof % 6 < 3 ? load : load / length));
  const roundOff = 1e-10 * sizes.reduce((largest, size) => Math.max(largest, size), 0);
  const lost = sizes.findIndex((size, dof) => size > roundOff && dofEquations[dof] < 0);
  if (lost >= 0) {
    const message = `Load case ${loadCase.id} acts on ${describeDof(mesh, lost)}, which no element resists. Apply the load through a spider, or at another node.`;
    throw new InputError(message, { file: mesh.source });
  }
  return Float64Array.from(equationDofs, (dof) => loads[dof]);
}
