// Signs a hand-written PDF, and asks what Pechat makes of it after a change.
import { expect } from 'vitest';
import type { Notice } from '../../electron/api/catalogue.ts';
import { buildPdf, objectText, render, revise, type Objects } from './pdf.ts';
import { renderWithPdfjs } from './pdfjs.ts';
import type { Scratch } from './scratch.ts';
import { signingDesk, type Options } from './signing.ts';

export const edited = (pdf: Buffer, number: number, from: string | RegExp, to: string) => ({
  [number]: objectText(pdf, number).replace(from, to),
});
export const annotated = (pdf: Buffer) => edited(pdf, 3, /(?<=\/Annots \[[^\]]*)\]/, ' 90 0 R]');
export const withField = (pdf: Buffer) => ({
  ...annotated(pdf),
  ...edited(pdf, 6, '/Fields [', '/Fields [90 0 R '),
});

/** Appends `objects`, and as object 80 a document time-stamp that covers them, with no token in it. */
export function timeStamped(pdf: Buffer, objects: Objects) {
  const range = `/ByteRange [${' '.repeat(30)}]`;
  const stamp = `<< /Type /DocTimeStamp /SubFilter /ETSI.RFC3161 ${range} /Contents <00> >>`;
  const stamped = revise(pdf, { ...objects, 80: stamp });
  const gap = stamped.lastIndexOf('<00>');
  stamped.write(`/ByteRange [0 ${gap} ${gap + 4} ${stamped.length - gap - 4}`, stamped.lastIndexOf(range));
  return stamped;
}

/** Pechat clears `NeedAppearances` as it signs, unless a widget has letters that its font lacks. */
function keepingFlag(objects: Objects): Objects {
  if (!objects[6]?.includes('/NeedAppearances true')) return objects;
  const widget = '<< /Subtype /Widget /FT /Tx /V <FEFF4E2D> /Rect [500 20 520 40] >>';
  return { ...objects, 3: objects[3]!.replace('/Annots [', `/Annots [${widget} `) };
}

export type Viewer = 'Poppler' | 'pdf.js' | 'pdf.js with forms';

export async function changesDesk(scratch: Scratch) {
  const desk = await signingDesk(scratch);
  const signed = async (objects: Objects, options?: Options) =>
    (await desk.sign(buildPdf(keepingFlag(objects)), options)).bytes;

  /** The first signature's verdict, and the codes of its findings with those nested in them. */
  async function validated(pdf: Buffer) {
    const { verdict, findings, intact } = (await desk.verify(pdf)).signatures[0]!;
    const notices = findings.flatMap((finding) => [finding, (finding.params.change as Notice) ?? []].flat());
    const errors = findings
      .filter(({ severity }) => severity === 'error')
      .map((finding) => ((finding.params.change as Notice) ?? finding).code);
    return { verdict, intact, errors, codes: notices.map(({ code }) => code), notices };
  }

  async function expectChange(pdf: Buffer, verdict: string, code: string, params = {}) {
    const outcome = await validated(pdf);
    expect(outcome.notices).toContainEqual(
      expect.objectContaining({ code, params: expect.objectContaining(params) }),
    );
    expect(outcome.verdict).toBe(verdict);
  }

  const shown = (pdf: Buffer, viewer: Viewer) =>
    viewer === 'Poppler' ? render(desk.save(pdf)) : renderWithPdfjs(pdf, { forms: viewer !== 'pdf.js' });

  /** The viewer draws the two differently, only the original is valid, and the finding `code` is an error. */
  async function expectCaught(original: Buffer, changed: Buffer, code: string, viewer: Viewer = 'Poppler') {
    const [one, other] = await Promise.all([original, changed].map((pdf) => shown(pdf, viewer)));
    expect(one!.pixels.equals(other!.pixels), `${viewer} draws the same`).toBe(false);
    expect((await validated(original)).verdict, 'the original').toBe('valid');
    const { intact, verdict, errors } = await validated(changed);
    expect(errors).toContain(code);
    expect(verdict, 'the changed file').not.toBe('valid');
    expect(intact).toBe(true);
  }

  return { desk, signed, validated, expectChange, expectCaught };
}
