import { beamLine, sectionOf } from '../mechanism/support';

export const expression = (id, text) => ({ id, kind: 'expression', expression: text });
export const cantilever = (count, section, beam) =>
  beamLine(count, 1, sectionOf(section), (k) => ({ grounded: k === 0 }), beam);
