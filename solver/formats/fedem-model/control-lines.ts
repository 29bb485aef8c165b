import type { Block } from './block';
import type { Database } from './database';

/** The control block or engine that feeds a line. Inputs and outputs are no blocks in Limber. */
export function lineOrigin(model: Database, line: Block): Block {
  const start = model.required(line, 'OWNER_START');
  if (start.kind === 'CONTROL_INPUT') return model.required(start, 'ENGINE', 'ENGINE');
  return /^CONTROL_(?!LINE$|OUTPUT$)/.test(start.kind)
    ? start
    : line.fail('does not start at a control block.', 'OWNER_START');
}

/** OWNER_END is the block followed by the number of its port, which reads as a second reference. */
export function portOrigin(model: Database, block: Block, port: number): Block {
  const lines = model.referrers('CONTROL_LINE', 'OWNER_END', block);
  const line = lines.find((other) => (other.references('OWNER_END')[1]?.number ?? 1) === port);
  return line ? lineOrigin(model, line) : block.fail(`has no line to its input ${port}. Connect it.`);
}
