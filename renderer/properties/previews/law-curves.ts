import { Drive, type Step } from '../../../solver/mechanism/core/element';
import { StateStore } from '../../../solver/mechanism/core/state-store';
import { damperCharacteristic, type Laws } from '../../../solver/mechanism/forces/characteristic';
import { Variable } from '../../../solver/mechanism/forces/connector';
import { stribeckGain } from '../../../solver/mechanism/forces/friction';
import { elasticSetup, Spring } from '../../../solver/mechanism/forces/spring';
import { EndStops } from '../../../solver/mechanism/forces/stops';
import type { FunctionDefinition } from '../../../solver/model/functions';
import type { DamperLaw, Friction, SpringLaw, Stops } from '../../../solver/model/laws';

export type Law = (x: number) => number;
export type Range = [from: number, to: number];

const SAMPLES = 400;
const AT_REST = { kind: 'static' } as Step;

/** With `corners`, those points are included so that they are drawn sharp. */
export function sampled(law: Law, [from, to]: Range, corners: readonly number[] = []): { x: number[]; y: number[] } {
  const even = Array.from({ length: SAMPLES + 1 }, (_, index) => from + ((to - from) * index) / SAMPLES);
  const x = [...even, ...corners.filter((corner) => corner > from && corner < to)].sort((a, b) => a - b);
  return { x, y: x.map((each) => law(each)) };
}

/** Where a function has its shape: over its points, or else over `usual`. */
export function rangeOf(definition: FunctionDefinition | undefined, usual: Range): Range {
  if (!definition || !('points' in definition)) return usual;
  const [from, to] = [definition.points[0][0], definition.points[definition.points.length - 1][0]];
  const margin = definition.extrapolation === 'none' ? 0 : 0.1 * (to - from);
  return to > from ? [from - margin, to + margin] : usual;
}

/** A signal that varies is drawn as if it were `otherwise`. */
const constant = (signal: unknown, otherwise: number): number => (typeof signal === 'number' ? signal : otherwise);

/** On first loading, from the stress-free length. */
export function springCurve(law: SpringLaw, laws: Laws): Law {
  const store = new StateStore();
  const variable = new Variable(store, 1);
  const setup = {
    ...elasticSetup(law, laws, (signal, fallback) => ({ value: constant(signal, fallback) })),
    variable,
    freeLength: 0,
    freeLengthChange: new Drive({ value: 0 }, false),
    siblings: [],
    ledger: new Float64Array(),
    owner: { id: '', name: '' },
  };
  const spring = new Spring(setup, store);
  return (deflection) => {
    variable.position = deflection;
    spring.evaluate(AT_REST, true);
    return spring.isPastLimit() ? 0 : spring.force.value;
  };
}

/** Far enough to show its play, its yield and its failure. */
export function springReach({ stiffness, backlash = 0, failure = {}, yield: limits = {} }: SpringLaw): number {
  const forces = [limits.minForce, limits.maxForce, failure.minForce, failure.maxForce].map((force) =>
    constant(force, 0),
  );
  const deflections = [
    failure.minDeflection ?? 0,
    failure.maxDeflection ?? 0,
    ...forces.map((force) => (stiffness ? force / stiffness : 0)),
  ];
  return 1.5 * (backlash + Math.max(...deflections.map(Math.abs)));
}

export function damperCurve(damper: DamperLaw, laws: Laws): Law {
  const characteristic = damperCharacteristic(damper, laws);
  return (speed) => constant(damper.scale, 1) * characteristic.force(speed);
}

export function stopsCurve(settings: Stops): Law {
  const store = new StateStore();
  const variable = new Variable(store, 1);
  const stops = new EndStops(variable, settings, new Float64Array(), store);
  return (position) => {
    variable.position = position;
    stops.apply(AT_REST, true);
    return stops.force;
  };
}

/** The share of the normal load, as sliding speeds up. */
export function frictionCurve(friction: Friction): Law {
  return (speed) => Math.sign(speed) * friction.coefficient * (1 + stribeckGain(friction, speed));
}
