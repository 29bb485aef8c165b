import { jet, setJet, type Jet } from '../model/expression-operators';
import type { FunctionOf } from '../model/functions';
import type { Curve } from './piecewise';

export function sines({ offset, terms, start = -Infinity, end = Infinity }: Omit<FunctionOf<'sines'>, 'kind'>): Curve {
  const value = (x: number): number => {
    const held = Math.min(Math.max(x, start), end);
    let sum = offset;
    for (const { amplitude, frequency, phase } of terms)
      sum += amplitude * Math.sin(2 * Math.PI * frequency * held + phase);
    return sum;
  };
  const expand = (x: number, side: number, out: Jet): void => {
    setJet(out, value(x), 0, 0);
    if (side > 0 ? x < start || x >= end : x <= start || x > end) return;
    for (const { amplitude, frequency, phase } of terms) {
      const rate = 2 * Math.PI * frequency;
      out.first += amplitude * rate * Math.cos(rate * x + phase);
      out.second -= amplitude * rate * rate * Math.sin(rate * x + phase);
    }
  };
  return { value, expand, nextBreak: (after) => (after < start ? start : after < end ? end : Infinity) };
}

export function squareWave({ offset, amplitude, start, period }: FunctionOf<'squareWave'>): Curve {
  const halves = (x: number): number => (2 * (x - start)) / period;
  const level = (half: number): number => offset + (half % 2 === 0 ? amplitude : -amplitude);
  return {
    value: (x) => level(Math.floor(halves(x))),
    expand: (x, side, out) => setJet(out, level(side > 0 ? Math.floor(halves(x)) : Math.ceil(halves(x)) - 1), 0, 0),
    nextBreak(after) {
      const half = Math.floor(halves(after)) + 1;
      const edge = start + (half * period) / 2;
      return edge > after ? edge : start + ((half + 1) * period) / 2;
    },
  };
}

export function smoothTrajectory({
  start,
  duration,
  maxAcceleration,
  maxSpeed,
}: FunctionOf<'smoothTrajectory'>): Curve {
  const rise = (2 * maxSpeed) / maxAcceleration;
  const rate = (2 * Math.PI) / rise;
  const breaks = [0, rise, duration - rise, duration].map((time) => start + time);
  const scratch = jet();
  const accelerate = (time: number, out: Jet): void => {
    const mean = maxAcceleration / 2;
    const wave = 1 - Math.cos(rate * time);
    setJet(out, mean * (time ** 2 / 2 - wave / rate ** 2), mean * (time - Math.sin(rate * time) / rate), mean * wave);
  };
  const expand = (x: number, _: number, out: Jet): void => {
    const time = Math.min(Math.max(x - start, 0), duration);
    if (time <= rise) accelerate(time, out);
    else if (time <= duration - rise) setJet(out, maxSpeed * (time - rise / 2), maxSpeed, 0);
    else {
      accelerate(duration - time, out);
      setJet(out, maxSpeed * (duration - rise) - out.value, out.first, -out.second);
    }
  };
  const value = (x: number): number => {
    expand(x, 1, scratch);
    return scratch.value;
  };
  return { value, expand, nextBreak: (after) => breaks.find((time) => time > after) ?? Infinity };
}
