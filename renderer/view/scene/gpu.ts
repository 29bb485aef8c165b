import { Constants } from '@babylonjs/core/Engines/constants';
import { ShaderMaterial } from '@babylonjs/core/Materials/shaderMaterial';
import { RawTexture } from '@babylonjs/core/Materials/Textures/rawTexture';
import { Mesh } from '@babylonjs/core/Meshes/mesh';
import type { Scene } from '@babylonjs/core/scene';
import { TABLE_WIDTH, type Program } from './shaders';

/** Drawn in this order. Symbols are drawn faintly where a body hides them, and then in full where none does. */
export const LAYERS = { grid: 0, bodies: 1, hiddenSymbols: 2, symbols: 3 } as const;

/** Numbers for a shader, four a texel. */
export class Table {
  readonly values: Float32Array;
  readonly texture: RawTexture;

  constructor(scene: Scene, texels: number, fill?: (values: Float32Array) => void) {
    const width = Math.max(1, Math.min(texels, TABLE_WIDTH));
    const height = Math.max(1, Math.ceil(texels / TABLE_WIDTH));
    this.values = new Float32Array(4 * width * height);
    fill?.(this.values);
    const { TEXTURE_NEAREST_SAMPLINGMODE: nearest, TEXTURETYPE_FLOAT: float } = Constants;
    this.texture = RawTexture.CreateRGBATexture(this.values, width, height, scene, false, false, nearest, float);
  }

  upload(): void {
    this.texture.update(this.values);
  }
}

/** A mesh and the material that only it uses. */
export class Drawable {
  readonly mesh: Mesh;
  readonly material: ShaderMaterial;

  constructor(scene: Scene, program: Program, layer: number, primitive: 'triangles' | 'lines') {
    const { vertexSource, fragmentSource, attributes, uniforms, samplers } = program;
    this.material = new ShaderMaterial(
      '',
      scene,
      { vertexSource, fragmentSource },
      { attributes: [...attributes], uniforms: ['view', 'viewProjection', ...uniforms], samplers: [...samplers] },
    );
    this.material.sideOrientation = Constants.MATERIAL_CounterClockWiseSideOrientation;
    if (primitive === 'lines') this.material.fillMode = Constants.MATERIAL_LineListDrawMode;
    this.mesh = new Mesh('', scene);
    this.mesh.material = this.material;
    this.mesh.renderingGroupId = layer;
    // The shaders place the vertices, so Babylon's bounds mean nothing.
    this.mesh.alwaysSelectAsActiveMesh = true;
    this.mesh.doNotSyncBoundingInfo = true;
    this.mesh.isVisible = false;
  }

  setGeometry(attributes: Record<string, Float32Array>, indices: Uint32Array): void {
    this.mesh.isVisible = indices.length > 0;
    if (indices.length === 0) return;
    const count = attributes.position.length / 3;
    for (const [name, values] of Object.entries(attributes)) {
      this.mesh.setVerticesData(name, values, false, values.length / count);
    }
    this.mesh.setIndices(indices, count);
  }

  /** Below 1, it is blended after all that is opaque. */
  setOpacity(opacity: number): void {
    this.material.alpha = opacity;
    this.material.alphaMode = Constants.ALPHA_LAYER_ACCUMULATE;
  }

  dispose(): void {
    this.mesh.dispose();
    this.material.dispose(false, false);
  }
}
