import FFT from 'fft.js';
import type { ComplexArray } from './complex-lu';

/**
 * The discrete Fourier transform of any length, as a convolution of a length that is a power of two: Bluestein, "A
 * linear filtering approach to the computation of discrete Fourier transform", 1970.
 */
export class Fourier {
  private readonly fft: FFT;
  /** exp(−iπk²/n), and the transform of its conjugate; real and imaginary parts alternate. */
  private readonly chirp: Float64Array;
  private readonly kernel: Float64Array;
  private readonly input: Float64Array;
  private readonly output: Float64Array;

  constructor(readonly size: number) {
    const padded = 2 ** Math.max(1, Math.ceil(Math.log2(2 * size - 1)));
    this.fft = new FFT(padded);
    [this.kernel, this.input, this.output] = [0, 1, 2].map(() => new Float64Array(2 * padded));
    this.chirp = new Float64Array(2 * size);
    for (let k = 0; k < size; k++) {
      const angle = (Math.PI * ((k * k) % (2 * size))) / size;
      const mirror = (padded - k) % padded;
      this.chirp[2 * k] = this.input[2 * k] = this.input[2 * mirror] = Math.cos(angle);
      this.chirp[2 * k + 1] = -(this.input[2 * k + 1] = this.input[2 * mirror + 1] = Math.sin(angle));
    }
    this.fft.transform(this.kernel, this.input);
  }

  /** Xk = Σ xn exp(−2πi kn / size), in place. */
  forward({ re, im }: ComplexArray): void {
    const { chirp, kernel, input, output, size } = this;
    input.fill(0);
    for (let k = 0; k < size; k++) {
      input[2 * k] = re[k] * chirp[2 * k] - im[k] * chirp[2 * k + 1];
      input[2 * k + 1] = re[k] * chirp[2 * k + 1] + im[k] * chirp[2 * k];
    }
    this.fft.transform(output, input);
    for (let at = 0; at < input.length; at += 2) {
      input[at] = output[at] * kernel[at] - output[at + 1] * kernel[at + 1];
      input[at + 1] = output[at] * kernel[at + 1] + output[at + 1] * kernel[at];
    }
    this.fft.inverseTransform(output, input);
    for (let k = 0; k < size; k++) {
      re[k] = output[2 * k] * chirp[2 * k] - output[2 * k + 1] * chirp[2 * k + 1];
      im[k] = output[2 * k] * chirp[2 * k + 1] + output[2 * k + 1] * chirp[2 * k];
    }
  }

  /** Undoes `forward`. */
  inverse({ re, im }: ComplexArray): void {
    this.forward({ re: im, im: re });
    for (let k = 0; k < this.size; k++) {
      re[k] /= this.size;
      im[k] /= this.size;
    }
  }
}
