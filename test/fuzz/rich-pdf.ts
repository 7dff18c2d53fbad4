// Two pages with one of everything that decides how a PDF looks.
import { appearance, catalog, FORM, page, say, stream, textField, type Objects } from '../support/pdf.ts';

const comment = (entries: string) => `<< /Type /Annot /F 4 /P 3 0 R ${entries} >>`;

export const RICH_PDF: Objects = {
  ...FORM,
  1: catalog('/AcroForm 6 0 R /OCProperties << /OCGs [16 0 R] /D << /OFF [16 0 R] >> >>'),
  2: '<< /Type /Pages /Kids [3 0 R 11 0 R] /Count 2 /MediaBox [0 0 400 400] /Resources 12 0 R >>',
  3: page('/Annots [7 0 R 8 0 R 9 0 R 17 0 R 20 0 R 21 0 R 22 0 R 23 0 R 24 0 R]'),
  6: '<< /Fields [7 0 R 8 0 R 9 0 R 17 0 R 19 0 R 21 0 R] /DA (/F1 12 Tf) /DR << /Font << /F1 5 0 R >> >> >>',
  11: '<< /Type /Page /Parent 2 0 R /Contents [13 0 R 4 0 R] /Rotate 90 >>',
  12: `<< /Font << /F1 5 0 R >> /XObject << /Form 10 0 R /Picture 14 0 R /Hidden 15 0 R >>
    /ExtGState << /Half << /ca 0.5 >> >> >>`,
  13: stream(`${say('Appendix', 300)} /Form Do /Hidden Do q /Half gs 99 0 0 99 200 200 cm /Picture Do Q`),
  14: stream(
    '00ff80c0>',
    '/Subtype /Image /Width 2 /Height 2 /BitsPerComponent 8 /ColorSpace /DeviceGray /Filter /ASCIIHexDecode',
  ),
  15: stream('0 0 300 300 re f', '/Subtype /Form /BBox [0 0 300 300] /OC 16 0 R'),
  16: '<< /Type /OCG /Name (Draft) >>',
  17: comment(
    '/Subtype /Widget /FT /Btn /T (Agreed) /V /Yes /AS /Yes /Rect [72 500 92 520] /AP << /N << /Yes 18 0 R >> >>',
  ),
  18: appearance('4 4 12 12 re f', 20, 20),
  19: '<< /FT /Tx /T (Payee) /V (Bearer) /Kids [20 0 R] >>',
  20: comment('/Subtype /Widget /Parent 19 0 R /Rect [72 460 272 480]'),
  21: textField('Hidden', 420, '/V (900) /AP << /N 10 0 R >>').replace('/F 4', '/F 2'),
  22: comment('/Subtype /Square /Rect [72 300 172 350] /C [1 0 0] /IC [0 0 1] /Popup 23 0 R'),
  23: comment('/Subtype /Popup /Rect [200 300 400 350] /Parent 22 0 R'),
  24: comment('/Subtype /Stamp /Rect [72 200 272 220] /AP << /N 10 0 R >>'),
};
