import { principalSection, type PlacedSection } from '../../fe/sections';
import type { SectionPoint } from '../../fe/section-shapes';
import type { Card } from './card';
import type { Deck } from './deck';
import { LIBRARY_SHAPES, placeLibraryShape } from './library-sections';

/** A section's numbers at a fraction of the length. NaN for a blank. */
interface Station {
  at: number;
  values: number[];
}

/** Gauss's two points on 0 to 1. */
const SAMPLES = [0.5 - 0.5 / Math.sqrt(3), 0.5 + 0.5 / Math.sqrt(3)];
const MAX_STATIONS = 11;

/** The section of a PBAR, PBARL, PBEAM or PBEAML, in the element's y and z. */
export function beamProperty(deck: Deck, card: Card): PlacedSection {
  const [placed, addedMass] =
    card.name === 'PBAR' ? bar(card) : card.name === 'PBEAM' ? beam(deck, card) : library(deck, card);
  const { section } = placed;
  if (!(section.area > 0) || Math.min(section.inertiaY, section.inertiaZ, section.torsionConstant) < 0) {
    card.fail('needs a positive area, and inertias that are not negative.');
  }
  if (addedMass !== 0) section.addedMass = addedMass * deck.massFactor;
  return placed;
}

function stressPoints(card: Card, from: number): SectionPoint[] {
  const points = [0, 2, 4, 6].map((at): SectionPoint => [card.real(from + at, 0), card.real(from + at + 1, 0)]);
  return points.some(([y, z]) => y !== 0 || z !== 0) ? points : [];
}

/** I1 is ∫y² dA. A blank K means no shear deformation, and so does a product of inertia. */
function bar(card: Card): [PlacedSection, number] {
  const [area, yy, zz, torsionConstant, addedMass] = [2, 3, 4, 5, 6].map((at) => card.real(at, 0));
  const yz = card.real(18, 0);
  const shearAreas: [number, number] = yz === 0 ? [card.real(16, 0) * area, card.real(17, 0) * area] : [0, 0];
  const drawn = { area, yy, zz, yz, torsionConstant, shearAreas, stressPoints: stressPoints(card, 8) };
  return [principalSection({ ...drawn, centroid: [0, 0], shearCentre: [0, 0] }), addedMass];
}

/** Points are measured from the shear centre, and a blank K is 1. */
function beam(deck: Deck, card: Card): [PlacedSection, number] {
  const values = (from: number, blank: number): number[] => [0, 1, 2, 3, 4, 5].map((at) => card.real(from + at, blank));
  const stations: Station[] = [{ at: 0, values: values(2, 0) }];
  const hasPoints = card.word(8) === '';
  let next = hasPoints ? 16 : 8;
  while (card.word(next) !== '') {
    stations.push({ at: card.real(next + 1, 1), values: values(next + 2, NaN) });
    next += card.word(next) === 'YES' && card.word(next + 8) === '' ? 16 : 8;
  }
  const samples = sampled(deck, card, stations);
  const [area, yy, zz, yz, torsionConstant, addedMass] = [0, 1, 2, 3, 4, 5].map((at) =>
    mean(samples, ({ values }) => values[at]),
  );
  const ofBothEnds = (at: number): number => (card.real(at, 0) + card.real(at + 2, card.real(at, 0))) / 2;
  if (
    [4, 5].some((at) => card.real(next + at, 0) !== 0) ||
    (addedMass !== 0 && (ofBothEnds(next + 8) || ofBothEnds(next + 9)))
  ) {
    deck.builder.note(
      'warning',
      "A PBEAM's non-structural mass is put on its centroid, without its inertia NSI.",
      card,
    );
  }
  const placed = principalSection({
    area,
    yy,
    zz,
    yz,
    torsionConstant,
    shearAreas: [card.real(next, 1) * area, card.real(next + 1, 1) * area],
    centroid: [ofBothEnds(next + 12), ofBothEnds(next + 13)],
    shearCentre: [0, 0],
    stressPoints: hasPoints ? stressPoints(card, 8) : [],
  });
  return [placed, addedMass];
}

function library(deck: Deck, card: Card): [PlacedSection, number] {
  const shape = LIBRARY_SHAPES.get(card.word(3));
  if (!shape || !['', 'MSCBML0', 'MSCBMLO'].includes(card.word(2))) {
    deck.builder.refuse(`The shape ${card.word(3)} of ${card.label}`, card, 'Give its properties on a PBAR or PBEAM.');
  }
  const count = shape.dimensions + 1;
  const values = (from: number, blank: number): number[] =>
    Array.from({ length: count }, (_, at) => card.real(from + at, blank));
  const stations: Station[] = [{ at: 0, values: values(8, 0) }];
  for (
    let next = 8 + count;
    card.fields.slice(next, next + count + 2).some((field) => field !== '');
    next += count + 2
  ) {
    stations.push({ at: card.real(next + 1, 1), values: values(next + 2, NaN) });
  }
  const samples = sampled(deck, card, stations).map((sample) => ({
    ...sample,
    placed:
      placeLibraryShape(shape, sample.values) ?? card.fail(`has dimensions that make no ${card.word(3)} section.`),
  }));
  const { placed } = samples[samples.length >> 1];
  const section = { ...placed.section };
  for (const key of ['area', 'inertiaY', 'inertiaZ', 'torsionConstant', 'shearAreaY', 'shearAreaZ'] as const) {
    section[key] = mean(samples, (sample) => sample.placed.section[key]);
  }
  // A bar lies on its centroid and twists about it.
  if (card.name === 'PBARL') section.shearCentre = [0, 0];
  const shearCentre = card.name === 'PBARL' ? placed.centroid : placed.shearCentre;
  return [{ ...placed, section, shearCentre }, mean(samples, (sample) => sample.values[count - 1])];
}

/** Weighted samples along the length. A blank at end B repeats end A; one in between is interpolated. */
function sampled(deck: Deck, card: Card, given: Station[]): { weight: number; values: number[] }[] {
  const [first, ...others] = given.toSorted((a, b) => a.at - b.at);
  if (given.length > MAX_STATIONS || first.at < 0 || others.some(({ at }) => at > 1)) {
    card.fail(`needs at most ${MAX_STATIONS} stations, with X/XB from 0 to 1.`);
  }
  const atEnd = first.values.map((value, at) => orElse(others.find((other) => other.at === 1)?.values[at], value));
  const stations = [first, ...others, { at: 1, values: atEnd }].map(({ at, values }) => ({
    at,
    values: values.map((value, index) =>
      orElse(value, first.values[index] + at * (atEnd[index] - first.values[index])),
    ),
  }));
  if (stations.every(({ values }) => values.join() === first.values.join()))
    return [{ weight: 1, values: first.values }];
  deck.builder.note('warning', 'A tapered beam is given the mean of its properties along its length.', card);
  return stations.slice(1).flatMap((to, index) => {
    const from = stations[index];
    return SAMPLES.map((fraction) => ({
      weight: (to.at - from.at) / 2,
      values: from.values.map((value, at) => value + fraction * (to.values[at] - value)),
    }));
  });
}

function orElse(value: number | undefined, fallback: number): number {
  return value === undefined || Number.isNaN(value) ? fallback : value;
}

function mean<Sample extends { weight: number }>(samples: Sample[], value: (sample: Sample) => number): number {
  return samples.reduce((sum, sample) => sum + sample.weight * value(sample), 0);
}
