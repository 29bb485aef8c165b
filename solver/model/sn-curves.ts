import dnv from '../../resources/sn-curves/dnv-rp-c203.json';
import eurocode from '../../resources/sn-curves/eurocode-3.json';

/** log₁₀ N = logA − slope · log₁₀ S for a stress range S, while N is at most `lastCycles`. */
export interface SnSegment {
  slope: number;
  logA: number;
  lastCycles: number;
}

/** Its segments run from high ranges to low. Ranges beyond the last do no damage. */
export interface SnCurve {
  title: string;
  segments: SnSegment[];
  isShear?: boolean;
}

/** A curve given by one point of its first segment. */
export interface SnDefinition {
  stressRange: number;
  cycles: number;
  slope: number;
  knees?: { cycles: number; slope: number }[];
  cutoffCycles?: number;
}

export function snSegments({ stressRange, cycles, slope, knees = [], cutoffCycles }: SnDefinition): SnSegment[] {
  const segments = [{ slope, logA: Math.log10(cycles) + slope * Math.log10(stressRange), lastCycles: Infinity }];
  for (const knee of knees) {
    const before = segments[segments.length - 1];
    const logCycles = Math.log10(knee.cycles);
    before.lastCycles = knee.cycles;
    const logA = logCycles + (knee.slope * (before.logA - logCycles)) / before.slope;
    segments.push({ slope: knee.slope, logA, lastCycles: Infinity });
  }
  segments[segments.length - 1].lastCycles = cutoffCycles ?? Infinity;
  return segments;
}

export function snFault({ cycles, knees = [], cutoffCycles = Infinity }: SnDefinition): string | undefined {
  const ends = [...knees.map((knee) => knee.cycles), cutoffCycles];
  if (ends[0] < cycles) return 'the reference point of the S-N curve must come before its first knee and its cut-off.';
  const ascends = ends.every((end, index) => index === 0 || end > ends[index - 1]);
  return ascends ? undefined : 'the knees and the cut-off of the S-N curve must come at ever more cycles.';
}

function eurocodeCurves(family: 'direct' | 'shear'): [string, SnCurve][] {
  const { standard, referenceCycles: cycles, cutoffCycles } = eurocode;
  const { categories, ...shape } = eurocode[family];
  const isShear = family === 'shear';
  return categories.map((stressRange) => [
    `EC3-${stressRange}${isShear ? '-shear' : ''}`,
    {
      title: `${standard}, ${family} stress, detail category ${stressRange}`,
      segments: snSegments({ stressRange, cycles, cutoffCycles, ...shape }),
      isShear,
    },
  ]);
}

function dnvCurves(setting: 'air' | 'cathodic' | 'corroding', wording: string): [string, SnCurve][] {
  return dnv.classes.map((row) => [
    `DNV-${row.name}-${setting}`,
    {
      title: `${dnv.standard}, curve ${row.name} ${wording}`,
      segments:
        setting === 'corroding'
          ? [{ slope: 3, logA: row.corroding, lastCycles: Infinity }]
          : [
              { slope: row.slope, logA: row[setting], lastCycles: dnv.kneeCycles[setting] },
              { slope: 5, logA: row.beyondKnee, lastCycles: Infinity },
            ],
    },
  ]);
}

/** For stress ranges in MPa. */
export const STANDARD_SN_CURVES: Readonly<Record<string, SnCurve>> = Object.fromEntries([
  ...eurocodeCurves('direct'),
  ...eurocodeCurves('shear'),
  ...dnvCurves('air', 'in air'),
  ...dnvCurves('cathodic', 'in seawater with cathodic protection'),
  ...dnvCurves('corroding', 'in seawater, corroding freely'),
]);

/** A standard curve, for stress ranges in a unit of so many pascals. */
export function standardSnCurve(name: string, pascalsPerUnit: number): SnCurve {
  const curve = STANDARD_SN_CURVES[name];
  const shift = Math.log10(pascalsPerUnit / 1e6);
  return { ...curve, segments: curve.segments.map((one) => ({ ...one, logA: one.logA - one.slope * shift })) };
}
