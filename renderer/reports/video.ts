import {
  BufferTarget,
  CanvasSource,
  Output,
  QUALITY_HIGH,
  WebMOutputFormat,
  getFirstEncodableVideoCodec,
} from 'mediabunny';
import { CancelledError } from '../../solver/base/errors';
import { formatNumber } from '../../solver/model/units';
import { BAND_COLOURS, scaleLabels } from '../../solver/post/colour-scale';
import { useContours } from '../contours/contour-store';
import { usePlayback } from '../playback/playback-store';
import { resultAxis } from '../results/axis';
import { useWork } from '../results/work-store';
import { useTheme } from '../theme/theme-store';
import { useContent } from '../view/content-store';
import { useView } from '../view/view-store';

const FRAME_RATE = 30;
const MOST_SECONDS = 600;

function drawLegend(context: CanvasRenderingContext2D): void {
  const { title, subtitle, scale, values } = useContours();
  if (values.size === 0) return;
  context.fillText([title, subtitle].filter(Boolean).join(', '), 12, 22);
  scaleLabels(scale).forEach((text, index) => context.fillText(text, 34, 42 + 26 * index));
  BAND_COLOURS.toReversed().forEach((rgb, band) => {
    context.fillStyle = `rgb(${rgb.join()})`;
    context.fillRect(12, 38 + 13 * band, 16, 13);
  });
}

function drawFrame(context: CanvasRenderingContext2D, view: HTMLCanvasElement): void {
  const [theme, { width, height }] = [useTheme(), context.canvas];
  const { label, unit } = resultAxis(useContent().project);
  const sky = context.createLinearGradient(0, 0, 0, height);
  ['--view-top', '--view-bottom'].forEach((name, stop) => sky.addColorStop(stop, theme.colour(name)));
  context.resetTransform();
  context.fillStyle = sky;
  context.fillRect(0, 0, width, height);
  context.drawImage(view, 0, 0);
  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = '12px sans-serif';
  context.fillStyle = theme.colour('--text');
  context.fillText(`${label} ${formatNumber(usePlayback().time ?? 0, 5)} ${unit}`, 12, height / devicePixelRatio - 12);
  drawLegend(context);
}

/** The whole of the current run as WebM, at the playback speed. Frames are drawn one by one, so none is dropped. */
export async function recordVideo(): Promise<Uint8Array> {
  const [playback, view, work] = [usePlayback(), useView(), useWork()];
  const [[start, end], { speed, time: before }] = [playback.span, playback];
  const frames = Math.ceil(((end - start) / speed) * FRAME_RATE) + 1;
  if (frames > MOST_SECONDS * FRAME_RATE)
    throw new Error('The video would last over ten minutes. Choose a higher playback speed.');
  const painted = (): HTMLCanvasElement => {
    if (!view.capture) throw new Error('A video is taken from the 3D view. Keep that open.');
    return view.capture();
  };
  // Encoders want even sizes.
  const [width, height] = [painted().width & ~1, painted().height & ~1];
  const context = Object.assign(document.createElement('canvas'), { width, height }).getContext('2d');
  const codec = await getFirstEncodableVideoCodec(['vp8', 'vp9', 'av1'], { width, height });
  if (!codec || !context) throw new Error('This browser cannot encode video.');
  const output = new Output({ format: new WebMOutputFormat(), target: new BufferTarget() });
  const source = new CanvasSource(context.canvas, { codec, bitrate: QUALITY_HIGH });
  output.addVideoTrack(source, { frameRate: FRAME_RATE });
  await output.start();
  playback.playing = false;
  try {
    for (let frame = 0; frame < frames; frame++) {
      if (work.isCancelled) throw new CancelledError();
      work.progress = { stage: 'Recording', fraction: frame / frames };
      await playback.showExactly(start + (frame * speed) / FRAME_RATE);
      drawFrame(context, painted());
      await source.add(frame / FRAME_RATE, 1 / FRAME_RATE);
      // Lets the window draw, and hear the Stop button.
      await new Promise((resume) => setTimeout(resume));
    }
    await output.finalize();
  } catch (error) {
    await output.cancel();
    throw error;
  } finally {
    playback.seek(before);
  }
  return new Uint8Array(output.target.buffer ?? new ArrayBuffer(0));
}
