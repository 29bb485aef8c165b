import { AnalysisError } from '../../base/errors';
import type { System } from '../../mechanism/system';

/** Why a step was not solved. */
export type Failure =
  | { cause: 'singular' | 'unheld' | 'diverged' | 'stalled'; coordinate: number }
  | { cause: 'locked'; owner: { id: string; name: string } };

export function singularMessage(label: string): string {
  return `${label} has neither stiffness nor inertia. Fix it, or give it a mass, an inertia or a spring.`;
}

/** `when` is such as "at time 0.2". */
export function failureError(system: System, failure: Failure, when: string): AnalysisError {
  if (failure.cause === 'locked') {
    const message = `The loop through ${failure.owner.name} cannot stay closed ${when}: the mechanism locks, or is driven past its reach. Check its lengths and prescribed motions.`;
    return new AnalysisError(message, { object: failure.owner.id });
  }
  const { label, object } = system.coordinates.info[failure.coordinate];
  const messages = {
    singular: `${singularMessage(label)} The run stopped ${when}.`,
    unheld: `There is no equilibrium ${when}: nothing resists the load on ${label}. Support it, or add a spring.`,
    stalled: `No equilibrium could be found ${when}. The largest correction was to ${label}. Check the size and units of the loads. If something buckles or snaps there, prescribe a displacement or run a dynamic analysis; if a part bends very far, make it full nonlinear with a finer mesh.`,
    diverged: `The solution did not converge ${when}. The largest correction was to ${label}. Shorten the step, or soften an abrupt force there.`,
  };
  return new AnalysisError(messages[failure.cause], { object });
}
