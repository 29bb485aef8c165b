import { escaped, type Figure } from './document';

export const [INK, MUTED, RULE] = ['#1c2430', '#5b6675', '#d9dee5'];
/** In pixels. A figure fills the width of a page. */
export const FIGURE_WIDTH = 720;
/** About that of a character of a label, in pixels. */
export const CHARACTER_WIDTH = 6.6;

type Attributes = Record<string, string | number>;

export function element(name: string, attributes: Attributes, content = ''): string {
  const shown = (value: string | number): string =>
    typeof value === 'number' ? String(+value.toFixed(2)) : escaped(value);
  const list = Object.entries(attributes).map(([key, value]) => ` ${key}="${shown(value)}"`);
  return `<${name}${list.join('')}>${content}</${name}>`;
}

export function label(x: number, y: number, text: string, anchor = 'start', more: Attributes = {}): string {
  return element('text', { x, y, 'text-anchor': anchor, fill: INK, ...more }, escaped(text));
}

export function upright(x: number, y: number, text: string): string {
  return label(0, 0, text, 'middle', { transform: `translate(${x} ${y}) rotate(-90)` });
}

export function line(x1: number, y1: number, x2: number, y2: number, stroke = RULE, width = 1): string {
  return element('line', { x1, y1, x2, y2, stroke, 'stroke-width': width });
}

export function shortened(text: string, most: number): string {
  return text.length > most ? `${[...text].slice(0, most - 1).join('')}…` : text;
}

export function figure(height: number, content: string[]): Figure {
  const width = FIGURE_WIDTH;
  const attributes = { xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox: `0 0 ${width} ${height}` };
  const font = { 'font-family': 'DejaVu Sans, Verdana, sans-serif', 'font-size': 11 };
  const paper = element('rect', { width, height, fill: '#ffffff' });
  return { width, height, svg: element('svg', { ...attributes, ...font }, paper + content.join('')) };
}
