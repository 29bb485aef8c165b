// What strains an element of a full nonlinear part, as a small motion of its nodes that the linear element's stress
// operator can take. Stress found so has the axes of the mesh, turned with the material.

import { identityQuaternion, turn } from '../../linalg/rotation';
import { identityMatrix, solveGram } from '../../linalg/small-matrix';
import { vec3 } from '../../linalg/vector3';
import { isSolid } from '../interpolation';
import { continuumOf, type ContinuumElement } from './continuum-points';
import { frameShape } from './element-frame';
import { FollowingFrame } from './following-frame';
import { TotalLagrangian } from './total-lagrangian';

/** Springs of this share of an element's stiffness hold it against the motions that strain nothing. */
const HELD_SOLID = 1e-12;
/** A curved membrane has motions that strain nearly nothing, too. */
const HELD_MEMBRANE = 1e-7;

/** Some nodes of a mesh that strain together, as plain data. */
export interface NodeGroup {
  nodes: number[];
  /** x, y, z of each, as meshed. */
  places: number[];
  dofsPerNode: 3 | 6;
  turns: readonly boolean[];
  /** Their total Lagrangian element, with its nodes numbered as here. Absent: they strain in a frame that follows them. */
  continuum?: ContinuumElement;
}

type Straining = (displacements: ArrayLike<number>) => Float64Array;

const UNTURNED = identityQuaternion();
const strainings = new WeakMap<NodeGroup, Straining>();

export function groupSize({ nodes, dofsPerNode }: NodeGroup): number {
  return dofsPerNode * nodes.length;
}

function inFollowingFrame({ nodes, places, dofsPerNode, turns }: NodeGroup): Straining {
  const poses = nodes.map(() => ({ position: vec3(), quaternion: identityQuaternion() }));
  const frame = new FollowingFrame(frameShape(Float64Array.from(places), [...nodes.keys()], dofsPerNode, turns), poses);
  const rotation = vec3();
  return (displacements) => {
    poses.forEach(({ position, quaternion }, a) => {
      for (let k = 0; k < 3; k++) {
        position[k] = places[3 * a + k] + displacements[6 * nodes[a] + k];
        rotation[k] = displacements[6 * nodes[a] + 3 + k];
      }
      turn(quaternion, UNTURNED, rotation);
    });
    frame.update();
    return frame.displacements;
  };
}

/**
 * The motion whose linear strain is nearest, in energy, to the Green-Lagrange strain. A following frame would not do:
 * a slender solid bends so far within one element that the square of the slope is much of its strain.
 */
function fittedToStrain({ nodes, places }: NodeGroup, element: ContinuumElement): Straining {
  const continuum = continuumOf(element, Float64Array.from(places));
  const [law, atRest] = [0, 1].map(() => new TotalLagrangian(continuum, nodes.length));
  const size = 3 * nodes.length;
  const stiffness = new Float64Array(size * size);
  atRest.tangent(stiffness, 1, 0);
  const spring = (isSolid(element) ? HELD_SOLID : HELD_MEMBRANE) * stiffness.reduce((a, b) => Math.max(a, b));
  for (let i = 0; i < size; i++) stiffness[i * (size + 1)] += spring;
  const flexibility = solveGram(stiffness, identityMatrix(size), size);
  const [motion, forces, strains] = [size, size, law.strainCount].map((count) => new Float64Array(count));
  return (displacements) => {
    for (let i = 0; i < size; i++) motion[i] = displacements[6 * nodes[(i / 3) | 0] + (i % 3)];
    law.measure(motion, strains);
    atRest.resist(strains, forces);
    for (let i = 0, at = 0; i < size; i++) {
      let sum = 0;
      for (let j = 0; j < size; j++) sum += flexibility[at++] * forces[j];
      motion[i] = sum;
    }
    return motion;
  };
}

/** `displacements` has six values for each node of the mesh. The next call for the group overwrites the result. */
export function strainingMotion(group: NodeGroup, displacements: ArrayLike<number>): Float64Array {
  let straining = strainings.get(group);
  if (!straining) {
    straining = group.continuum ? fittedToStrain(group, group.continuum) : inFollowingFrame(group);
    strainings.set(group, straining);
  }
  return straining(displacements);
}
