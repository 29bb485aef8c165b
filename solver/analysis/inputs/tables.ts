import { blaming, InputError, type Problem } from '../../base/errors';
import { findFile, joinPath } from '../../formats/files';
import { findColumn, readTable, type Table } from '../../formats/table';
import type { Units } from '../../model/dimensions';
import type { FunctionOf } from '../../model/functions';
import { nameOf, type Project } from '../../model/project';
import { formatNumber } from '../../model/units';
import { sizeOfUnit } from '../../model/units-entry';
import type { Model } from './project';

export function loadTable({ folder, files }: Omit<Model, 'project'>, path: string, user = 'The table'): Table {
  const file = findFile(files, joinPath(folder, path));
  if (!file) throw new InputError(`${user} needs the file "${joinPath(folder, path)}", which does not exist.`);
  return readTable(file.bytes, file.path);
}

/** The table of each table function, by the function's id. A file is read once. */
export function loadTables(model: Model): Map<string, Table> {
  const byPath = new Map<string, Table>();
  const tables = new Map<string, Table>();
  for (const definition of model.project.functions) {
    if (definition.kind !== 'table') continue;
    const { id, path } = definition;
    const table = byPath.get(path) ?? blaming(id, () => loadTable(model, path, nameOf('Function', definition)));
    byPath.set(path, table);
    tables.set(id, table);
  }
  return tables;
}

/** No column is converted, so a heading in another unit than the project's is most likely a mistake. */
function unitWarnings(definition: FunctionOf<'table'>, table: Table, units: Units): Problem[] {
  const unscaled = [definition.argumentColumn, ...(Math.abs(definition.scale) === 1 ? [definition.column] : [])];
  return unscaled.flatMap((key, index) => {
    const { name, unit = '' } = findColumn(table, key);
    const size = sizeOfUnit(unit, units) ?? 1;
    if (Math.abs(size - 1) < 1e-9) return [];
    // In a table, g is more often gravity than grams.
    const factor = unit === 'g' ? '' : ` by ${formatNumber(size)}`;
    const advice =
      index === 0
        ? `Multiply the column${factor} in the file`
        : `Scale the function${factor}, unless what reads it does`;
    const message = `${nameOf('Function', definition)} reads column "${name}" as it stands, but ${unit} is not the project's unit. ${advice}.`;
    return { severity: 'warning', message, object: definition.id, file: table.source };
  });
}

/** What was assumed in reading the tables that `loadTables` gave. */
export function tableProblems({ functions, units }: Project, tables: Map<string, Table>): Problem[] {
  const warnings = functions.flatMap((definition) => {
    const table = tables.get(definition.id);
    return table && definition.kind === 'table'
      ? blaming(definition.id, () => unitWarnings(definition, table, units))
      : [];
  });
  return [...[...new Set(tables.values())].flatMap(({ notes }) => notes), ...warnings];
}
