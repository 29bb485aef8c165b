import { complexArray } from '../../linalg/complex-lu';
import { addAt } from '../../linalg/arrays';
import type { Recorder } from '../../mechanism/recording';
import type { FrequencySettings } from '../../model/analysis';
import { scaledMaximum } from '../stepping/convergence';
import { timesPowerOfFrequency, transferOf } from './harmonic';
import type { LinearModel } from './linear-model';
import type { RunObserver } from '../observer';

/** The amplitude and phase of every result over a range of frequencies. Functions read the frequency as their time. */
export function sweepFrequencies(
  model: LinearModel,
  recorder: Recorder,
  settings: FrequencySettings,
  observer: RunObserver,
): void {
  const { excitations, signals, pattern, coordinates } = model.system;
  const { from, to, points, spacing } = settings;
  const transfer = transferOf(model, settings);
  const respond = model.responder(recorder);
  for (let point = 0; point < points; point++) {
    const fraction = point / (points - 1);
    const frequency = spacing === 'linear' ? from + (to - from) * fraction : from * (to / from) ** fraction;
    const ω = 2 * Math.PI * frequency;
    const inputs = excitations.map(({ signal }) => signals.sample(signal, frequency));
    const motion = complexArray(pattern.size);
    transfer(ω).forEach(({ re, im }, k) => {
      addAt(motion.re, re, 0, inputs[k]);
      addAt(motion.im, im, 0, inputs[k]);
    });
    const [velocity, acceleration] = [1, 2].map((power) => timesPowerOfFrequency(motion, ω, power));
    const reach = Math.max(...[motion.re, motion.im].map((part) => scaledMaximum(part, coordinates.weights)));
    const re = respond({
      displacement: motion.re,
      velocity: velocity.re,
      acceleration: acceleration.re,
      inputs,
      reach,
    });
    const im = respond({ displacement: motion.im, velocity: velocity.im, acceleration: acceleration.im, reach });
    const amplitudes = re.map((value, at) => Math.hypot(value, im[at]));
    amplitudes[0] = frequency;
    observer.row(
      amplitudes,
      re.map((value, at) => Math.atan2(im[at], value)),
    );
    observer.progress?.('Frequency response', fraction);
  }
}
