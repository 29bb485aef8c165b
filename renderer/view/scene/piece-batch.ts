import { Constants } from '@babylonjs/core/Engines/constants';
import type { Scene } from '@babylonjs/core/scene';
import type { Piece, PlacedPiece } from '../pieces/piece';
import { SEE_THROUGH_OPACITY, tinted, type Appearance } from './appearance';
import { Drawable, LAYERS, Table } from './gpu';
import { PIECES } from './shaders';

const HIDDEN_OPACITY = 0.5;
const SLOT_SIZE = 16;

function merge(pieces: readonly Piece[]): [Record<string, Float32Array>, Uint32Array] {
  const count = pieces.reduce((sum, { shape }) => sum + shape.vertices.length, 0);
  const [position, normal, slot] = [3, 3, 2].map((width) => new Float32Array(width * count));
  const indices = new Uint32Array(pieces.reduce((sum, { shape }) => sum + shape.indices.length, 0));
  let [vertexCount, indexCount, slotCount] = [0, 0, 0];
  for (const { shape, segments = 0 } of pieces) {
    for (const index of shape.indices) indices[indexCount++] = vertexCount + index;
    for (const vertex of shape.vertices) {
      vertex.position.toArray(position, 3 * vertexCount);
      vertex.normal.toArray(normal, 3 * vertexCount);
      slot[2 * vertexCount] = slotCount + Math.round(vertex.along * segments);
      slot[2 * vertexCount++ + 1] = vertex.along;
    }
    slotCount += segments + 1;
  }
  return [{ position, normal, slot }, indices];
}

/** Any number of pieces as one mesh. A frame rewrites only the table of their placements. */
export class PieceBatch {
  private readonly slots: Table;
  private readonly plain: Drawable;
  private readonly hidden?: Drawable;

  constructor(
    scene: Scene,
    pieces: readonly Piece[],
    private readonly role: 'bodies' | 'symbols',
  ) {
    this.slots = new Table(scene, 4 * pieces.reduce((sum, { segments = 0 }) => sum + segments + 1, 0));
    const geometry = merge(pieces);
    const create = (layer: number, opacity: number): Drawable => {
      const drawable = new Drawable(scene, PIECES, layer, 'triangles');
      drawable.setGeometry(...geometry);
      drawable.setOpacity(opacity);
      drawable.material.setTexture('slots', this.slots.texture).setFloat('opacity', opacity);
      return drawable;
    };
    this.plain = create(LAYERS[role], 1);
    if (role === 'bodies') return;
    this.hidden = create(LAYERS.hiddenSymbols, HIDDEN_OPACITY);
    this.hidden.material.depthFunction = Constants.GREATER;
  }

  /** `placed` lists the pieces in the order they were given; one with no placements is not drawn. */
  update(placed: readonly PlacedPiece[], appearance: Appearance): void {
    const values = this.slots.values.fill(0);
    let first = 0;
    for (const { piece, placements } of placed) {
      const colour = tinted(piece.paint, piece.object, appearance);
      placements.forEach(({ position, rotation, size, length = 0 }, index) => {
        const at = first + SLOT_SIZE * index;
        position.toArray(values, at);
        values[at + 3] = size;
        rotation.toArray(values, at + 4);
        values[at + 8] = length;
        colour.toArray(values, at + 12);
      });
      first += SLOT_SIZE * ((piece.segments ?? 0) + 1);
    }
    this.slots.upload();
    if (this.role === 'symbols') return;
    const opacity = appearance.transparent ? SEE_THROUGH_OPACITY : 1;
    this.plain.setOpacity(opacity);
    this.plain.material.setFloat('opacity', opacity);
    this.plain.material.wireframe = appearance.style === 'wireframe';
  }

  dispose(): void {
    this.plain.dispose();
    this.hidden?.dispose();
    this.slots.texture.dispose();
  }
}
