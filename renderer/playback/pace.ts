const STEPS = [1, 2, 5];

/** Speeds, in run time per second, at which playing takes between a third of a second and five minutes. */
export function speedChoices(duration: number): number[] {
  if (!(duration > 0)) return [1];
  const first = Math.floor(Math.log10(duration)) - 3;
  const speeds = [0, 1, 2, 3, 4].flatMap((decade) => STEPS.map((step) => Number(`${step}e${first + decade}`)));
  return speeds.filter((speed) => duration / speed >= 1 / 3 && duration / speed <= 300);
}

/** Real time where that can be followed; else what takes four to ten seconds. */
export function defaultSpeed(duration: number): number {
  if (!(duration > 0) || (duration >= 3 && duration <= 20)) return 1;
  return Math.max(...speedChoices(duration).filter((speed) => duration / speed >= 4));
}

/** A looping run shows its last instant once before it starts again. */
export function advanced(time: number, step: number, [start, end]: [number, number], loop: boolean): number {
  return loop && time >= end ? start : Math.min(end, time + step);
}
