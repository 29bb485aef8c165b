import type { Vector3 } from '../../base/geometry';
import { beamMatrices, type BeamProperties } from '../../fe/beam';
import { sectionProperties } from '../../fe/sections';
import type { SectionShape } from '../../fe/section-shapes';
import type { ProjectMaterial, Section } from '../../model/bodies';
import { areParallel, orientationMatrix } from '../../model/pose';
import type { Superelement } from '../../reduction/superelement';
import { cross } from '../../base/vector';

function shapeOf(section: Exclude<Section, { kind: 'general' }>): SectionShape {
  switch (section.kind) {
    case 'rod':
      return { shape: 'rod', diameter: section.diameter };
    case 'tube':
      return { shape: 'tube', diameter: section.diameter, wall: section.wall };
    case 'rectangle':
      return { shape: 'bar', width: section.width, height: section.height };
    case 'box':
      return { shape: 'box', width: section.width, height: section.height, web: section.wall, flange: section.wall };
  }
}

export function beamProperties(section: Section, materialOf: (id: string) => ProjectMaterial): BeamProperties {
  if (section.kind === 'general') {
    const { shearCentreY = 0, shearCentreZ = 0 } = section;
    const none = { shearStiffnessY: 0, shearStiffnessZ: 0, rotaryInertiaY: 0, rotaryInertiaZ: 0 };
    return { ...none, ...section, shearCentre: [shearCentreY, shearCentreZ] };
  }
  const { youngsModulus, poissonsRatio, density, ...material } = materialOf(section.material);
  const shearModulus = material.shearModulus ?? youngsModulus / (2 + 2 * poissonsRatio);
  const { area, inertiaY, inertiaZ, torsionConstant, shearAreaY, shearAreaZ, shearCentre } = sectionProperties(
    shapeOf(section),
  );
  return {
    axialStiffness: youngsModulus * area,
    bendingStiffnessY: youngsModulus * inertiaY,
    bendingStiffnessZ: youngsModulus * inertiaZ,
    torsionStiffness: shearModulus * torsionConstant,
    shearStiffnessY: shearModulus * shearAreaY,
    shearStiffnessZ: shearModulus * shearAreaZ,
    massPerLength: density * area,
    rotaryInertiaY: density * inertiaY,
    rotaryInertiaZ: density * inertiaZ,
    polarInertia: density * (inertiaY + inertiaZ),
    shearCentre,
  };
}

export function beamSuperelement(properties: BeamProperties, length: number): Superelement {
  return {
    ...beamMatrices(properties, length),
    points: Float64Array.of(0, 0, 0, length, 0, 0),
    hasRotation: [true, true],
    modeCount: 0,
    size: 12,
    loadCases: new Map(),
  };
}

/** The axes of a beam, as the columns of a matrix: x along it, and z as near to `zDirection` as it can be. */
export function beamAxes(along: Vector3, zDirection?: Vector3): Float64Array {
  const guide = zDirection ?? (areParallel(along, [0, 0, 1]) ? [0, 1, 0] : [0, 0, 1]);
  return orientationMatrix({ z: cross(along, cross(guide, along)), x: along });
}
