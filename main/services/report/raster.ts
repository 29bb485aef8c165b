import { zlibSync } from 'fflate';
import type { Vector3 } from '../../../solver/base/geometry';
import type { Rgb } from '../../../solver/post/colour-scale';

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, byte) => {
  let value = byte;
  for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
  return value;
});

function pngChunk(name: string, contents: Uint8Array): Buffer {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(name), contents, Buffer.alloc(4)]);
  const crc = chunk.subarray(4, -4).reduce((sum, byte) => CRC_TABLE[(sum ^ byte) & 255] ^ (sum >>> 8), -1);
  chunk.writeUInt32BE(contents.length);
  chunk.writeUInt32BE(~crc >>> 0, chunk.length - 4);
  return chunk;
}

/** A picture with a depth buffer, for reports made with no graphics card. Points are x, y in pixels, and nearness. */
export class Raster {
  private readonly nearness: Float32Array;
  /** As PNG has them: each row starts with a zero, for "not filtered". */
  private readonly rows: Uint8Array;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.nearness = new Float32Array(width * height).fill(-Infinity);
    this.rows = new Uint8Array((3 * width + 1) * height).fill(255);
    for (let y = 0; y < height; y++) this.rows[y * (3 * width + 1)] = 0;
  }

  /** `colourAt` takes the weights of the second and third corners. */
  triangle([a, b, c]: Vector3[], colourAt: (second: number, third: number) => Rgb): void {
    const area = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
    const [[left, right], [top, bottom]] = [this.width, this.height].map((size, k) => [
      Math.max(0, Math.ceil(Math.min(a[k], b[k], c[k]))),
      Math.min(size - 1, Math.max(a[k], b[k], c[k])),
    ]);
    for (let y = top; y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const u = ((x - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (y - a[1])) / area;
        const v = ((b[0] - a[0]) * (y - a[1]) - (x - a[0]) * (b[1] - a[1])) / area;
        if (u >= -1e-9 && v >= -1e-9 && u + v <= 1 + 1e-9)
          this.put(x, y, a[2] + u * (b[2] - a[2]) + v * (c[2] - a[2]), colourAt(u, v));
      }
    }
  }

  /** It is drawn a little nearer than it is, so that the face it lies on does not hide it. */
  line(from: Vector3, to: Vector3, colour: Rgb, thickness = 1): void {
    const steps = Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1])) || 1;
    for (let step = 0; step <= steps; step++) {
      const [x, y, near] = from.map((start, k) => start + ((to[k] - start) * step) / steps);
      for (let dot = 0; dot < thickness * thickness; dot++) {
        const [dx, dy] = [dot % thickness, Math.floor(dot / thickness)].map((shift) => shift - (thickness - 1) / 2);
        this.put(Math.round(x + dx), Math.round(y + dy), near + 3, colour);
      }
    }
  }

  png(): Buffer {
    const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 2, 0, 0, 0]);
    header.writeUInt32BE(this.width);
    header.writeUInt32BE(this.height, 4);
    const chunks = [pngChunk('IHDR', header), pngChunk('IDAT', zlibSync(this.rows)), pngChunk('IEND', Buffer.alloc(0))];
    return Buffer.concat([Buffer.from('89504e470d0a1a0a', 'hex'), ...chunks]);
  }

  private put(x: number, y: number, near: number, colour: Rgb): void {
    const pixel = y * this.width + x;
    if (x < 0 || x >= this.width || !(near > this.nearness[pixel])) return;
    this.nearness[pixel] = near;
    this.rows.set(colour, 3 * pixel + y + 1);
  }
}
