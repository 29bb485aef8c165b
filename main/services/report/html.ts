import { escaped, numericColumns, type Report, type ReportBlock, type ReportTable } from './document';

const STYLE = `
body { max-width: 760px; margin: 40px auto; padding: 0 20px; color: #1c2430; background: #fff;
  font: 14px/1.5 system-ui, sans-serif; overflow-wrap: break-word; }
h1 { margin: 0; font-size: 28px; }
h2 { margin: 36px 0 10px; padding-bottom: 4px; border-bottom: 2px solid #1f6fc5; font-size: 19px; }
h3 { margin: 22px 0 6px; font-size: 15px; }
h2, h3 { break-after: avoid; }
header p, figcaption { margin: 2px 0; color: #5b6675; }
nav { margin-top: 12px; }
nav a { margin-right: 14px; white-space: nowrap; color: #1f6fc5; text-decoration: none; }
table { width: 100%; margin: 10px 0; border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: 4px 8px; border-bottom: 1px solid #d9dee5; text-align: left; vertical-align: top; }
thead th { background: #f1f4f8; }
tbody th { width: 30%; color: #5b6675; font-weight: normal; }
.number { text-align: right; white-space: nowrap; }
.warning { padding: 6px 10px; border-left: 3px solid #d9620f; background: #fdf4ec; white-space: pre-line; }
figure { margin: 16px 0; break-inside: avoid; }
figure svg { width: 100%; height: auto; }
figcaption { font-size: 13px; }`;

function tableHtml(table: ReportTable): string {
  const isNumeric = numericColumns(table);
  const cell = (tag: string, text: string, column: number): string =>
    `<${tag}${isNumeric[column] ? ' class="number"' : ''}>${escaped(text)}</${tag}>`;
  const head = table.header && `<thead><tr>${table.header.map((text, k) => cell('th', text, k)).join('')}</tr></thead>`;
  const rows = table.rows.map(
    (row) => `<tr>${row.map((text, k) => cell(head || k ? 'td' : 'th', text, k)).join('')}</tr>`,
  );
  return `<table>${head ?? ''}<tbody>\n${rows.join('\n')}\n</tbody></table>`;
}

function blockHtml(block: ReportBlock, index: number): string {
  switch (block.kind) {
    case 'heading':
      return `<h2 id="s${index}">${escaped(block.text)}</h2>`;
    case 'subheading':
      return `<h3>${escaped(block.text)}</h3>`;
    case 'paragraph':
      return `<p>${escaped(block.text)}</p>`;
    case 'warning':
      return `<p class="warning">${escaped(block.text)}</p>`;
    case 'table':
      return tableHtml(block);
    case 'figure':
      return `<figure>${block.svg}<figcaption>${escaped(block.caption)}</figcaption></figure>`;
  }
}

/** One file, which runs no script and loads nothing. */
export function reportHtml({ title, subtitle, blocks }: Report): string {
  const links = blocks.flatMap((block, k) =>
    block.kind === 'heading' ? `<a href="#s${k}">${escaped(block.text)}</a>` : [],
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>${escaped(title)}</title>
<style>${STYLE}</style>
</head>
<body>
<header><h1>${escaped(title)}</h1><p>${escaped(subtitle)}</p><nav>${links.join(' ')}</nav></header>
${blocks.map(blockHtml).join('\n')}
</body>
</html>
`;
}
