// Times each reader on a row of cubes at two sizes, ten times apart.
//   node test/bench/readers.mjs
// Prints the least processor time of three runs.

import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const contents = ['mesh', 'files', 'table'].map((name) => `export * from './${name}';`).join('');
const resolveDir = fileURLToPath(new URL('../../solver/formats', import.meta.url));
const { outputFiles } = await build({ stdin: { contents, resolveDir }, bundle: true, format: 'esm', write: false });
const { readMesh, readTable, memoryFiles } = await import(
  `data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString('base64')}`
);

const material = { youngsModulus: 210e9, poissonsRatio: 0.3, shearModulus: 210e9 / 2.6, density: 7850 };
const lines = (items, write) => items.map((item, at) => `${write(at + 1, item)}\n`).join('');
const columns = (...fields) => fields.map((field) => String(field).padEnd(8)).join('');

const WRITERS = {
  'a.ftl': (nodes, cubes) =>
    lines(nodes, (id, xyz) => `NODE{${id} 0 ${xyz.join(' ')}}`) +
    lines(cubes, (id, ids) => `HEX8{${id} ${ids.join(' ')} {PMAT 1}}`) +
    'PMAT{1 2.1e11 0 0.3 7850}',
  'a.bdf': (nodes, cubes) =>
    lines(nodes, (id, xyz) => columns('GRID', id, '', ...xyz)) +
    lines(cubes, (id, ids) => `${columns('CHEXA', id, 1, ...ids.slice(0, 6))}\n${columns('+', ...ids.slice(6))}`),
  'a.inp': (nodes, cubes) =>
    `*NODE\n${lines(nodes, (id, xyz) => [id, ...xyz].join(', '))}*ELEMENT, TYPE=C3D8\n${lines(cubes, (id, ids) => [id, ...ids].join(', '))}`,
  'a.msh': (nodes, cubes) =>
    `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n${nodes.length}\n${lines(nodes, (id, xyz) => [id, ...xyz].join(' '))}$EndNodes\n` +
    `$Elements\n${cubes.length}\n${lines(cubes, (id, ids) => [id, 5, 0, ...ids].join(' '))}$EndElements\n`,
  'a.csv': (nodes) => `id,x,y,z\n${lines(nodes, (id, xyz) => [id, ...xyz].join())}`,
};

function rowOfCubes(count) {
  const corner = (at) => [at >> 2, (at + 1) & 2 ? 1 : 0, at & 2 ? 1 : 0].map((value) => (value / 100).toFixed(3));
  const nodes = Array.from({ length: 4 * count + 4 }, (_, at) => corner(at));
  return [nodes, Array.from({ length: count }, (_, cube) => [1, 2, 3, 4, 5, 6, 7, 8].map((id) => 4 * cube + id))];
}

function milliseconds(run) {
  const start = process.threadCpuUsage();
  run();
  const { user, system } = process.threadCpuUsage(start);
  return (user + system) / 1000;
}

for (const [name, write] of Object.entries(WRITERS)) {
  for (const count of [10_000, 100_000]) {
    const bytes = new TextEncoder().encode(write(...rowOfCubes(count)));
    const run = () =>
      name === 'a.csv' ? readTable(bytes, name) : readMesh(name, memoryFiles({ [name]: bytes }), { material });
    const best = Math.min(...[1, 2, 3].map(() => milliseconds(run)));
    console.log(`${name}  ${4 * count + 4} nodes  ${(bytes.length / 1e6).toFixed(1)} MB  ${best.toFixed(0)} ms`);
  }
}
