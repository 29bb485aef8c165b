import type { Vector3 } from '../../../solver/base/geometry';
import { fatigueCheckSchema, type FatigueCheck } from '../../../solver/model/fatigue';
import { displayName, type Project } from '../../../solver/model/project';
import { withUnit } from '../../../solver/model/quantity-labels';
import { formatNumber, unitLabel } from '../../../solver/model/units';
import { damageScale } from '../../../solver/post/colour-scale';
import { describeLife, lifeText, rulesOf } from '../../../solver/post/damage';
import type { FatigueResult, HotSpot } from '../../api/post-types';
import type { FatigueStudy } from '../post/fatigue';
import { AXIS_LABELS } from '../post/graphs';
import { chartFigure, matrixFigure } from './charts';
import { table, type ReportBlock } from './document';
import { gaugeTable, hotSpotTable, nameWithId } from './fatigue-tables';
import { PLAIN_COLOUR, describedRows } from './model-sections';
import { pictureFigure } from './pictures';

const [LISTED_SPOTS, MARKED_SPOTS] = [15, 5];
const STRESSES = {
  signedAbsMax: 'the principal stress of largest size in the surface, with its sign',
  signedVonMises: 'von Mises in the surface, with the sign of the mean normal stress',
  criticalPlane: 'the normal stress in the most damaging direction of the surface',
  criticalShear: 'the shear stress in the most damaging direction of the surface',
};
const RESIDUES = { closed: 'closed, as if the history repeated', half: 'in half cycles, as in ASTM E1049' };

export function fatigueVerdict({ run: { project } }: FatigueStudy, { hotSpots: [worst] }: FatigueResult): string {
  if (!worst) return 'No stress range does any damage.';
  const place = `${nameWithId(project, worst.part)}, node ${worst.node}`;
  return `${lifeText(worst)}, on ${place}${worst.isConstrained ? ', where the mesh is constrained' : ''}`;
}

/** Defaults are spelled out, since the reader cannot know them. */
function checkBlocks(project: Project, check: FatigueCheck): ReportBlock[] {
  const { curve, residue } = rulesOf(check, project.units);
  const { stress = 'signedAbsMax', gate = 0, stressConcentration = 1, snCurve, ...rest } = check;
  const own = snCurve.kind === 'own' ? { snCurve } : {};
  const rows = describedRows(project, fatigueCheckSchema, {
    ...own,
    ...rest,
    stress: STRESSES[stress],
    residue: RESIDUES[residue],
    gate,
    stressConcentration,
  });
  return [
    { kind: 'subheading', text: displayName(check) },
    table(undefined, [
      ...(snCurve.kind === 'own' ? [] : [['S-N curve', curve.title]]),
      ...rows,
      ...(check.meanStress ? [] : [['Mean-stress correction', 'none']]),
    ]),
  ];
}

function mapFigures({ run }: FatigueStudy, { maps, hotSpots }: FatigueResult): ReportBlock[] {
  const legend = { title: 'Damage', scale: damageScale(maps.map(({ damage }) => damage)) };
  return maps.flatMap(({ part, damage }): ReportBlock | [] => {
    const own = hotSpots
      .slice(0, LISTED_SPOTS)
      .filter((spot) => spot.part === part)
      .slice(0, MARKED_SPOTS);
    if (own.length === 0) return [];
    const { directions } = run.stressField(part);
    const picture = pictureFigure({
      bodies: [{ geometry: run.surface(part).geometry, pose: {}, colour: PLAIN_COLOUR, values: damage }],
      struts: [],
      marks: own.map((spot) => ({ position: spot.position, text: String(hotSpots.indexOf(spot) + 1) })),
      facing: [...directions.subarray(3 * own[0].point, 3 * own[0].point + 3)] as Vector3,
      legend,
    });
    const caption = `Damage on ${nameWithId(run.project, part)}, in its own axes. A numbered hot spot may be on the far side.`;
    return { kind: 'figure', caption, ...picture };
  });
}

function worstSpotBlocks(study: FatigueStudy, spot: HotSpot): ReportBlock[] {
  const { histories, matrix, cycleCount, equivalent } = study.detail(spot);
  const { project, layout } = study.run;
  const unit = unitLabel('stress', project.units);
  const isDuty = study.source.duty !== undefined;
  const lines = histories.map(({ run, times, stress }) => ({
    name: isDuty ? run : `Node ${spot.node}`,
    x: times,
    y: stress,
  }));
  const counted =
    `Rainflow matrix of hot spot 1: ${formatNumber(cycleCount)} cycles. On a single slope of ${equivalent.slope}, they equal ` +
    `${formatNumber(equivalent.cycles)} cycles of range ${formatNumber(equivalent.range, 4)} ${unit}.`;
  return [
    { kind: 'subheading', text: 'Hot spot 1' },
    {
      kind: 'figure',
      caption: 'The stress that is counted at hot spot 1, with its concentration factor.',
      ...chartFigure([{ xLabel: AXIS_LABELS[layout.axis], yLabel: withUnit('Stress', unit), lines }]),
    },
    { kind: 'figure', caption: counted, ...matrixFigure(matrix, unit) },
    table(
      ['Run', 'Repeats', 'Damage at hot spot 1'],
      isDuty ? histories.map(({ run, repeats, damage }) => [run, formatNumber(repeats), formatNumber(damage, 3)]) : [],
    ),
  ];
}

export function fatigueSection(study: FatigueStudy, result: FatigueResult): ReportBlock[] {
  const { project } = study.run;
  const { hotSpots, gauges, duration } = result;
  const listed = hotSpots.slice(0, LISTED_SPOTS);
  const basis = `${study.source.duty ? 'the whole duty cycle' : 'one run'}${duration ? `, ${describeLife(duration)}` : ''}`;
  const method =
    `Damage is Miner's sum over the rainflow cycles of ${basis}; the material fails at 1. Life is the time that this ` +
    'takes in continuous service. A range is maximum less minimum, twice the amplitude. No safety factor is added.';
  const constrained =
    'A hot spot marked "constrained" is at a spider or a triad, where the stress of a mesh depends on its fineness. ' +
    'Judge it by a local model or by nominal stress.';
  return [
    { kind: 'heading', text: 'Fatigue' },
    { kind: 'paragraph', text: method },
    ...project.fatigueChecks.flatMap((check) => checkBlocks(project, check)),
    { kind: 'subheading', text: 'Hot spots' },
    listed.length ? hotSpotTable(project, listed) : { kind: 'paragraph', text: fatigueVerdict(study, result) },
    ...(listed.some((spot) => spot.isConstrained) ? [{ kind: 'paragraph', text: constrained } as const] : []),
    gaugeTable(project, gauges),
    ...mapFigures(study, result),
    ...(listed.length ? worstSpotBlocks(study, listed[0]) : []),
  ];
}
