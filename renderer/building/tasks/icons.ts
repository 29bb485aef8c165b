import { drawn } from '../../project/icons';

const ring = (x: number, y: number, r: number): string =>
  `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

export const ICONS = {
  link: drawn('link', `${ring(5, 12, 4)}${ring(19, 12, 4)}${ring(5, 12, 1)}${ring(19, 12, 1)}M8.5 10h7M8.5 14h7`),
  crank: drawn('crank', `${ring(8, 16, 6)}${ring(8, 16, 1.5)}${ring(18, 6, 3)}M6 10.3l10-6.5M13.7 18l6.5-10`),
  bar: drawn('bar', 'M2 11h17v5H2zM2 11l3-3h17v5l-3 3M19 11l3-3'),
  tube: drawn('tube', `${ring(6, 12, 4)}${ring(6, 12, 2)}M6 8h12a4 4 0 0 1 0 8H6`),
  plate: drawn('plate', 'M2 15l6-8h14l-6 8zM2 15v2h14l6-8V7M16 15v2'),
  boxGirder: drawn('box-girder', 'M2 11h10v9H2zM4.5 13.5h5v4h-5zM2 11l10-7h10v9l-10 7M12 11l10-7'),
  slider: drawn('slider', 'M8 8h8v8H8zM2 12h6M16 12h6M5 19h14'),
  ball: drawn('ball', `${ring(12, 10, 4)}M5 10a7 7 0 0 0 14 0M12 17v5M15 7l5-5`),
  cylindrical: drawn('cylindrical', 'M2 12h5M17 12h5M8 7h8a2 5 0 0 1 0 10H8a2 5 0 0 1 0-10a2 5 0 0 1 0 10'),
  support: drawn('support', 'M12 4 6 15h12zM3 15h18M7 15l-3 5M13 15l-3 5M19 15l-3 5'),
  clamp: drawn('clamp', 'M8 3v18M8 5 4 9M8 11l-4 4M8 17l-4 4M8 10h13v4H8'),
};
