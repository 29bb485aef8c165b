import { capitalised } from '../base/words';
import type { FixedDimension } from './dimensions';
import type { Quantity } from './fields';
import { displayName, type Project } from './project';
import { describeQuantity } from './quantities-list';
import { locate } from './references';

/** Such as "Wheel: Position z". */
export function quantityName(project: Project, quantity: Quantity): string {
  const label = describeQuantity(project, quantity)?.label ?? quantity.quantity;
  const owner = quantity.object ? locate(project, quantity.object) : undefined;
  if (!owner) return label;
  return quantity.quantity === 'value' ? displayName(owner.object) : `${displayName(owner.object)}: ${label}`;
}

/** A sensor has the dimension of what it measures. */
export function dimensionOf(project: Project, quantity: Quantity): FixedDimension {
  const sensor = project.sensors.find(({ id }) => id === quantity.object);
  return describeQuantity(project, sensor?.measures ?? quantity)?.dimension ?? 'none';
}

export function dimensionName(dimension: FixedDimension): string {
  return dimension === 'none'
    ? 'Value'
    : capitalised(dimension.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`));
}

export function withUnit(label: string, unit: string): string {
  return unit ? `${label} (${unit})` : label;
}
