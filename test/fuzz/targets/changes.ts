// Updates to a signed PDF, judged by two viewers: what stays valid with no word of a change must look the same.
import assert from 'node:assert/strict';
import { hash } from 'node:crypto';
import { renderWithPdfjs } from '../../support/pdfjs.ts';
import { run } from '../../support/programs.ts';
import type { Desk, Sample } from '../desk.ts';
import { appendUpdate } from '../mutation/updates.ts';

/** The findings that tell the user of something new to see. */
const VISIBLE = /^pdf-change-(annotation|field|stamp)/;

async function looksOf(desk: Desk, bytes: Buffer) {
  const { handle } = desk.put('shown.pdf', bytes);
  const poppler = await run('pdftoppm', ['-r', '36', '-cropbox', '-q', handle]);
  const pdfjs = await renderWithPdfjs(bytes).catch(() => undefined);
  return { Poppler: hash('sha256', poppler.bytes), 'pdf.js': pdfjs && hash('sha256', pdfjs.pixels) };
}

export async function samples(desk: Desk): Promise<Sample[]> {
  const all = [];
  for (const { name, bytes } of desk.list('changes')) {
    const signedLooks = await looksOf(desk, bytes);
    async function check(changed: Buffer) {
      const signature = (await desk.verify(name, changed))?.signatures.at(-1);
      if (changed === bytes) assert.equal(signature?.verdict, 'valid', name);
      if (signature?.verdict !== 'valid' || signature.findings.some(({ code }) => VISIBLE.test(code))) return;
      const looks = await looksOf(desk, changed);
      for (const viewer of ['Poppler', 'pdf.js'] as const)
        assert.ok(
          looks[viewer] && looks[viewer] === signedLooks[viewer],
          `valid, but it looks different in ${viewer}`,
        );
    }
    all.push({ name, bytes, mutate: appendUpdate, check });
  }
  return all;
}
