// A PDF, with its signatures and document time-stamps.
import { failure } from '../../../api/errors.ts';
import { includesText } from '../../io/search.ts';
import { chunks, sliceSource, type ByteSource } from '../../io/source.ts';
import { isPdf, openPdf } from '../../pdf/document.ts';
import { readSignatures } from '../../pdf/signatures.ts';
import type { SignedFile } from '../format.ts';
import { readPdfSignatures } from './signatures.ts';

export function open(file: ByteSource): SignedFile | undefined {
  if (!isPdf(file)) return undefined;
  return {
    format: 'pdf',
    mediaType: () => 'application/pdf',
    readSignatures: async ({ password, watch }) => readPdfSignatures(openPdf(file, { password }), watch),
    // A signature dictionary is never compressed, and its keys are never encrypted.
    mayBeSigned: () => includesText(file, /\/ByteRange/),
    asSigned(position, { password }) {
      const signatures = readSignatures(openPdf(file, { password }));
      const signature = signatures[position - 1];
      if (!signature) throw failure('signature-absent', { position, count: signatures.length });
      if (!signature.signedBytes) throw failure('extract-no-revision', { position });
      return sliceSource(file, 0, signature.signedSize);
    },
    async extend({ password }, extending) {
      const { extendPdf } = await import('./extend.ts');
      return chunks(await extendPdf(file, { password }, extending), extending);
    },
  };
}
