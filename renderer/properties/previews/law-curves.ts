import type { FunctionDefinition } from '../../../solver/model/functions';
import type { DamperLaw, Friction, SpringLaw, Stops } from '../../../solver/model/laws';

export type Law = (x: number) => number;
export type Range = [from: number, to: number];
/** The function with an id; zero where there is none. */
export type LawOf = (id: string | undefined) => Law;

const SAMPLES = 400;
const INTEGRAL_STEPS = 64;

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

function integral(law: Law, to: number): number {
  let sum = 0;
  for (let step = 0.5; step < INTEGRAL_STEPS; step++) sum += law((to * step) / INTEGRAL_STEPS);
  return (sum * to) / INTEGRAL_STEPS;
}

/** A signal that varies is drawn as if it were `otherwise`. */
const constant = (signal: unknown, otherwise: number): number => (typeof signal === 'number' ? signal : otherwise);

/** On first loading, from the stress-free length. */
export function springCurve(spring: SpringLaw, lawOf: LawOf): Law {
  const [tangent, force] = [lawOf(spring.stiffnessFunction), lawOf(spring.forceFunction)];
  const {
    minDeflection = -Infinity,
    maxDeflection = Infinity,
    minForce = -Infinity,
    maxForce = Infinity,
  } = spring.failure ?? {};
  return (travel) => {
    const x = Math.sign(travel) * Math.max(0, Math.abs(travel) - (spring.backlash ?? 0) / 2);
    const scale = constant((x < 0 ? spring.compressionScale : undefined) ?? spring.scale, 1);
    const elastic = scale * ((spring.stiffness ?? 0) * x + integral(tangent, x) + force(x));
    const capped = Math.min(
      constant(spring.yield?.maxForce, Infinity),
      Math.max(constant(spring.yield?.minForce, -Infinity), elastic),
    );
    return x < minDeflection || x > maxDeflection || capped < minForce || capped > maxForce ? 0 : capped;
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

export function damperCurve(damper: DamperLaw, lawOf: LawOf): Law {
  const [tangent, force] = [lawOf(damper.coefficientFunction), lawOf(damper.forceFunction)];
  return (speed) =>
    constant(damper.scale, 1) * ((damper.coefficient ?? 0) * speed + integral(tangent, speed) + force(speed));
}

export function stopsCurve({ lower = -Infinity, upper = Infinity, stiffness }: Stops): Law {
  return (x) => stiffness * (Math.max(0, x - upper) + Math.min(0, x - lower));
}

/** The share of the normal load, as sliding speeds up. Fedem Theory Guide, (6.41)-(6.51). */
export function frictionCurve({ coefficient, stribeck }: Friction): Law {
  const extra = (speed: number): number =>
    stribeck ? stribeck.magnitude * Math.exp(-((speed / stribeck.speed) ** 2)) : 0;
  return (speed) => Math.sign(speed) * coefficient * (1 + extra(speed));
}
