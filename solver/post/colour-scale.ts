import { formatNumber } from '../model/units';

/** From blue to red, lightest in the middle, as engineers expect of a stress plot. */
const STOPS = ['#30459c', '#2f7fc9', '#35b8c9', '#62cb7c', '#c4dc46', '#f7c232', '#f07f24', '#cf2a1e'];
export const BAND_COUNT = 12;

export type Rgb = [number, number, number];

export function rgbOf(hex: string): Rgb {
  return [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)) as Rgb;
}

/** The colour of each band, lowest first, from 0 to 255. */
export const BAND_COLOURS: Rgb[] = Array.from({ length: BAND_COUNT }, (_, band) => {
  const place = (band / (BAND_COUNT - 1)) * (STOPS.length - 1);
  const stop = Math.min(STOPS.length - 2, Math.floor(place));
  const [from, to] = [rgbOf(STOPS[stop]), rgbOf(STOPS[stop + 1])];
  return from.map((value, k) => Math.round(value + (place - stop) * (to[k] - value))) as Rgb;
});

/** `from` is blue and `to` is red; for a life, `to` is the smaller. */
export interface ColourScale {
  from: number;
  to: number;
  isLogarithmic?: boolean;
}

const DAMAGE_DECADES = 6;

/** From 0 to 1, clamped; NaN for no value. */
export function placeOnScale({ from, to, isLogarithmic }: ColourScale, value: number): number {
  if (from === to) return Number.isNaN(value) ? NaN : 0;
  const place = isLogarithmic ? Math.log(value / from) / Math.log(to / from) : (value - from) / (to - from);
  return Math.max(0, Math.min(1, place));
}

/** The values at every other edge of the bands, from red to blue. */
export function scaleLabels({ from, to, isLogarithmic }: ColourScale): string[] {
  return Array.from({ length: BAND_COUNT / 2 + 1 }, (_, index) => {
    const place = 1 - (2 * index) / BAND_COUNT;
    return formatNumber(isLogarithmic ? from * (to / from) ** place : from + place * (to - from), 3);
  });
}

export function spanOf(arrays: ArrayLike<number>[]): ColourScale {
  let [from, to] = [Infinity, -Infinity];
  for (const values of arrays) {
    for (let k = 0; k < values.length; k++) {
      if (values[k] < from) from = values[k];
      if (values[k] > to) to = values[k];
    }
  }
  return from <= to ? { from, to } : { from: 0, to: 0 };
}

export function damageScale(arrays: ArrayLike<number>[]): ColourScale {
  const worst = spanOf(arrays).to || 1;
  return { from: worst / 10 ** DAMAGE_DECADES, to: worst, isLogarithmic: true };
}
