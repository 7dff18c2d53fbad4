// One page that needs nothing else, runs nothing and loads nothing.
import { hash } from 'node:crypto';
import type { Report } from '../../../api/report.ts';
import type { Block, Text } from '../../pdf/drawing/layout.ts';
import { outline, type Illustrations } from './outline.ts';
import type { Words } from './words.ts';

const STYLE = `
body { max-width: 60rem; margin: 2rem auto; padding: 0 1.5rem; background: #fff; color: #1b1f27;
  font: 14px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { font-size: 1.7em; }
h2 { margin: 1.6em 0 .5em; padding-top: .8em; border-top: 2px solid #dfe2e8; font-size: 1.25em; }
h3 { margin: 1.4em 0 .4em; font-size: 1.05em; }
dl { display: grid; grid-template-columns: 30% 70%; row-gap: .15em; margin: .6em 0; }
dd { margin: 0; }
table { width: 100%; margin: .8em 0; border-collapse: collapse; table-layout: fixed; font-size: .92em; }
th, td { padding: .3em .6em .3em 0; border-bottom: 1px solid #dfe2e8; text-align: start; vertical-align: top; }
figure { margin: .8em 0; } img { max-width: 100%; }
.good { color: #17693a; } .warning { color: #80530a; } .bad { color: #b0261e; } .muted, dt { color: #575f6e; }
@page { margin: 17mm; }
@media print {
  body { max-width: none; margin: 0; padding: 0; font-size: 9.5pt; }
  h2, h3 { break-after: avoid; }
  tr, dl, figure { break-inside: avoid; }
}
`;

const POLICY = `default-src 'none'; img-src data:; style-src 'sha256-${hash('sha256', STYLE, 'base64')}'; base-uri 'none'; form-action 'none'`;

export function* htmlReport(
  report: Report,
  words: Words,
  madeAt: Date,
  pictures: Illustrations,
): Generator<string> {
  const title = escape(words.say('report-title'));
  yield `<!doctype html>
<html lang="${words.language}">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body>
<main>
<h1>${title}</h1>
`;
  for (const block of outline(report, words, madeAt, pictures)) yield `${markupOf(block)}\n`;
  yield '</main>\n</body>\n</html>\n';
}

function markupOf(block: Block): string {
  switch (block.kind) {
    case 'heading':
      return element(`h${block.level ?? 1}`, block.text);
    case 'paragraph':
      return element('p', block.text);
    case 'facts':
      return `<dl>${block.rows.map(([label, value]) => element('dt', label) + element('dd', value)).join('')}</dl>`;
    case 'table': {
      const row = (tag: string, cells: Text[]): string =>
        `<tr>${cells.map((cell) => element(tag, cell)).join('')}</tr>\n`;
      // The policy allows no style attribute.
      const columns = block.widths.map((width) => `<col width="${width}%">`).join('');
      const head = block.header ? `<thead>${row('th', block.header)}</thead>` : '';
      const body = block.rows.map((cells) => row('td', cells)).join('');
      return `<table><colgroup>${columns}</colgroup>${head}<tbody>${body}</tbody></table>`;
    }
    case 'picture': {
      const source = `data:image/png;base64,${Buffer.from(block.png).toString('base64')}`;
      return `<figure><img src="${source}" alt="">${element('figcaption', block.caption)}</figure>`;
    }
    case 'space':
      return '';
  }
}

function element(tag: string, content: Text): string {
  const { text, bold, tone }: Exclude<Text, string> =
    typeof content === 'string' ? { text: content } : content;
  const lines = escape(text).replaceAll('\n', '<br>');
  return `<${tag}${tone ? ` class="${tone}"` : ''}>${bold ? `<strong>${lines}</strong>` : lines}</${tag}>`;
}

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
