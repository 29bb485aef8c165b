/** One number from a symmetric tensor in a plane. */
export type PlaneMeasure = (xx: number, yy: number, xy: number) => number;

/** The radius of Mohr's circle. */
function maxShear(xx: number, yy: number, xy: number): number {
  const half = (xx - yy) / 2;
  return Math.sqrt(half * half + xy * xy);
}

export function vonMises(xx: number, yy: number, xy: number): number {
  return Math.sqrt(xx * xx + yy * yy - xx * yy + 3 * xy * xy);
}

/** The principal value of largest size: Fedem Theory Guide, (9.1). */
export function signedAbsMax(xx: number, yy: number, xy: number): number {
  const centre = (xx + yy) / 2;
  // The sign by arithmetic, since a processor cannot predict a branch on it.
  return centre + (1 - 2 * Number(centre < 0)) * maxShear(xx, yy, xy);
}

/** From x to the direction of the largest principal value. */
export function principalAngle(xx: number, yy: number, xy: number): number {
  return Math.atan2(2 * xy, xx - yy) / 2;
}

/** The normal component in the direction at an angle from x. */
export function normalAlong(angle: number): PlaneMeasure {
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  return (xx, yy, xy) => c * c * xx + s * s * yy + 2 * c * s * xy;
}

export const PLANE_MEASURES: Record<string, { title: string; value: PlaneMeasure }> = {
  vonMises: { title: 'von Mises', value: vonMises },
  maxPrincipal: { title: 'largest principal', value: (xx, yy, xy) => (xx + yy) / 2 + maxShear(xx, yy, xy) },
  minPrincipal: { title: 'smallest principal', value: (xx, yy, xy) => (xx + yy) / 2 - maxShear(xx, yy, xy) },
  signedAbsMax: { title: 'signed absolute maximum', value: signedAbsMax },
  maxShear: { title: 'largest shear in the plane', value: maxShear },
};
