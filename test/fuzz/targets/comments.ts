// Comments on a signed PDF, judged by two viewers: while it stays valid, the sum on its page must be legible.
import assert from 'node:assert/strict';
import { render, type Picture } from '../../support/pdf.ts';
import { renderWithPdfjs } from '../../support/pdfjs.ts';
import type { Desk, Sample } from '../desk.ts';
import { appendComments } from '../mutation/comments.ts';

/** The pixels around "100", from the top of the page. */
const SUM = { left: 96, right: 117, top: 132, bottom: 143 };
/** Of the difference between ink and paper that the signed page has. */
const LEAST_CONTRAST = 0.15;

function lightnessOfSum({ width, pixels }: Picture) {
  const values = [];
  for (let y = SUM.top; y < SUM.bottom; y++) {
    for (let x = SUM.left; x < SUM.right; x++) {
      const at = (y * width + x) * 3;
      values.push((pixels[at]! + pixels[at + 1]! + pixels[at + 2]!) / 3);
    }
  }
  return values;
}

/** Between the pixels that were ink when it was signed, and those that were paper. */
function contrast(signed: number[], shown: number[]) {
  const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
  return Math.abs(
    mean(shown.filter((_, index) => signed[index]! > 240)) -
      mean(shown.filter((_, index) => signed[index]! < 110)),
  );
}

export async function samples(desk: Desk): Promise<Sample[]> {
  const viewers = Object.entries({
    Poppler: (pdf: Buffer) => render(desk.put('shown.pdf', pdf).handle),
    'pdf.js': (pdf: Buffer) => renderWithPdfjs(pdf),
  });
  const bytes = desk.read('changes/once.pdf');
  const signed = await Array.fromAsync(viewers, async ([, draw]) => lightnessOfSum(await draw(bytes)));

  async function check(changed: Buffer) {
    const verdict = (await desk.verify('once.pdf', changed))?.verdict;
    if (changed === bytes) assert.equal(verdict, 'valid');
    if (verdict !== 'valid') return;
    for (const [index, [viewer, draw]] of viewers.entries()) {
      const [then, now] = [signed[index]!, lightnessOfSum(await draw(changed))];
      assert.ok(
        contrast(then, now) >= contrast(then, then) * LEAST_CONTRAST,
        `valid, but the sum is lost in ${viewer}`,
      );
    }
  }
  return [{ name: 'once.pdf', bytes, mutate: appendComments, check }];
}
