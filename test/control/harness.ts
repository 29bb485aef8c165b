import { createSignals } from '../../solver/control/signals';
import { projectSchema } from '../../solver/model/project';

export function projectOf(content) {
  return projectSchema.parse({ format: 'limber', version: 1, units: { length: 'm', mass: 'kg' }, ...content });
}

export function signalsOf(content, { tables = new Map(), measure = () => () => 0 } = {}) {
  return createSignals(projectOf(content), { tables, measure });
}

export function settle(signals, time) {
  signals.commit();
  if (!signals.jumped) return;
  signals.update(time);
  signals.commit();
}

/** Steps as the engine does, landing on events and crossings. Gives the value of `id` at each multiple of `step`. */
export function advance(signals, id, from, steps, step) {
  const output = signals.signal({ source: id });
  const values = [output.value];
  let time = from;
  let taken = 0;
  for (let k = 1; k <= steps; k++) {
    const goal = from + k * step;
    while (time < goal) {
      let next = Math.min(signals.nextEvent(time), signals.nextKink(time));
      if (next > goal - 1e-9) next = goal;
      signals.update(next);
      for (let located = signals.switchTime(); located !== undefined; located = signals.switchTime())
        signals.update((next = located));
      settle(signals, (time = next));
      taken++;
    }
    values.push(output.value);
  }
  return { values, taken };
}

export function respond(content, end, steps, id = 'y') {
  const signals = signalsOf(content);
  signals.signal({ source: id });
  signals.start(0);
  settle(signals, 0);
  return advance(signals, id, 0, steps, end / steps).values;
}

export function worstError(content, exact, end, steps, from = 0) {
  const errors = respond(content, end, steps).map((value, k) => Math.abs(value - exact((k * end) / steps)));
  return Math.max(...errors.slice(Math.ceil((from / end) * steps)));
}

/** One block, 'y', driven by one function, 'u'. */
export function driven(block, input) {
  return { functions: [{ id: 'u', ...input }], blocks: [{ id: 'y', inputs: ['u'], ...block }] };
}
