// Extends the signatures of a PDF to PAdES-T, -LT or -LTA (ETSI EN 319 142-1 §6), by appending revisions.
import { failure, unlessRefused } from '../../../api/errors.ts';
import { signedContent } from '../../cms/signed-content.ts';
import type { Verification } from '../../validation/signature.ts';
import { findDigest } from '../../crypto/digests.ts';
import type { ByteSource } from '../../io/source.ts';
import { openPdf, type PdfDocument } from '../../pdf/document.ts';
import { readDss } from '../../pdf/dss.ts';
import { readSignatures } from '../../pdf/signatures.ts';
import { appendDocumentTimestamp, appendValidationData } from '../../pdf/signing/long-term.ts';
import { encodeValidationData, parseValidationData } from '../../pki/validation-data.ts';
import { messageIn } from './subfilters.ts';
import { verifyPdf } from './signatures.ts';
import { assertReached, refuseIncomplete, refuseObstacles } from '../obstacles.ts';
import { missingValidationData, TIMESTAMP_ROOM, type Extending } from '../extending.ts';
import { requestTimestamp } from '../cms/timestamp-client.ts';

export interface PdfExtending {
  password?: string;
  /** Only the last signature, just made, must reach the level; earlier ones get what can be had for them. */
  lastOnly?: boolean;
}

/** Gives the whole new file, or throws with the reason. */
export async function extendPdf(
  source: ByteSource,
  { password, lastOnly }: PdfExtending,
  extending: Extending,
): Promise<ByteSource> {
  const { level } = extending;
  let document = openPdf(source, { password });
  let all = await verifyPdf(document, extending.validationContext(), extending);
  if (all.length === 0) throw failure('extend-unsigned');
  const last = all.length - 1;
  const required = (): Verification[] => (lastOnly ? all.slice(last, last + 1) : all.filter(isRequired(all)));
  async function moveTo(appended: ByteSource): Promise<void> {
    document = openPdf(appended, { password });
    all = await verifyPdf(document, extending.validationContext(), extending);
  }

  refuseObstacles(required(), level);
  if (level === 'T') return stampDocument(document, extending);

  const isUnproven = ({ report }: Verification): boolean => report.kind === 'signature' && !report.provenTime;
  // A signature just made has its own time-stamp: if that one proves nothing, neither would another.
  if (!lastOnly && required().some(isUnproven)) await moveTo(await stampDocument(document, extending));
  const newest = lastOnly
    ? required()
        .filter(isUnproven)
        .flatMap(({ nested }) => nested)
    : [];
  refuseIncomplete(required(), newest, level);

  const data = encodeValidationData(missingValidationData(all, parseValidationData(readDss(document))));
  if (Object.values(data).some((items) => items.length > 0))
    document = openPdf(appendValidationData(document, data), { password });
  await moveTo(level === 'LTA' ? await stampDocument(document, extending) : document.source);
  if (level === 'LTA') refuseObstacles(all.slice(-1), level);
  assertReached(required(), level);
  return document.source;
}

/** An old document time-stamp that no longer proves anything is not in the way, if it is whole. */
function isRequired(all: Verification[]): (one: Verification) => boolean {
  return (one) =>
    one.report.kind === 'signature' || one.report.verdict !== 'indeterminate' || one === all.at(-1);
}

function stampDocument(document: PdfDocument, extending: Extending): Promise<ByteSource> {
  const latest = readSignatures(document).findLast(({ kind }) => kind === 'signature');
  const digestOid = latest && unlessRefused(() => messageIn(latest).signers[0]?.digestAlgorithm.oid);
  const preferred = digestOid ? findDigest(digestOid) : undefined;
  return appendDocumentTimestamp(document, {
    size: TIMESTAMP_ROOM,
    signValue: (signedBytes) =>
      requestTimestamp(
        signedContent(signedBytes, [], extending).digest,
        preferred,
        extending.service,
        extending.validationContext(),
      ),
  });
}
