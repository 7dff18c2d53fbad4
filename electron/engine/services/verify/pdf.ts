// Verifies a PDF's signatures and document time-stamps, newest first, since each time-stamp proves the
// age of all that came before it.
import { unlessRefused } from '../../../api/errors.ts';
import type { Level, SignatureReport } from '../../../api/report.ts';
import { malformed } from '../../asn1/header.ts';
import { embeddedValidationData } from '../../cms/embedded.ts';
import { conclude } from '../../cms/verification/conclusion.ts';
import { levelOf } from '../../cms/verification/level.ts';
import { withEmbedded } from '../../cms/verification/signature.ts';
import { orUnreadable, provenBy, type Verification } from '../../cms/verification/timestamp.ts';
import type { Watch } from '../../io/source.ts';
import { analyseChanges } from '../../pdf/changes/analysis.ts';
import type { PdfDocument } from '../../pdf/document.ts';
import { readDss } from '../../pdf/dss.ts';
import { readSignatures, type PdfSignature } from '../../pdf/signatures.ts';
import { mergeValidationData, parseValidationData, type ValidationData } from '../../pki/validation-data.ts';
import type { ValidationContext } from '../../pki/path/context.ts';
import { rangeContents } from './pdf-ranges.ts';
import { messageIn, verifyPdfValue } from './pdf-value.ts';

/** The validation data in a file, as it is now and as its last document time-stamp covers it. */
interface Stores {
  latest: ValidationData;
  archived?: ValidationData;
}

export async function verifyPdf(
  document: PdfDocument,
  given: ValidationContext,
  watch?: Watch,
): Promise<Verification[]> {
  const signatures = readSignatures(document);
  if (signatures.length === 0) return [];
  const stores: Stores = { latest: parseValidationData(readDss(document)) };
  const carried = signatures.map((signature) =>
    mergeValidationData([unlessRefused(() => embeddedValidationData(messageIn(signature))) ?? {}]),
  );
  const validationContext = withEmbedded(given, mergeValidationData([stores.latest, ...carried]));
  const contentOf = rangeContents(document.source, signatures, watch);

  const verifications: Verification[] = [];
  // The document time-stamps after the signature in hand, oldest first.
  const later: Verification[] = [];
  for (const [index, signature] of [...signatures.entries()].reverse()) {
    const { kind, signedSize } = signature;
    const value = await orUnreadable({ kind }, () => {
      const content = contentOf(signature);
      if (!content) throw malformed('no byte range');
      return verifyPdfValue({ signature, content, proof: provenBy(later) }, validationContext);
    });
    const ranged = {
      ...value,
      report: conclude({ ...value.report, ...entriesOf(signature) }, ...signature.findings),
    };
    const level =
      kind === 'signature' ? pdfLevel(ranged, later, carried[index], stores) : ranged.report.level;
    verifications.unshift({
      ...ranged,
      report: conclude({ ...ranged.report, level }, ...analyseChanges(document, signature)),
    });

    if (kind === 'timestamp' && signature.findings.length === 0 && ranged.report.intact !== false) {
      later.unshift(ranged);
      stores.archived ??= parseValidationData(readDss(document, signedSize));
    }
  }
  return verifications;
}

function entriesOf(signature: PdfSignature): Partial<SignatureReport> {
  const { field, subFilter, coversWholeFile, signedSize, certifies, reason, location, contact } = signature;
  return { field, subFilter, coversWholeFile, signedSize, certifies, reason, location, contact };
}

/** ETSI EN 319 142-1 §6.3: LTA is LT under a document time-stamp. */
function pdfLevel(
  signature: Verification,
  later: Verification[],
  own: ValidationData | undefined,
  stores: Stores,
): Level {
  const timestamps = [...signature.nested.filter(({ report }) => report.kind === 'timestamp'), ...later];
  function levelWith(store: ValidationData, isArchived: boolean): Level {
    const hasStore = Object.values(store).some((items) => items.length > 0);
    const validationData = mergeValidationData([store, own ?? {}]);
    return levelOf({ signature, timestamps, validationData, hasStore, isArchived: isArchived && hasStore });
  }
  // A lone document time-stamp gives the signature its time; archiving takes one more.
  const isArchived = stores.archived && timestamps.length > 1 && levelWith(stores.archived, true) === 'LTA';
  return isArchived ? 'LTA' : levelWith(stores.latest, false);
}
