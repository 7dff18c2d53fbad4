// Completes a path by the caIssuers addresses in its certificates (RFC 5280 §4.2.2.1), which anyone may have written.
import type { Notice } from '../../../api/catalogue.ts';
import { isFailure, noticeOf } from '../../../api/errors.ts';
import { finding } from '../../../api/findings.ts';
import { notice } from '../../../api/messages/index.ts';
import type { Finding } from '../../../api/report.ts';
import { accessUrls, isAuthority, type Certificate } from '../certificate.ts';
import { isSignedBy } from '../signature.ts';
import type { IssuerFetcher, ValidationContext } from './context.ts';
import type { Path } from './path.ts';

const MAX_FETCHED_DEPTH = 4;
const MAX_ADDRESSES = 3;
/** What an address costs of the spare steps that a file's signatures share, so that one file asks twenty at most. */
const STEPS_PER_ADDRESS = 500;

type Outcome = Path & { findings: Finding[] };

/** `validate` builds the path with the certificates that were fetched so far. */
export async function withFetchedIssuers<Validation extends Outcome>(
  validate: (fetched: Certificate[]) => Promise<Validation>,
  { issuerFetcher, spare = { steps: Infinity } }: ValidationContext,
): Promise<Validation> {
  const fetched: Certificate[] = [];
  for (;;) {
    const validation = await validate(fetched);
    const remark = (one: Finding): Validation => ({ ...validation, findings: [...validation.findings, one] });
    const { certificate: top } = validation.links.at(-1) ?? validation.links[0];
    const [url] = validation.findings.some(({ code }) => code === 'issuer-missing') ? addressesIn(top) : [];
    if (url === undefined) {
      // Only what leads to an anchor is kept, or any file could fill the store.
      for (const issuer of validation.anchored ? fetched : []) await issuerFetcher?.keep(issuer);
      return validation;
    }
    if (!issuerFetcher) return remark(finding('issuer-fetchable', { host: URL.parse(url)?.host ?? '' }));

    const found =
      fetched.length < MAX_FETCHED_DEPTH
        ? await fetchIssuer(top, issuerFetcher, spare)
        : notice('issuers-too-many');
    if ('code' in found) return remark(finding('issuer-not-fetched', { reason: found }));
    fetched.push(found);
  }
}

function addressesIn(certificate: Certificate): string[] {
  return accessUrls(certificate, 'caIssuers')
    .filter((url) => /^https?:/i.test(url))
    .slice(0, MAX_ADDRESSES);
}

/** Gives the issuer, or why it was not had. */
async function fetchIssuer(
  certificate: Certificate,
  fetcher: IssuerFetcher,
  spare: { steps: number },
): Promise<Certificate | Notice> {
  let obstacle: Notice | undefined;
  for (const url of addressesIn(certificate)) {
    if (spare.steps < STEPS_PER_ADDRESS) break;
    spare.steps -= STEPS_PER_ADDRESS;
    try {
      const issuer = (await fetcher.fetch(url)).find(
        (one) =>
          one.subject.key === certificate.issuer.key &&
          isAuthority(one) &&
          isSignedBy(certificate.signed, one.spki),
      );
      if (issuer) return issuer;
      obstacle ??= notice('issuer-other-served');
    } catch (error) {
      if (!isFailure(error)) throw error;
      obstacle ??= noticeOf(error);
    }
  }
  return obstacle ?? notice('issuers-too-many');
}
