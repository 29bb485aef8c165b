import type { Material } from './mesh';

/** In SI units, at room temperature. */
export interface ListedMaterial extends Material {
  name: string;
  /** The standard or handbook in which to confirm the figures. */
  source: string;
}

const PASCALS_PER_MPSI = 6.894757e9;
const SI_DENSITY_PER_POUND_PER_CUBIC_INCH = 27679.9;

function listed(
  name: string,
  youngsModulus: number,
  poissonsRatio: number,
  density: number,
  source: string,
): ListedMaterial {
  return { name, youngsModulus, poissonsRatio, shearModulus: youngsModulus / (2 + 2 * poissonsRatio), density, source };
}

/** The handbook gives moduli in 10⁶ psi and densities in lb/in³, to three digits. */
function handbook(name: string, modulus: number, poissonsRatio: number, density: number): ListedMaterial {
  const rounded = (value: number): number => Number(value.toPrecision(3));
  const siDensity = rounded(density * SI_DENSITY_PER_POUND_PER_CUBIC_INCH);
  return listed(name, rounded(modulus * PASCALS_PER_MPSI), poissonsRatio, siDensity, 'MIL-HDBK-5J');
}

export const MATERIALS: readonly ListedMaterial[] = [
  listed('Structural steel', 210e9, 0.3, 7850, 'EN 1993-1-1; density from EN 1991-1-1'),
  listed('Austenitic stainless steel', 200e9, 0.3, 7900, 'EN 1993-1-4; density from EN 10088-1'),
  handbook('Low-alloy steel AISI 4130', 29, 0.32, 0.283),
  listed('Ductile cast iron EN-GJS-500-7', 169e9, 0.275, 7100, 'EN 1563'),
  listed('Grey cast iron EN-GJL-250', 110e9, 0.26, 7200, 'EN 1561; the middle of its range of moduli'),
  listed('Structural aluminium', 70e9, 0.3, 2700, 'EN 1999-1-1'),
  handbook('Aluminium 2024-T3', 10.5, 0.33, 0.1),
  handbook('Aluminium 6061-T6', 9.9, 0.33, 0.098),
  handbook('Aluminium 7075-T6', 10.3, 0.33, 0.101),
  handbook('Titanium Ti-6Al-4V', 16, 0.31, 0.16),
  handbook('Magnesium AZ31B', 6.5, 0.35, 0.0639),
  handbook('Nickel alloy 718', 29.4, 0.29, 0.297),
  listed('Soda-lime glass', 70e9, 0.2, 2500, 'EN 572-1'),
  listed('Reinforced concrete C30/37', 33e9, 0.2, 2500, 'EN 1992-1-1; density from EN 1991-1-1'),
];
