import type { Problem } from '../base/errors';
import type { Analysis } from '../model/analysis';
import type { Quantity } from '../model/fields';
import type { Project } from '../model/project';
import { Columns, SYSTEM, type ResultLayout } from '../model/result-layout';
import { formatNumber, unitLabel } from '../model/units';

export const ENERGY_TERMS = {
  kineticEnergy: 'Kinetic',
  potentialEnergy: 'Potential',
  strainEnergy: 'Strain',
  energyLoss: 'Lost',
  inputEnergy: 'Input',
};

/** The curves of a balance plot. The check-sum is the first four less the input, and should stay where it starts. */
export const BALANCE_CURVES: { name: string; y: Quantity; fromZero?: boolean }[] = [
  ...Object.entries(ENERGY_TERMS).map(([quantity, name]) => ({ name, y: { quantity } })),
  { name: 'Check-sum drift', y: { quantity: 'energyCheckSum' }, fromZero: true },
];

/** Of the largest energy term. */
const TOLERATED_DRIFT = 0.05;
/** Of the mechanism's weight times its size: any less is round-off in a mechanism at rest. */
const NEGLIGIBLE = 1e-9;

function advice(
  { kind, integrator, timeStep, loadSteps, errorControl, initialEquilibrium }: Analysis,
  isGain: boolean,
): string {
  if (kind === 'static') return `Use more load steps than ${loadSteps}, and look for a snap-through.`;
  const shorter = errorControl
    ? `Tighten the tolerance of the error control from ${errorControl.tolerance}`
    : `Shorten the time step from ${timeStep} s${kind === 'dynamic' ? ', or turn on error control' : ''}`;
  if (kind !== 'dynamic') return `${shorter}, and look for a snap-through.`;
  if (isGain) {
    const damping = integrator.kind === 'newmark' ? ' Newmark can be unstable in large rotations: choose HHT-α.' : '';
    return `The solver is adding energy, so motions and stresses may be too large. ${shorter}.${damping}`;
  }
  const start = initialEquilibrium
    ? ''
    : ' If the loss comes at the start, start from equilibrium or ramp the loads up.';
  return `The integrator is damping vibration that the steps do not resolve, so stress peaks may be too low. ${shorter}.${start}`;
}

/** Follows the energy check-sum (Fedem Theory Guide, 9.2) through a run. */
export class EnergyWatch {
  private readonly columns: number[];
  private first?: number;
  private largest = 0;
  private drift = 0;
  private driftTime = 0;

  constructor(
    private readonly project: Project,
    blocks: ResultLayout['blocks'],
  ) {
    const columns = new Columns({ axis: 'time', blocks });
    this.columns = ['energyCheckSum', ...Object.keys(ENERGY_TERMS)].map((field) => columns.find(SYSTEM, field));
  }

  row(values: Float64Array): void {
    const { columns } = this;
    const drift = values[columns[0]] - (this.first ??= values[columns[0]]);
    if (Math.abs(drift) > Math.abs(this.drift)) {
      this.drift = drift;
      this.driftTime = values[0];
    }
    for (let k = 1; k < columns.length; k++) this.largest = Math.max(this.largest, Math.abs(values[columns[k]]));
  }

  /** `weightMoment` is the mechanism's weight times its size; `roundOff` the energy that its round-off can store. */
  warning(weightMoment: number, roundOff = 0): Problem | undefined {
    const { analysis, units } = this.project;
    const size = Math.abs(this.drift);
    if (!(size > TOLERATED_DRIFT * this.largest && size > NEGLIGIBLE * weightMoment + roundOff)) return undefined;
    const amount = `${formatNumber(size, 3)} ${unitLabel('energy', units)}`;
    const share = `${formatNumber((100 * size) / this.largest, 2)}% of the largest energy term`;
    const when = `${analysis.kind === 'static' ? 'load factor' : 'time'} ${formatNumber(this.driftTime, 4)}`;
    const fact = `The energy check-sum has ${this.drift > 0 ? 'risen' : 'fallen'} by ${amount}, ${share}, at ${when}.`;
    return { severity: 'warning', message: `${fact} ${advice(analysis, this.drift > 0)}` };
  }
}
