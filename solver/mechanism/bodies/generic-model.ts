import { invariantsOfPoints, massOfPoints, secondMomentOf } from '../../fe/inertia-point';
import { addSkew, subtract, vec3, type Vec3 } from '../../linalg/vector3';
import type { GenericPart, Inertia } from '../../model/bodies';
import type { Superelement } from '../../reduction/superelement';

export function inertiaMatrix({ xx, yy, zz, xy = 0, xz = 0, yz = 0 }: Inertia = { xx: 0, yy: 0, zz: 0 }): Float64Array {
  return Float64Array.of(xx, xy, xz, xy, yy, yz, xz, yz, zz);
}

/**
 * A rigid spider with a spring at the end of each leg, and all its mass at its centre, which is the last of `points`
 * (Fedem Theory Guide, A.16).
 */
export function sprungSuperelement(
  part: GenericPart,
  springs: NonNullable<GenericPart['flexibility']>,
  points: Vec3[],
): Superelement {
  const size = 6 * points.length;
  const centre = size - 6;
  const stiffness = new Float64Array(size * size);
  points.slice(0, -1).forEach((point, leg) => {
    const stretch = new Float64Array(6 * size);
    for (let k = 0; k < 6; k++) {
      stretch[k * size + 6 * leg + k] = 1;
      stretch[k * size + centre + k] = -1;
    }
    addSkew(stretch, centre + 3, size, subtract(vec3(), point, points[points.length - 1]), 1);
    for (let k = 0; k < 6; k++) {
      const row = stretch.subarray(k * size, (k + 1) * size);
      const spring = k < 3 ? springs.translation : springs.rotation;
      row.forEach(
        (left, i) => left !== 0 && row.forEach((right, j) => (stiffness[i * size + j] += spring * left * right)),
      );
    }
  });

  const motion = new Float64Array(6 * size);
  for (let k = 0; k < 6; k++) motion[k * size + centre + k] = 1;
  const material = [{ mass: part.mass, secondMoment: secondMomentOf(inertiaMatrix(part.inertia)), motion }];
  return {
    points: Float64Array.from(points.flatMap((point) => [...point])),
    hasRotation: points.map(() => true),
    modeCount: 0,
    size,
    stiffness,
    mass: massOfPoints(material, size),
    inertiaInvariants: invariantsOfPoints(material, size),
    loadCases: new Map(),
  };
}
