import { join } from 'node:path';
import { InputError } from '../../../solver/base/errors';
import { TENSOR_PAIRS } from '../../../solver/base/vector';
import { positionOf } from '../../../solver/fe/vectors';
import { toMatrix } from '../../../solver/linalg/rotation';
import { transform, vec3 } from '../../../solver/linalg/vector3';
import { toGlobalPoint } from '../../../solver/model/pose';
import { contourOf, stressAt } from '../../../solver/post/contours';
import { componentWeights } from '../../../solver/post/tensors';
import { applyRows } from '../../../solver/reduction/recovery';
import type { PartGeometry, SurfaceShapes } from '../../api/types';
import { writeAtomically } from '../disk';
import type { FinishedRun } from '../post/finished-run';
import { escaped } from '../report/document';

type Values = Float64Array | Float32Array | Int32Array | Uint8Array;
/** A part at one stored step: its points, and the arrays of its point data. */
type Snapshot = (row: number) => { points: Float64Array; data: string[] };

const [VTK_LINE, VTK_TRIANGLE] = [3, 5];
const POSE_FIELDS = [...[...'xyz'].map((k) => `position.${k}`), ...[...'wxyz'].map((k) => `quaternion.${k}`)];

function dataArray(name: string, values: Values, components = 1): string {
  const type = values instanceof Uint8Array ? 'UInt8' : values.constructor.name.replace('Array', '');
  const length = new Uint8Array(Uint32Array.of(values.byteLength).buffer);
  const text = Buffer.concat([length, new Uint8Array(values.buffer, values.byteOffset, values.byteLength)]).toString(
    'base64',
  );
  return `<DataArray type="${type}" Name="${name}" NumberOfComponents="${components}" format="binary">${text}</DataArray>`;
}

function vtkFile(type: string, contents: string): string {
  return `<?xml version="1.0"?>\n<VTKFile type="${type}" version="0.1" byte_order="LittleEndian">\n<${type}>\n${contents}\n</${type}>\n</VTKFile>\n`;
}

function cellsOf({ triangles, lines }: PartGeometry): { count: number; xml: string } {
  const types = new Uint8Array(triangles.length / 3 + lines.length / 2)
    .fill(VTK_LINE)
    .fill(VTK_TRIANGLE, 0, triangles.length / 3);
  let end = 0;
  const offsets = Int32Array.from(types, (type) => (end += type === VTK_LINE ? 2 : 3));
  const arrays = { connectivity: Int32Array.from([...triangles, ...lines]), offsets, types };
  return {
    count: types.length,
    xml: Object.entries(arrays)
      .map(([name, values]) => dataArray(name, values))
      .join('\n'),
  };
}

/** A nonlinear reduced part stores more values than it has shapes. */
function displaced(
  places: Float64Array,
  { count, values, nodes }: SurfaceShapes,
  coordinates: Float64Array,
): Float64Array {
  return places.map((place, at) => {
    if (nodes) return place + coordinates[6 * nodes[Math.floor(at / 3)] + (at % 3)];
    let sum = place;
    for (let shape = 0; shape < count; shape++) sum += coordinates[shape] * values[shape * places.length + at];
    return sum;
  });
}

function snapshotOf(run: FinishedRun, id: string): Snapshot {
  const [{ geometry, basis }, field, history] = [run.surface(id), run.stressField(id), run.coordinates(id)];
  const poses = POSE_FIELDS.map((quantity) => run.read({ object: id, quantity }));
  const modelled = run.project.parts.find((part) => part.id === id) ?? {};
  const rest = Array.from(geometry.nodeIds, (_, k) =>
    toGlobalPoint(modelled, positionOf(geometry.coordinates, k)),
  ).flat();
  return (row) => {
    const [pose, coordinates] = [poses, history].map((arrays) => Float64Array.from(arrays, (values) => values[row]));
    const rotation = toMatrix(new Float64Array(9), pose.subarray(3));
    const local = displaced(geometry.coordinates, basis, coordinates);
    const [points, turned] = [new Float64Array(local.length), vec3()];
    for (let at = 0; at < points.length; at += 3)
      transform(turned, rotation, local.subarray(at, at + 3)).forEach((value, k) => (points[at + k] = pose[k] + value));

    const stresses = stressAt(field, coordinates);
    const [vonMises, absMax] = (['vonMises', 'signedAbsMax'] as const).map((measure) =>
      contourOf(field, stresses, { of: 'stress', measure, side: 'both' }),
    );
    const axes = [0, 1, 2].map((k) => positionOf(rotation, k));
    const toGlobal = Float64Array.from(TENSOR_PAIRS.flatMap(([i, j]) => componentWeights(axes[i], axes[j])));
    const [tensors, tensor] = [new Float32Array(2 * points.length).fill(NaN), new Float64Array(6)];
    vonMises.points.forEach((point, vertex) => {
      if (point >= 0) tensors.set(applyRows(toGlobal, stresses.subarray(6 * point, 6 * point + 6), tensor), 6 * vertex);
    });
    const data = [
      dataArray('node', geometry.nodeIds),
      dataArray(
        'displacement',
        Float32Array.from(points, (value, k) => value - rest[k]),
        3,
      ),
      dataArray('stress', tensors, 6),
      dataArray('vonMises', Float32Array.from(vonMises.values)),
      dataArray('signedAbsMax', Float32Array.from(absMax.values)),
    ];
    return { points, data };
  };
}

/** The surface of each FE part at every `stride`-th stored step and the last, and the .pvd file that lists them. */
export function writeParaView(run: FinishedRun, folder: string, names: string[], stride: number): string[] {
  if (run.parts.length === 0) throw new InputError('The run has no FE part, and so no surface to export.');
  const rows = [...run.times.keys()].filter((row) => row % stride === 0 || row === run.times.length - 1);
  const entries = run.parts.flatMap(({ recipe: { id, label } }, part) => {
    const [snapshot, cells] = [snapshotOf(run, id), cellsOf(run.surface(id).geometry)];
    return rows.map((row, index) => {
      run.progress?.(`Writing ${label}`, index / rows.length);
      const { points, data } = snapshot(row);
      const piece =
        `<Piece NumberOfPoints="${points.length / 3}" NumberOfCells="${cells.count}">\n` +
        `<PointData Scalars="vonMises">\n${data.join('\n')}\n</PointData>\n` +
        `<Points>${dataArray('points', points, 3)}</Points>\n<Cells>\n${cells.xml}\n</Cells>\n</Piece>`;
      const file = `${names[part]}-${String(index).padStart(5, '0')}.vtu`;
      writeAtomically(join(folder, file), vtkFile('UnstructuredGrid', piece), false);
      return { file, xml: `<DataSet timestep="${run.times[row]}" part="${part}" file="${escaped(file)}"/>` };
    });
  });
  writeAtomically(join(folder, 'series.pvd'), vtkFile('Collection', entries.map(({ xml }) => xml).join('\n')));
  return ['series.pvd', ...entries.map(({ file }) => file)].map((file) => join(folder, file));
}
