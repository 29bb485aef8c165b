import { extensionOf, type FoundFile } from '../files';
import { quoted } from '../numbers';
import { findColumn, readTable, unbrokenValues, type Table } from '../table';
import { checkFields } from './allowed';
import type { Block } from './block';
import { unless, type Context } from './context';
import type { Law } from './functions';

const BINARY_TABLES = ['.dac', '.rsp', '.drv', '.tim'];
const tables = new WeakMap<Context, Map<string, Table>>();

function tableIn(context: Context, { path, bytes }: FoundFile): Table {
  const known = tables.get(context) ?? new Map<string, Table>();
  const table = known.get(path) ?? readTable(bytes, path);
  tables.set(context, known.set(path, table));
  return table;
}

function tableFile({ model }: Context, block: Block, field: string): FoundFile {
  const name = block.string(field);
  if (BINARY_TABLES.includes(extensionOf(name))) {
    block.fail(`reads ${quoted(name)}, a binary format that Limber lacks. Export it as text.`, field);
  }
  const file = name === '' ? undefined : model.findFile(name);
  return file ?? block.fail(`needs the file ${JSON.stringify(name.slice(-200))}. Put it beside the model.`, field);
}

/** A channel is a heading or, in a file without headings, a number that counts from the second column. */
function channelColumn(context: Context, file: FoundFile, channel: string): string | number {
  if (channel === '' || channel === 'Not set') return 2;
  const table = tableIn(context, file);
  const named = table.columns.some(({ name }) => name === channel);
  const key = named || !/^\d+$/.test(channel) ? channel : Number(channel) + 1;
  findColumn(table, key);
  return key;
}

export function tableFunction(context: Context, block: Block): Law {
  checkFields(context, block, [
    'ZERO_ADJUST VERTICAL_SHIFT SCALE_FACTOR RANDOM_SEED DEVICE_NAME CHANNEL FILE_REFERENCE',
  ]);
  const reference = context.model.optional(block, 'FILE_REFERENCE', 'FILE_REFERENCE');
  const file = reference ? tableFile(context, reference, 'FILE_NAME') : tableFile(context, block, 'DEVICE_NAME');
  return {
    kind: 'table',
    path: context.projectPath(file.path),
    column: channelColumn(context, file, block.string('CHANNEL')),
    scale: block.number('SCALE_FACTOR', 1),
    offset: block.number('VERTICAL_SHIFT', 0),
    zeroAdjust: unless(false, block.flag('ZERO_ADJUST')),
  };
}

/**
 * Fedem takes one row a step, whatever the file's own times; the initial equilibrium takes the first. Where those
 * times differ from the steps', the values go into the project at the times at which Fedem applies them.
 */
export function externalFunction(context: Context, block: Block, tag: string): Law {
  checkFields(context, block, ['CHANNEL_INDEX SCALE_FACTOR VERTICAL_SHIFT']);
  const { analysis } = context.model;
  if (!analysis.flag('USE_EXTERNAL_FUNCTION_FILE')) {
    block.fail('gets its values from another program during the run. Give the model an external function file.');
  }
  if (analysis.references('TIME_INCR_ENGINE').some(Boolean)) block.fail('takes a row a step, but the steps vary.');
  const file = tableFile(context, analysis, 'EXTERNAL_FUNCTION_FILE');
  const table = tableIn(context, file);
  const column = tag || block.number('CHANNEL_INDEX', 1) + 1;
  const values = unbrokenValues(table, findColumn(table, column));
  const [scale, offset] = [block.number('SCALE_FACTOR', 1), block.number('VERTICAL_SHIFT', 0)];
  const step = analysis.number('TIME_INCR', 0.01);
  const first = analysis.number('START_TIME', 0) + (analysis.flag('INITIAL_EQL_ITERATIONS') ? 0 : step);
  if (table.columns[0].values.every((time, row) => Math.abs(time - first - row * step) < 1e-3 * step)) {
    return { kind: 'table', path: context.projectPath(file.path), column, scale, offset };
  }
  context.tell(
    'warning',
    block,
    `takes a row of its file each step from t = ${first}, as in Fedem, not at the file's times.`,
  );
  return { kind: 'polyline', points: Array.from(values, (value, row) => [first + row * step, offset + scale * value]) };
}
