import type { Bounds } from '../geometry/frame';
import type { Orbit } from '../geometry/orbit';
import type { Piece, PlacedPiece } from '../pieces/piece';
import type { Poses } from '../poses';
import type { PartSurface } from '../surfaces';
import { colourOf, type Appearance } from './appearance';
import { LAYERS } from './gpu';
import { LineSet, type Polyline } from './line-set';
import { PartMesh } from './part-mesh';
import { PieceBatch } from './piece-batch';
import { Stage } from './stage';

/** Everything in one frame. Lists that keep their identity are not sent to the GPU again. */
export interface Picture {
  orbit: Orbit;
  bounds: Bounds;
  appearance: Appearance;
  poses: Poses;
  surfaces: readonly PartSurface[];
  /** For each part that is coloured, its vertices' places on the colour scale: 0 to 1, or −1 for none. */
  contours: ReadonlyMap<string, Float64Array>;
  bodies: { pieces: readonly Piece[]; placed: readonly PlacedPiece[] };
  symbols: { pieces: readonly Piece[]; placed: readonly PlacedPiece[] };
  grid: readonly Polyline[];
  traces: readonly Polyline[];
}

/** Keeps the GPU's meshes in step with the pictures it is given. */
export class Painter {
  private readonly stage: Stage;
  private readonly grid: LineSet;
  private readonly traces: LineSet;
  private readonly batches = new Map<string, { pieces: readonly Piece[]; batch: PieceBatch }>();
  private parts = new Map<string, PartMesh>();

  constructor(canvas: HTMLCanvasElement, redraw: () => void) {
    this.stage = new Stage(canvas, redraw);
    this.grid = new LineSet(this.stage.scene, LAYERS.grid, 0.42);
    this.traces = new LineSet(this.stage.scene, LAYERS.symbols, 0.95);
  }

  /** The parts whose deformation the last picture lacks. */
  get undeformed(): string[] {
    return [...this.parts].filter(([, mesh]) => mesh.isTooLarge).map(([part]) => part);
  }

  /** Draws at once, so the caller can copy the canvas. */
  paint(picture: Picture): void {
    const { palette } = picture.appearance;
    this.updateParts(picture);
    this.updatePieces('bodies', picture);
    this.updatePieces('symbols', picture);
    this.grid.update(picture.grid, colourOf('grid', palette));
    this.traces.update(picture.traces, colourOf('trace', palette));
    this.stage.render(picture.orbit, picture.bounds);
  }

  dispose(): void {
    this.stage.dispose();
  }

  private updateParts({ surfaces, poses, appearance, contours }: Picture): void {
    const before = this.parts;
    this.parts = new Map();
    for (const surface of surfaces) {
      const { part, geometry, shapes } = surface;
      const known = before.get(part);
      const isSame = known?.geometry === geometry && known.shapes === shapes;
      const mesh = isSame ? known : new PartMesh(this.stage.scene, geometry, shapes);
      mesh.update(surface, poses, appearance, contours.get(part));
      this.parts.set(part, mesh);
    }
    for (const [part, mesh] of before) if (this.parts.get(part) !== mesh) mesh.dispose();
  }

  private updatePieces(role: 'bodies' | 'symbols', picture: Picture): void {
    const { pieces, placed } = picture[role];
    const known = this.batches.get(role);
    const batch = known?.pieces === pieces ? known.batch : new PieceBatch(this.stage.scene, pieces, role);
    if (batch !== known?.batch) known?.batch.dispose();
    this.batches.set(role, { pieces, batch });
    batch.update(placed, picture.appearance);
  }
}
