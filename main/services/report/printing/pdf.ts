import PDFDocument from 'pdfkit';
import drawSvg from 'svg-to-pdfkit';
import { numericColumns, type Figure, type Report, type ReportBlock, type ReportTable } from '../document';
import { INK, MUTED, RULE, shortened } from '../svg';

/** In points, on A4. */
const [MARGIN, WIDTH, BOTTOM, PADDING] = [52, 491, 785, 6];
const [ACCENT, WARNING] = ['#1f6fc5', '#d9620f'];
/** A cell must fit on a page. */
const MOST_CELL_CHARACTERS = 600;

/** Roughly, of the first rows of a table, which stay on one page. */
function keptHeight(block?: ReportBlock): number {
  return block?.kind === 'table' ? 15 * Math.min(block.rows.length + 2, 10) : 30;
}

export class PdfWriter {
  private readonly pdf: PDFKit.PDFDocument;

  constructor(
    private readonly report: Report,
    fonts: Record<'regular' | 'bold', Buffer>,
  ) {
    // With no font here, pdfkit would look for files of its own.
    const options = { size: 'A4', margin: MARGIN, bufferPages: true, font: '', info: { Title: report.title } };
    this.pdf = new PDFDocument(options);
    for (const [name, font] of Object.entries(fonts)) this.pdf.registerFont(name, font);
  }

  async write(): Promise<Uint8Array[]> {
    const { title, subtitle, blocks } = this.report;
    this.style('bold', 20).text(title);
    this.style('regular', 9, MUTED).text(subtitle).moveDown(0.5);
    blocks.forEach((block, index) => this.block(block, blocks.slice(index + 1, index + 3)));
    this.footers();
    const chunks: Uint8Array[] = [];
    this.pdf.on('data', (chunk: Uint8Array) => chunks.push(chunk));
    await new Promise((resolve) => {
      this.pdf.on('end', resolve);
      this.pdf.end();
    });
    return chunks;
  }

  private style(font: 'regular' | 'bold', size: number, colour = INK): PDFKit.PDFDocument {
    return this.pdf.font(font).fontSize(size).fillColor(colour);
  }

  private makeRoom(height: number): void {
    if (this.pdf.y + height > BOTTOM) this.pdf.addPage();
  }

  private rule(colour: string, thickness: number): void {
    const { pdf } = this;
    pdf
      .moveTo(MARGIN, pdf.y)
      .lineTo(MARGIN + WIDTH, pdf.y)
      .lineWidth(thickness)
      .stroke(colour);
  }

  private block(block: ReportBlock, following: ReportBlock[]): void {
    const { pdf } = this;
    pdf.x = MARGIN;
    if (block.kind === 'table') return this.table(block);
    if (block.kind === 'figure') return this.figure(block, block.caption);
    if (block.kind === 'heading' || block.kind === 'subheading') {
      const next = following.find(({ kind }) => kind !== 'subheading');
      this.makeRoom(70 + (next?.kind === 'figure' ? this.scaleOf(next) * next.height : keptHeight(next)));
      if (pdf.y > MARGIN) pdf.y += block.kind === 'heading' ? 14 : 5;
      this.style('bold', block.kind === 'heading' ? 13 : 10).text(block.text).y += 3;
      if (block.kind === 'heading') {
        pdf.outline.addItem(block.text);
        this.rule(ACCENT, 1.2);
      }
    } else {
      const indent = block.kind === 'warning' ? 9 : 0;
      const options = { width: WIDTH - indent, lineGap: 2 };
      const height = this.style('regular', 8.5).heightOfString(block.text, options);
      this.makeRoom(height);
      if (indent) pdf.rect(MARGIN, pdf.y, 2, Math.min(height, BOTTOM - pdf.y)).fill(WARNING);
      pdf.fillColor(INK).text(block.text, MARGIN + indent, pdf.y, options);
    }
    pdf.y += 6;
  }

  private scaleOf({ width, height }: Figure): number {
    return Math.min(WIDTH / width, (BOTTOM - MARGIN - 110) / height);
  }

  private figure(figure: Figure, caption: string): void {
    const { pdf } = this;
    const scale = this.scaleOf(figure);
    this.makeRoom(scale * figure.height + 3 + this.style('regular', 8).heightOfString(caption, { width: WIDTH }));
    const top = pdf.y;
    pdf.save().translate(MARGIN, top).scale(scale);
    drawSvg(pdf, figure.svg, 0, 0, { ...figure, assumePt: true, fontCallback: () => 'regular' });
    pdf.restore();
    this.style('regular', 8, MUTED).text(caption, MARGIN, top + scale * figure.height + 3, { width: WIDTH }).y += 10;
  }

  /** Narrow columns get what they ask for, and the wide ones share the rest. */
  private columnWidths({ header, rows }: ReportTable): number[] {
    if (!header) return [0.32 * WIDTH, 0.68 * WIDTH];
    const widest = (texts: string[]): number =>
      texts.reduce((most, text) => Math.max(most, this.pdf.widthOfString(text)), 0);
    const wanted = header.map((title, column) => {
      this.style('bold', 7.5);
      const word = widest(title.split(' '));
      this.style('regular', 7.5);
      return Math.max(word, widest(rows.map((row) => row[column]))) + 2 * PADDING + 1;
    });
    const total = (cap: number): number => wanted.reduce((sum, width) => sum + Math.min(width, cap), 0);
    let cap = WIDTH;
    while (total(cap) > WIDTH) cap--;
    return wanted.map((width) => Math.min(width, cap) + (WIDTH - total(cap)) / wanted.length);
  }

  private table(table: ReportTable): void {
    const { pdf } = this;
    this.makeRoom(keptHeight(table));
    const [widths, isNumeric] = [this.columnWidths(table), numericColumns(table)];
    const options = widths.map(
      (width, k) => ({ width: width - 2 * PADDING, align: isNumeric[k] ? 'right' : 'left' }) as const,
    );
    const draw = (row: string[], isHeader: boolean): void => {
      const cells = row.map((cell) => shortened(cell, MOST_CELL_CHARACTERS));
      const font = isHeader ? 'bold' : 'regular';
      this.style(font, 7.5);
      const height = Math.max(...cells.map((cell, k) => pdf.heightOfString(cell, options[k]))) + 6;
      if (pdf.y + height + (isHeader ? 30 : 0) > BOTTOM) {
        pdf.addPage();
        if (table.header && !isHeader) draw(table.header, true);
      }
      const top = pdf.y;
      if (isHeader) pdf.rect(MARGIN, top, WIDTH, height).fill('#f1f4f8');
      cells.reduce((x, cell, k) => {
        this.style(font, 7.5, table.header || k ? INK : MUTED).text(cell, x + PADDING, top + 3, options[k]);
        return x + widths[k];
      }, MARGIN);
      pdf.y = top + height;
      this.rule(RULE, 0.5);
    };
    if (table.header) draw(table.header, true);
    for (const row of table.rows) draw(row, false);
    pdf.y += 10;
  }

  private footers(): void {
    const { pdf } = this;
    const { count } = pdf.bufferedPageRange();
    for (let page = 0; page < count; page++) {
      pdf.switchToPage(page);
      pdf.page.margins.bottom = 0;
      this.style('regular', 7.5, MUTED).text(shortened(this.report.title, 80), MARGIN, BOTTOM + 20);
      pdf.text(`Page ${page + 1} of ${count}`, MARGIN, BOTTOM + 20, { width: WIDTH, align: 'right' });
    }
  }
}
