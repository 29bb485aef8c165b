import type { Color3 } from '@babylonjs/core/Maths/math.color';
import type { Vector3 } from '@babylonjs/core/Maths/math.vector';
import type { Scene } from '@babylonjs/core/scene';
import { Drawable } from './gpu';
import { LINES } from './shaders';

export interface Polyline {
  points: Vector3[];
  /** From 0 to 1 at each point. Absent: 1. */
  strengths?: number[];
}

/** Lines in global coordinates, which hide nothing. */
export class LineSet {
  private readonly drawable: Drawable;
  private lines: readonly Polyline[] = [];

  constructor(
    scene: Scene,
    layer: number,
    private readonly opacity: number,
  ) {
    this.drawable = new Drawable(scene, LINES, layer, 'lines');
    this.drawable.setOpacity(opacity);
  }

  update(lines: readonly Polyline[], colour: Color3): void {
    this.drawable.material.setColor4('colour', colour.toColor4(this.opacity));
    if (lines === this.lines) return;
    this.lines = lines;
    const [position, strength, indices]: number[][] = [[], [], []];
    for (const { points, strengths } of lines) {
      points.forEach(({ x, y, z }, index) => {
        if (index > 0) indices.push(strength.length - 1, strength.length);
        position.push(x, y, z);
        strength.push(strengths?.[index] ?? 1);
      });
    }
    const attributes = { position: new Float32Array(position), strength: new Float32Array(strength) };
    this.drawable.setGeometry(attributes, new Uint32Array(indices));
  }
}
