import { InputError } from '../base/errors';
import type { BeamSection } from './mesh';
import { drawSection, type DrawnSection, type SectionPoint, type SectionShape } from './section-shapes';

/** A section in its principal axes, and where those lie in the axes it was given in. */
export interface PlacedSection {
  section: BeamSection;
  /** From the given y axis to the principal one, about x, within ±π/4. */
  principalAngle: number;
  centroid: SectionPoint;
  /** Measured, like the centroid, from the origin of the given axes. */
  shearCentre: SectionPoint;
}

/** Where a shape's width and height point in the beam's y and z. Each is ± one of the two axes. */
export interface SectionPose {
  width: SectionPoint;
  height: SectionPoint;
}

/** The properties of a standard shape in its principal axes: width along y and height along z, if it is symmetric. */
export function sectionProperties(shape: SectionShape): BeamSection {
  const placed = placeSection(shape);
  if (!placed)
    throw new InputError(`The ${shape.shape} section's sizes must be positive, and its walls must fit in it.`);
  return placed.section;
}

/** Undefined where the sizes make no such shape. */
export function placeSection(shape: SectionShape, pose?: SectionPose): PlacedSection | undefined {
  const drawn = drawSection(shape);
  return drawn && principalSection(pose ? posed(drawn, pose) : drawn);
}

function posed(drawn: DrawnSection, { width, height }: SectionPose): DrawnSection {
  const place = ([y, z]: SectionPoint): SectionPoint => [y * width[0] + z * height[0], y * width[1] + z * height[1]];
  const swapped = width[0] === 0;
  return {
    ...drawn,
    yy: swapped ? drawn.zz : drawn.yy,
    zz: swapped ? drawn.yy : drawn.zz,
    yz: drawn.yz * (width[0] * height[1] + width[1] * height[0]),
    shearAreas: swapped ? [drawn.shearAreas[1], drawn.shearAreas[0]] : drawn.shearAreas,
    centroid: place(drawn.centroid),
    shearCentre: place(drawn.shearCentre),
    stressPoints: drawn.stressPoints.map(place),
  };
}

/** Turns a section to the axes in which ∫yz dA vanishes. */
export function principalSection(drawn: DrawnSection): PlacedSection {
  const { yy, zz, yz, centroid, shearCentre, shearAreas } = drawn;
  const principalAngle = Math.abs(yz) <= 1e-12 * (yy + zz) ? 0 : Math.atan((2 * yz) / (yy - zz)) / 2;
  const [c, s] = [Math.cos(principalAngle), Math.sin(principalAngle)];
  const local = (point: SectionPoint): SectionPoint => {
    const [y, z] = [point[0] - centroid[0], point[1] - centroid[1]];
    return [c * y + s * z, c * z - s * y];
  };
  // Shear flexibilities add; an area of 0 stands for none.
  const [alongY, alongZ] = shearAreas.map((area) => (area > 0 ? 1 / area : 0));
  const shearArea = (flexibility: number): number => (flexibility > 0 ? 1 / flexibility : 0);
  const section: BeamSection = {
    area: drawn.area,
    inertiaY: zz * c * c + yy * s * s - 2 * yz * s * c,
    inertiaZ: yy * c * c + zz * s * s + 2 * yz * s * c,
    torsionConstant: drawn.torsionConstant,
    shearAreaY: shearArea(alongY * c * c + alongZ * s * s),
    shearAreaZ: shearArea(alongZ * c * c + alongY * s * s),
    shearCentre: local(shearCentre),
  };
  if (drawn.stressPoints.length > 0) section.stressPoints = drawn.stressPoints.map(local);
  return { section, principalAngle, centroid, shearCentre };
}
