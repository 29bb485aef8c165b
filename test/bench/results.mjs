// Times the storing and reading of a run's rows, for a long run and for a wide one.
//   node test/bench/results.mjs

import { build } from 'esbuild';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const scratch = mkdtempSync(join(tmpdir(), 'limber-bench-'));
const [outfile, path] = [join(scratch, 'row-file.mjs'), join(scratch, 'rows.bin')];
const entry = fileURLToPath(new URL('../../main/services/results/row-file.ts', import.meta.url));

/** In milliseconds of processor time. */
function timed(work) {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

try {
  await build({ entryPoints: [entry], bundle: true, platform: 'node', format: 'esm', outfile });
  const { RowReader, RowWriter } = await import(pathToFileURL(outfile));
  const results = [
    [1_000_000, 100],
    [2500, 40_000],
  ].map(([rows, width]) => {
    const [writer, reader] = [new RowWriter(path, width), new RowReader(path, width)];
    const row = new Float64Array(width).map((_, column) => column);
    const writing = timed(() => {
      for (let count = 0; count < rows; count++) writer.append(row);
      writer.flush();
    });
    writer.close();
    return {
      rows,
      width,
      'write, µs a row': Number(((1000 * writing) / rows).toPrecision(2)),
      'read a column, ms': Math.round(timed(() => reader.columns([7], 0, reader.rowCount()))),
      'peak memory, MB': Math.round(process.resourceUsage().maxRSS / 1024),
    };
  });
  console.table(results);
} finally {
  rmSync(scratch, { recursive: true });
}
