import { Camera } from '@babylonjs/core/Cameras/camera';
import { Engine } from '@babylonjs/core/Engines/engine';
import { Color4 } from '@babylonjs/core/Maths/math.color';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector';
import { Scene } from '@babylonjs/core/scene';
import type { Bounds } from '../geometry/frame';
import { FIELD_OF_VIEW, type Orbit } from '../geometry/orbit';
import { LAYERS } from './gpu';

/** A camera whose matrices are given. */
class GivenCamera extends Camera {
  readonly given = Matrix.Identity();

  override _getViewMatrix(): Matrix {
    return this.given;
  }
}

/** A transparent canvas and what is on it. It draws only when asked to. */
export class Stage {
  readonly scene: Scene;
  private readonly engine: Engine;
  private readonly camera: GivenCamera;

  /** Throws where there is no WebGL 2. `redraw` is called when the picture was lost or left incomplete. */
  constructor(
    canvas: HTMLCanvasElement,
    private readonly redraw: () => void,
  ) {
    this.engine = new Engine(canvas, true, { alpha: true, stencil: false, audioEngine: false });
    if (this.engine.webGLVersion < 2) throw new Error('WebGL 2 is not available');
    this.engine.getCaps().parallelShaderCompile = undefined;
    this.engine.onContextRestoredObservable.add(redraw);
    this.scene = new Scene(this.engine);
    this.scene.useRightHandedSystem = true;
    this.scene.clearColor = new Color4(0, 0, 0, 0);
    this.scene.detachControl();
    for (const layer of Object.values(LAYERS)) this.scene.setRenderingAutoClearDepthStencil(layer, false);
    this.camera = new GivenCamera('', Vector3.Zero(), this.scene);
  }

  /** The canvas holds the picture until the caller's task ends, which is the time to copy it. */
  render(orbit: Orbit, content: Bounds): void {
    const ratio = window.devicePixelRatio;
    this.engine.setSize(Math.round(orbit.width * ratio), Math.round(orbit.height * ratio));
    this.aim(orbit, content);
    this.engine.beginFrame();
    this.scene.render();
    this.engine.endFrame();
    if (!this.scene.isReady(false)) this.scene.executeWhenReady(this.redraw);
  }

  dispose(): void {
    this.engine.dispose();
  }

  private aim(orbit: Orbit, content: Bounds): void {
    const { up, back } = orbit.axes();
    Matrix.LookAtRHToRef(orbit.eye, orbit.eye.subtract(back), up, this.camera.given);
    const far = 4 * orbit.distance + 2 * (Vector3.Distance(orbit.target, content.centre) + content.radius);
    const { width, height, pixelSize } = orbit;
    this.camera.freezeProjectionMatrix(
      orbit.orthographic
        ? Matrix.OrthoOffCenterRH(
            (-width * pixelSize) / 2,
            (width * pixelSize) / 2,
            (-height * pixelSize) / 2,
            (height * pixelSize) / 2,
            -far,
            far,
          )
        : Matrix.PerspectiveFovRH(FIELD_OF_VIEW, width / height, orbit.distance / 40, far),
    );
    this.camera.getViewMatrix(true);
  }
}
