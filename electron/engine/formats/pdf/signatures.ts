// The signatures and document time-stamps of a PDF as parsed signatures (ISO 32000-2 §12.8, ETSI EN 319 142-1).
import type { Level, SignatureReport } from '../../../api/report.ts';
import { malformed } from '../../asn1/header.ts';
import type { Watch } from '../../io/source.ts';
import { analyseChanges } from '../../pdf/changes/analysis.ts';
import type { PdfDocument } from '../../pdf/document.ts';
import { readDss } from '../../pdf/dss.ts';
import { readSignatures, type PdfSignature } from '../../pdf/signatures.ts';
import type { ValidationContext } from '../../pki/path/context.ts';
import { mergeValidationData, parseValidationData, type ValidationData } from '../../pki/validation-data.ts';
import { baselineLevel } from '../../validation/level.ts';
import {
  orUnreadable,
  type LevelEvidence,
  type ParsedSignature,
  type Verification,
} from '../../validation/signature.ts';
import { validateSignatures } from '../../validation/validate.ts';
import type { FileSignatures } from '../format.ts';
import { rangeContents } from './byte-ranges.ts';
import { parseBySubFilter } from './subfilters.ts';

/** The document security store (DSS) of the revision of this size, or of the latest. */
type StoreAt = (size?: number) => ValidationData;

export async function readPdfSignatures(document: PdfDocument, watch?: Watch): Promise<FileSignatures> {
  const found = readSignatures(document);
  if (found.length === 0) return { signatures: [], revisions: document.revisions };
  const storeAt = storesOf(document);
  const contentOf = rangeContents(document.source, found, watch);

  const signatures: ParsedSignature[] = [];
  for (const [index, signature] of [...found.entries()].reverse()) {
    const { kind, findings } = signature;
    const parsed = orUnreadable({ kind }, () => {
      const content = contentOf(signature);
      if (!content) throw malformed('no byte range');
      return parseBySubFilter(signature, content);
    });
    const protects = kind === 'timestamp' && findings.length === 0;
    signatures.push({
      ...parsed,
      details: { ...parsed.details, ...entriesOf(signature) },
      findings,
      fileFindings: await analyseChanges(document, signature),
      protectedObjects: protects ? () => found.slice(0, index).map(({ contents }) => contents) : undefined,
      levelOf: (evidence) => padesLevel(evidence, parsed.validationData, storeAt),
    });
  }
  return { signatures: signatures.reverse(), validationData: storeAt(), revisions: document.revisions };
}

/** For a PDF that is open already. */
export async function verifyPdf(
  document: PdfDocument,
  context: ValidationContext,
  watch?: Watch,
): Promise<Verification[]> {
  return validateSignatures(await readPdfSignatures(document, watch), context);
}

function storesOf(document: PdfDocument): StoreAt {
  const stores = new Map<number | undefined, ValidationData>();
  return (size) => {
    const store = stores.get(size) ?? parseValidationData(readDss(document, size));
    stores.set(size, store);
    return store;
  };
}

function entriesOf(signature: PdfSignature): Partial<SignatureReport> {
  const { field, subFilter, coversWholeFile, signedSize, certifies, reason, location, contact } = signature;
  return { field, subFilter, coversWholeFile, signedSize, certifies, reason, location, contact };
}

/** ETSI EN 319 142-1 §6.3: LTA is LT under a document time-stamp. */
function padesLevel(
  { path, timestamps: own, later }: LevelEvidence,
  embedded: ValidationData | undefined,
  storeAt: StoreAt,
): Level {
  const timestamps = [...own, ...later];
  if (timestamps.length === 0) return 'B';
  function levelWith(store: ValidationData, isArchived: boolean): Level {
    const hasStore = Object.values(store).some((items) => items.length > 0);
    const validationData = mergeValidationData([store, embedded ?? {}]);
    return baselineLevel({ path, timestamps, validationData, hasStore, isArchived: isArchived && hasStore });
  }
  // A lone document time-stamp gives the signature its time; archiving takes one more.
  const newest = timestamps.length > 1 ? later.at(-1) : undefined;
  const isArchived = newest && levelWith(storeAt(newest.report.signedSize), true) === 'LTA';
  return isArchived ? 'LTA' : levelWith(storeAt(), false);
}
