// scripts/build.mjs bundles these files as base64 text.
declare module 'dejavu-fonts-ttf/ttf/*' {
  const base64: string;
  export default base64;
}

declare module '@resvg/resvg-wasm/index_bg.wasm' {
  const base64: string;
  export default base64;
}

declare module 'svg-to-pdfkit' {
  export default function draw(document: PDFKit.PDFDocument, svg: string, x: number, y: number, options: object): void;
}
