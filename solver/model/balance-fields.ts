/**
 * The vectors that a run stores for the free-body diagram of a part or a beam, each as `balance.NAME.x` and so on. They
 * are in global axes, with moments about `centre`, the centre of mass. Inertia and damping are signed as loads.
 */
export const BALANCE_VECTORS = ['centre', 'weight', 'inertiaForce', 'inertiaMoment'] as const;

/** Stored where a body has them. */
export type BalanceWrench = 'damping' | 'loadCases' | `triad${number}`;

/** The force and the moment. `triadN` is what the body's triad N applies to it, stored where bodies share that triad. */
export function wrenchFields(name: BalanceWrench): [force: string, moment: string] {
  return [`balance.${name}Force`, `balance.${name}Moment`];
}
