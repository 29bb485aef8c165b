import { Resvg, initWasm } from '@resvg/resvg-wasm';
import wasm from '@resvg/resvg-wasm/index_bg.wasm';
import regular from 'dejavu-fonts-ttf/ttf/DejaVuSans.ttf';
import bold from 'dejavu-fonts-ttf/ttf/DejaVuSans-Bold.ttf';
import type { Figure, Report } from '../document';
import { PdfWriter } from './pdf';

// A bundle of its own, with its fonts: it is large, and few commands need it. `loadPrinting` gives it.

const fonts = { regular: Buffer.from(regular, 'base64'), bold: Buffer.from(bold, 'base64') };
let ready: Promise<void> | undefined;

export function reportPdf(report: Report): Promise<Uint8Array[]> {
  return new PdfWriter(report, fonts).write();
}

/** At twice the figure's size. */
export async function figurePng({ svg }: Figure): Promise<Uint8Array> {
  await (ready ??= initWasm(Buffer.from(wasm, 'base64')));
  return new Resvg(svg, { fitTo: { mode: 'zoom', value: 2 }, font: { fontBuffers: [fonts.regular] } }).render().asPng();
}
