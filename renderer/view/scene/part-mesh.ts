import { Vector4 } from '@babylonjs/core/Maths/math.vector';
import type { Scene } from '@babylonjs/core/scene';
import type { PartGeometry, SurfaceShapes } from '../../../main/api/types';
import { modeGroups, packModes, shadeSurface, type ShadedSurface } from '../geometry/surface';
import type { Poses } from '../poses';
import type { PartSurface } from '../surfaces';
import { colourOf, SEE_THROUGH_OPACITY, tinted, type Appearance } from './appearance';
import { Drawable, LAYERS, Table } from './gpu';
import { SURFACE, SURFACE_LINES, TABLE_WIDTH } from './shaders';

const shadings = new WeakMap<PartGeometry, ShadedSurface>();

/** The surface and edges of one part. A frame sends only its pose and its reduced coordinates. */
export class PartMesh {
  /** The basis does not fit in a texture, so the part is drawn undeformed. */
  readonly isTooLarge: boolean;
  private readonly basis: Table;
  private readonly coordinates: Table;
  private readonly contour: Table;
  private places?: Float64Array;
  private readonly drawables: Record<'faces' | 'featureEdges' | 'meshEdges' | 'members' | 'spiders', Drawable>;

  constructor(
    scene: Scene,
    readonly geometry: PartGeometry,
    readonly shapes: SurfaceShapes | undefined,
  ) {
    const groups = shapes?.nodes ? 0 : modeGroups(shapes?.count ?? 0);
    const texels = groups * geometry.positions.length;
    this.isTooLarge = texels > TABLE_WIDTH * scene.getEngine().getCaps().maxTextureSize;
    this.basis =
      shapes && groups > 0 && !this.isTooLarge
        ? new Table(scene, texels, (values) => packModes(shapes, values))
        : new Table(scene, 0);
    this.coordinates = new Table(scene, shapes?.nodes?.length ?? groups);

    this.contour = new Table(scene, Math.ceil(geometry.nodeIds.length / 4));
    const shaded = shadings.get(geometry) ?? shadeSurface(geometry.positions, geometry.triangles);
    shadings.set(geometry, shaded);
    const faces = new Drawable(scene, SURFACE, LAYERS.bodies, 'triangles');
    faces.setGeometry(shaded.attributes, shaded.indices);
    faces.material.backFaceCulling = false;
    // Pushes the faces back, so that the edges on them are drawn whole.
    faces.material.zOffset = faces.material.zOffsetUnits = 1;

    const vertex = Float32Array.from({ length: geometry.positions.length / 3 }, (_, index) => index);
    const lines = (pairs: Uint32Array): Drawable => {
      const drawable = new Drawable(scene, SURFACE_LINES, LAYERS.bodies, 'lines');
      drawable.setGeometry({ position: geometry.positions, vertex }, pairs);
      return drawable;
    };
    this.drawables = {
      faces,
      featureEdges: lines(geometry.featureEdges),
      meshEdges: lines(geometry.meshEdges),
      members: lines(geometry.lines),
      spiders: lines(geometry.spiderLines),
    };
    for (const { material } of Object.values(this.drawables)) {
      material.setTexture('basis', this.basis.texture).setTexture('coordinates', this.coordinates.texture);
      material.setTexture('contour', this.contour.texture);
    }
  }

  update({ part, paint }: PartSurface, poses: Poses, appearance: Appearance, places?: Float64Array): void {
    const isColoured = places?.length === this.geometry.nodeIds.length;
    if (isColoured && places !== this.places) {
      this.contour.values.set((this.places = places));
      this.contour.upload();
    }
    const { position, rotation } = poses.frame(part);
    const values = this.shapes && !this.isTooLarge ? poses.coordinates(part, this.shapes.count) : undefined;
    const nodes = this.shapes?.nodes;
    if (values) {
      const table = this.coordinates.values;
      if (!nodes) table.set(values);
      else for (let at = 0; at < 4 * nodes.length; at++) table[at] = values[6 * nodes[at >> 2] + (at & 3)];
      this.coordinates.upload();
    }
    const { style, palette, transparent, hidden } = appearance;
    const line = style === 'wireframe' || transparent ? tinted('wire', part, appearance) : colourOf('edge', palette);
    const looks = {
      faces: [style !== 'wireframe', tinted(paint, part, appearance), transparent ? SEE_THROUGH_OPACITY : 1],
      featureEdges: [style !== 'shaded', line, 0.8],
      meshEdges: [style === 'mesh' || style === 'wireframe', line, 0.25],
      members: [true, tinted('wire', part, appearance), 1],
      spiders: [style !== 'shaded', colourOf('support', palette), 0.35],
    } as const;
    for (const [name, [isShown, colour, opacity]] of Object.entries(looks)) {
      const drawable = this.drawables[name as keyof typeof looks];
      drawable.mesh.setEnabled(isShown && !hidden.has(part));
      drawable.setOpacity(opacity);
      drawable.material
        .setVector3('origin', position)
        .setVector4('rotation', Vector4.FromArray(rotation.asArray()))
        .setInt('groups', values && nodes ? -1 : modeGroups(values?.length ?? 0))
        .setInt('isColoured', Number(isColoured && (name === 'faces' || name === 'members')))
        .setColor4('colour', colour.toColor4(opacity));
    }
  }

  dispose(): void {
    for (const drawable of Object.values(this.drawables)) drawable.dispose();
    this.basis.texture.dispose();
    this.coordinates.texture.dispose();
    this.contour.texture.dispose();
  }
}
