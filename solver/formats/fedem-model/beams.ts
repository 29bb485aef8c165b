import type { Section } from '../../model/bodies';
import type { Block } from './block';
import { unless, type Context } from './context';
import { elasticSettings } from './elastic';
import { globalFrame } from './frames';

type Properties = Omit<Extract<Section, { kind: 'general' }>, 'kind' | 'id'>;

/** Fedem names a bending stiffness after the direction of the deflection, and Limber after the axis of bending. */
function genericProperties(section: Block): Properties {
  const [bendingStiffnessZ, bendingStiffnessY] = section.tuple('GENERIC_EI', [0, 0]);
  const [shearY, shearZ] = section.tuple('GENERIC_GAS', [0, 0]);
  return {
    axialStiffness: section.number('GENERIC_EA', 0),
    bendingStiffnessY,
    bendingStiffnessZ,
    torsionStiffness: section.number('GENERIC_GIT', 0),
    shearStiffnessY: unless(0, shearY),
    shearStiffnessZ: unless(0, shearZ),
    massPerLength: section.number('GENERIC_MASS', 0),
    polarInertia: section.number('GENERIC_IP', 0),
  };
}

/** The saved area and moments count, since a user may have changed them from those of the diameters. */
function pipeProperties({ model }: Context, section: Block): Properties {
  const material = model.required(section, 'MATERIAL', 'MATERIAL_PROPERTY');
  const density = material.number('MASS_DENSITY', 7850);
  const youngsModulus = material.number('YOUNGS_MODULUS', 2.1e11);
  const shearModulus = material.number(
    'SHEAR_MODULUS',
    youngsModulus / (2 + 2 * material.number('POISSONS_RATIO', 0.29)),
  );
  const [outer, inner] = [section.number('TUBE_DO', 0.5), section.number('TUBE_DI', 0.4)];
  const polar = (Math.PI * (outer ** 4 - inner ** 4)) / 32;
  const area = section.number('AREA', 0) || (Math.PI * (outer ** 2 - inner ** 2)) / 4;
  const [alongY, alongZ] = ['AREA_MOMENT_IY', 'AREA_MOMENT_IZ'].map((field) => section.number(field, 0) || polar / 2);
  const [shearStiffnessY, shearStiffnessZ] = section
    .tuple<number[]>('SHEAR_REDUCTION', [2, 2])
    .map((reduction) => (reduction === 0 ? undefined : (shearModulus * area) / reduction));
  return {
    axialStiffness: youngsModulus * area,
    bendingStiffnessY: youngsModulus * alongZ,
    bendingStiffnessZ: youngsModulus * alongY,
    torsionStiffness: shearModulus * (section.number('AREA_MOMENT_IP', 0) || polar),
    shearStiffnessY,
    shearStiffnessZ,
    massPerLength: density * area,
    polarInertia: density * (alongY + alongZ),
    diameter: outer > 0 ? outer : undefined,
  };
}

/** Fedem's beam has shear deformation and polar inertia, but no rotary inertia in bending. */
function convertSection(context: Context, section: Block): string {
  if (section.kind !== 'BEAM_PROPERTY') section.fail('is not a beam section that Limber supports.');
  const generic = section.choice('TYPE', ['PIPE', 'GENERIC']) === 'GENERIC';
  const [shearCentreY, shearCentreZ] = section.tuple('SHEAR_CENTRE', [0, 0]).map((offset) => unless(0, offset));
  return context.add('sections', section, {
    kind: 'general',
    ...context.identity(section),
    ...(generic ? genericProperties(section) : pipeProperties(context, section)),
    shearCentreY,
    shearCentreZ,
  });
}

export function convertBeam(context: Context, beam: Block): void {
  const { model } = context;
  const [start, end] = model.pair(beam, 'TRIADS');
  const section = model.required(beam, 'PROPERTY', 'BEAM_PROPERTY', 'TURBINE_BLADE_PROPERTY');
  context.add('beams', beam, {
    ...context.identity(beam),
    start: start.id,
    end: end.id,
    section: context.once(section, () => convertSection(context, section)),
    zDirection: globalFrame(model, beam).axes[2],
    ...elasticSettings(model, beam),
  });
}
