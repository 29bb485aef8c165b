import { InputError } from '../base/errors';
import type { Vector3 } from '../base/geometry';
import type { BuiltinShape } from '../model/mesh-source';
import { meshLink } from './builtin-link';
import { between, elementCount, PatchMesher } from './builtin-patches';
import type { Material, Mesh } from './mesh';

type Sizes<Kind extends BuiltinShape['kind']> = Omit<Extract<BuiltinShape, { kind: Kind }>, 'material'>;
export type BuiltinSizes = { [Kind in BuiltinShape['kind']]: Sizes<Kind> }[BuiltinShape['kind']];

const AROUND_A_TUBE = 16;
/** Diameter over wall, beyond which a tube is a shell. */
const THIN_TUBE = 20;

/**
 * A shape along x from the origin, centred on that axis. The node sets "start" and "end" are its end faces, edges or
 * bores. Each is tied rigidly to an interface node on the axis: the sets "start centre" and "end centre".
 */
export function builtinMesh(shape: BuiltinSizes, material: Material): Mesh {
  const name = shape.kind === 'boxGirder' ? 'box girder' : shape.kind;
  const mesher = new PatchMesher(`built-in ${name}`, material, shape.length);
  if (shape.kind === 'link') meshLink(mesher, shape);
  else {
    if (shape.kind === 'bar') meshBar(mesher, shape);
    else if (shape.kind === 'tube') meshTube(mesher, shape);
    else if (shape.kind === 'plate') meshPlate(mesher, shape);
    else meshBoxGirder(mesher, shape);
    mesher.addInterface('start', [0, 0, 0], ([x]) => x);
    mesher.addInterface('end', [shape.length, 0, 0], ([x]) => x - shape.length);
  }
  return mesher.toMesh();
}

function nameSides(mesher: PatchMesher, width: number, height?: number): void {
  mesher.nameNodes('left', ([, y]) => y - width / 2);
  mesher.nameNodes('right', ([, y]) => y + width / 2);
  if (height === undefined) return;
  mesher.nameNodes('top', ([, , z]) => z - height / 2);
  mesher.nameNodes('bottom', ([, , z]) => z + height / 2);
}

function meshBar(mesher: PatchMesher, { length, width, height, divisions }: Sizes<'bar'>): void {
  const size = Math.max(Math.min(width, height) / 2, Math.max(width, height) / 4);
  const along = divisions ?? elementCount(length, 1.5 * size, 4, 40);
  const counts: Vector3 = [along, elementCount(width, size, 1, 4), elementCount(height, size, 1, 4)];
  mesher.solid(counts, (u, v, w) => [u * length, (v - 0.5) * width, (w - 0.5) * height]);
  nameSides(mesher, width, height);
}

function meshTube(mesher: PatchMesher, { length, diameter, wall, divisions }: Sizes<'tube'>): void {
  if (2 * wall >= diameter) throw new InputError("The tube's wall must be less than half its diameter.");
  const outer = diameter / 2;
  const size = (Math.PI * diameter) / AROUND_A_TUBE;
  const along = divisions ?? elementCount(length, 2 * size, 4, 30);
  const point = (radius: number, turn: number, x: number): Vector3 => {
    return [x * length, radius * Math.cos(2 * Math.PI * turn), radius * Math.sin(2 * Math.PI * turn)];
  };
  if (diameter / wall > THIN_TUBE) {
    mesher.shell('quad8', wall, [AROUND_A_TUBE, along], (u, v) => point(outer - wall / 2, u, v));
  } else {
    const counts: Vector3 = [elementCount(wall, size, 1, 3), AROUND_A_TUBE, along];
    mesher.solid(counts, (u, v, w) => point(between(outer - wall, outer, u), v, w));
  }
}

function meshPlate(mesher: PatchMesher, { length, width, thickness, divisions }: Sizes<'plate'>): void {
  const size = Math.max(length, width) / 32;
  const counts: [number, number] = [
    divisions ?? elementCount(length, size, 8, 32),
    2 * elementCount(width, 2 * size, 2, 16),
  ];
  mesher.shell('quad4', thickness, counts, (u, v) => [u * length, (v - 0.5) * width, 0]);
  nameSides(mesher, width);
}

/** The sizes are the outer ones; the shells lie in the middle of the walls. */
function meshBoxGirder(mesher: PatchMesher, { length, width, height, wall, divisions }: Sizes<'boxGirder'>): void {
  if (2 * wall >= Math.min(width, height)) {
    throw new InputError("The box girder's wall must be less than half its width and half its height.");
  }
  const [y, z] = [(width - wall) / 2, (height - wall) / 2];
  const size = Math.max(y, z) / 3;
  const along = divisions ?? elementCount(length, 1.5 * size, 8, 60);
  const [ys, zs] = [
    [-y, y, y, -y, -y],
    [-z, -z, z, z, -z],
  ];
  for (let side = 0; side < 4; side++) {
    const across = 2 * elementCount(side % 2 === 0 ? y : z, size, 2, 3);
    mesher.shell('quad4', wall, [across, along], (u, v) => {
      return [v * length, between(ys[side], ys[side + 1], u), between(zs[side], zs[side + 1], u)];
    });
  }
  nameSides(mesher, 2 * y, 2 * z);
}
