// The bytes of a reduced part: a header of 32-bit words, a JSON description, then the arrays, each from a multiple of
// eight bytes. Numbers are in the machine's byte order; another order fails the signature.

import { pairCount } from '../fe/nonlinear/second-order';
import { roundUp } from '../linalg/workspace';
import { ROTATION_FEATURES } from './nonlinear/terms';
import type { ReducedPart, ReductionReport } from './reduced-part';

const SIGNATURE = 0x5052424c;
/** Runs keep their parts in these bytes, so a new layout needs a new number, and the old ones must still be read. */
const LAYOUT_VERSION = 1;
/** The signature, the version, the length of the whole in eights of bytes, and the bytes of the description. */
const HEADER_WORDS = 4;
const LENGTH_WORD = 2;

interface Description {
  hasRotation: boolean[];
  size: number;
  loadCaseIds: number[];
  nodeCount: number;
  report: ReductionReport;
  nonlinear?: { shapeCount: number; derivativeCount: number; regionCount: number; unfollowedLength: number };
}

/** The pieces, to be written one after another, are views of the part's arrays. */
export function encodeReducedPart({ superelement, basis, report, secondOrder }: ReducedPart): Uint8Array[] {
  const { points, hasRotation, size, stiffness, mass, inertiaInvariants, loadCases, nonlinear } = superelement;
  const description: Description = {
    hasRotation,
    size,
    loadCaseIds: [...loadCases.keys()],
    nodeCount: basis.nodeRows.length - 1,
    report,
    nonlinear: nonlinear && {
      shapeCount: nonlinear.shapeCount,
      derivativeCount: nonlinear.derivativeCount,
      regionCount: nonlinear.regionTurns.length / (3 * nonlinear.shapeCount),
      unfollowedLength: nonlinear.unfollowed.length,
    },
  };
  const text = new TextEncoder().encode(JSON.stringify(description));
  const header = Int32Array.of(SIGNATURE, LAYOUT_VERSION, 0, text.length);
  const sections = [
    header,
    text,
    points,
    stiffness,
    mass,
    inertiaInvariants,
    ...loadCases.values(),
    basis.nodeRows,
    basis.values,
  ];
  if (nonlinear && secondOrder) {
    const { conditions, amplitudes, followerAmplitudes, coupling, quartic, distortion, regionTurns, shifts } =
      nonlinear;
    sections.push(conditions, amplitudes, followerAmplitudes, coupling, quartic, distortion, regionTurns, shifts);
    sections.push(nonlinear.unfollowed, secondOrder.shapes, secondOrder.followers.values);
  }

  header[LENGTH_WORD] = sections.reduce((sum, { byteLength }) => sum + roundUp(byteLength, 8) / 8, 0);
  return sections.flatMap(({ buffer, byteOffset, byteLength }) => [
    new Uint8Array(buffer, byteOffset, byteLength),
    new Uint8Array(roundUp(byteLength, 8) - byteLength),
  ]);
}

/** Undefined if the bytes are cut short, or of another version; a checksum guards against other damage. The part's arrays are copies. */
export function decodeReducedPart(given: Uint8Array): ReducedPart | undefined {
  if (given.length < 4 * HEADER_WORDS || given.length % 8 !== 0) return undefined;
  const bytes = given.byteOffset % 8 === 0 ? given : new Uint8Array(given);
  const [signature, version, length, textLength] = new Int32Array(bytes.buffer, bytes.byteOffset, HEADER_WORDS);
  if (signature !== SIGNATURE || version !== LAYOUT_VERSION || 8 * length !== bytes.length) return undefined;

  let offset = 4 * HEADER_WORDS;
  const take = (length: number): ArrayBuffer => {
    const section = new Uint8Array(bytes.subarray(offset, offset + length));
    offset += roundUp(length, 8);
    return section.buffer;
  };
  const reals = (count: number): Float64Array => new Float64Array(take(8 * count));
  const { hasRotation, size, loadCaseIds, nodeCount, report, nonlinear } = JSON.parse(
    new TextDecoder().decode(take(textLength)),
  ) as Description;
  const superelement = {
    points: reals(3 * hasRotation.length),
    hasRotation,
    modeCount: size - 6 * hasRotation.length,
    size,
    stiffness: reals(size * size),
    mass: reals(size * size),
    inertiaInvariants: reals(9 * size * size),
    loadCases: new Map(loadCaseIds.map((id) => [id, reals(size)])),
  };
  const nodeRows = new Int32Array(take(4 * (nodeCount + 1)));
  const basis = { size, nodeRows, values: reals(nodeRows[nodeCount] * size) };
  if (!nonlinear) return { superelement, basis, report };
  const { shapeCount, derivativeCount, regionCount, unfollowedLength } = nonlinear;
  const pairs = pairCount(shapeCount);
  const terms = {
    shapeCount,
    derivativeCount,
    conditions: reals(3 * size),
    amplitudes: reals((shapeCount + 3) * size),
    followerAmplitudes: reals((shapeCount + 3) * pairs),
    coupling: reals(pairs * size),
    quartic: reals(pairs * pairs),
    distortion: reals(pairs * pairs),
    regionTurns: reals(3 * regionCount * shapeCount),
    shifts: reals(size * ROTATION_FEATURES * regionCount),
    unfollowed: reals(unfollowedLength),
  };
  const [shapes, values] = [size * shapeCount, nodeRows[nodeCount] * pairs].map(reals);
  return {
    superelement: { ...superelement, nonlinear: terms },
    basis,
    report,
    secondOrder: { shapes, followers: { size: pairs, nodeRows, values } },
  };
}
