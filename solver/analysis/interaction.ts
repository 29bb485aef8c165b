import { AnalysisError, type Progress } from '../base/errors';
import { pairsOf } from '../fe/nonlinear/second-order';
import type { RunInputs } from '../mechanism/compile/compile';
import { slotOf } from '../mechanism/recording';
import { DEFAULT_DERIVATIVES } from '../model/nonlinear';
import type { Project } from '../model/project';
import { narrowDerivatives, type NonlinearPart } from '../reduction/nonlinear/narrow';
import { expectedInteractions } from '../reduction/nonlinear/selection';
import { feParts } from './inputs/part';
import { Simulation } from './stepping/simulation';
import { isFrequencyResponse } from './vibration/linear-model';

/** The linear run ends when a part has turned this far in its frame, as a root mean square: it then shows nothing true. */
const LARGEST_ROTATION = 0.5;
/** Products that the linear run leaves at rest rank by their softness, at up to this share of the largest. */
const UNSEEN = 1e-4;

interface Choice {
  id: string;
  part: NonlinearPart;
  most: number;
  weights: Float64Array;
}

function choicesOf(project: Project, { superelements }: RunInputs): Choice[] {
  return feParts(project).flatMap(({ id, nonlinear: settings }) => {
    const part = superelements.get(id);
    const most = settings?.derivatives ?? DEFAULT_DERIVATIVES;
    if (!part || 'mesh' in part || !part.nonlinear || part.nonlinear.derivativeCount <= most) return [];
    const { nonlinear } = part;
    return { id, most, part: { ...part, nonlinear }, weights: new Float64Array(pairsOf(nonlinear.shapeCount).length) };
  });
}

/** Without derivatives or tensors. It still gives the amplitudes of its soft shapes. */
function linearTwin({ part, weights }: Choice): NonlinearPart {
  const bare = narrowDerivatives(part, weights, 0);
  const { followerAmplitudes, coupling, quartic, shifts } = bare.nonlinear;
  for (const terms of [followerAmplitudes, coupling, quartic, shifts]) terms.fill(0);
  return bare;
}

/** Wu, 2018, (3.36): each weight becomes the integral of |ηi ηj| over the run, for as far as that goes. */
function addInteractions(project: Project, inputs: RunInputs, choices: Choice[], progress?: Progress): void {
  const twins = choices.map((choice) => [choice.id, linearTwin(choice)] as const);
  const simulation = new Simulation(project, {
    ...inputs,
    superelements: new Map([...inputs.superelements, ...twins]),
  });
  const { system, schedule } = simulation;
  const gauges = choices.map(({ id, part, weights }) => {
    const { array, index } = slotOf(system, id, `coordinate.${part.size}`);
    return {
      η: array.subarray(index, index + part.nonlinear.shapeCount),
      weights,
      pairs: pairsOf(part.nonlinear.shapeCount),
      outputs: system.outputsOf(id),
    };
  });
  const add = (duration: number): boolean =>
    gauges.every(({ η, weights, pairs, outputs }) => {
      for (const refresh of outputs.refreshers) refresh();
      pairs.forEach(([i, j], pair) => (weights[pair] += duration * Math.abs(η[i] * η[j])));
      return Math.hypot(...η) < LARGEST_ROTATION;
    });
  simulation.start();
  let isInRange = add(schedule.nominal);
  const end = isFrequencyResponse(project.analysis) ? schedule.start : schedule.end;
  while (isInRange && simulation.time < end - 1e-7 * schedule.nominal) {
    const before = simulation.time;
    simulation.advance();
    isInRange = add(simulation.time - before);
    progress?.('Choosing modal derivatives', (simulation.time - schedule.start) / (end - schedule.start));
  }
}

/** The soft shapes come in order of energy, which in a beam grows as the square of their number. */
function expectedWeights({ nonlinear: { shapeCount } }: NonlinearPart): Float64Array {
  return expectedInteractions(Float64Array.from({ length: shapeCount }, (_, shape) => (shape + 1) ** 2));
}

/**
 * Where a part has more modal derivatives than it may keep, keeps those of maximum modal interaction in a linear run of
 * the same mechanism (Wu, 2018, 3.3.2).
 */
export function withChosenDerivatives(project: Project, inputs: RunInputs, progress?: Progress): RunInputs {
  const choices = choicesOf(project, inputs);
  if (choices.length === 0) return inputs;
  try {
    addInteractions(project, inputs, choices, progress);
  } catch (error) {
    // A linear part may fail where a nonlinear one does not. What it showed until then still ranks the products.
    if (!(error instanceof AnalysisError)) throw error;
  }
  const chosen = choices.map(({ id, part, most, weights }) => {
    const largest = Math.max(...weights) || 1;
    const ranks = expectedWeights(part).map((expected, pair) => weights[pair] / largest + UNSEEN * expected);
    return [id, narrowDerivatives(part, ranks, most)] as const;
  });
  return { ...inputs, superelements: new Map([...inputs.superelements, ...chosen]) };
}
