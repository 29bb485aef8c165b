const LUMA_WEIGHTS = [0.2126, 0.7152, 0.0722];
const [DARKEST_ON_DARK, LIGHTEST_ON_LIGHT] = [0.5, 0.58];

/** A "#rrggbb" colour, lightened or darkened just enough to be seen: files ask for black and for yellow. */
export function legible(colour: string, onDark: boolean): string {
  const channels = [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16) / 255);
  const luma = channels.reduce((sum, channel, index) => sum + LUMA_WEIGHTS[index] * channel, 0);
  const adjusted = (channel: number): number =>
    onDark
      ? 1 - (1 - channel) * Math.min(1, (1 - DARKEST_ON_DARK) / (1 - luma))
      : channel * Math.min(1, LIGHTEST_ON_LIGHT / luma);
  return `rgb(${channels.map((channel) => Math.round(255 * adjusted(channel))).join(' ')})`;
}

const THEME_SERIES = 8;
const GOLDEN_ANGLE = 137.5;

/** The theme's colours, and after them hues spread round the circle, paler or deeper than the theme's. */
export function seriesColour(index: number, theme: { dark: boolean; colour(variable: string): string }): string {
  if (index < THEME_SERIES) return theme.colour(`--series-${index + 1}`);
  return `hsl(${(GOLDEN_ANGLE * (index - THEME_SERIES)) % 360} 60% ${theme.dark ? 82 : 28}%)`;
}
