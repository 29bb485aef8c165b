import type { Project } from '../model/project';
import { formatNumber } from '../model/units';
import type { Verification } from './verify';

/** The largest error at which a reduced part is called accurate. */
const ACCURATE = 0.03;
/** A stretch that reaches less than this share of the run's largest strain energy says little about the rest. */
const TELLING = 0.5;

function percent(share: number): string {
  return `${formatNumber(100 * share, 2)}%`;
}

/** A verification in sentences, the verdict first. */
export function describeVerification({ analysis, units }: Project, result: Verification): string[] {
  const { until, coverage = 1, displacementError, loadError, largestDisplacement, reduced, full } = result;
  const end = analysis.kind === 'static' ? `load factor ${formatNumber(until, 4)}` : `${formatNumber(until, 4)} s`;
  const lines = [
    Math.max(displacementError, loadError) <= ACCURATE
      ? `It follows its full mesh up to ${end}.`
      : `It departs from its full mesh by ${end}. Make it nonlinear, give it more modes, or make it full nonlinear.`,
    `Displacements differ by ${percent(displacementError)} of the largest, ${formatNumber(largestDisplacement, 3)} ${units.length}.`,
    `Loads at its triads differ by ${percent(loadError)} of the largest.`,
    `${reduced.size} coordinates took ${formatNumber(reduced.seconds, 2)} s, and ${full.size} DOFs ${formatNumber(full.seconds, 2)} s.`,
  ];
  if (coverage < TELLING)
    lines.push(
      `This stretch reaches only ${percent(coverage)} of the part's largest strain energy. Verify a longer one.`,
    );
  return lines;
}
