// Finds the paths that might lead from a certificate to an anchor (after RFC 4158), likeliest first.
import { isCurrent, isSelfIssued, type Certificate, type CertificateQuery } from '../certificate.ts';
import { checkSigned, isSignedBy } from '../signature.ts';
import { inheritsParameters, linkUp, type Path } from './path.ts';
import type { AnchorIndex } from './trust-source.ts';

const MAX_PATH_LENGTH = 16;
/** Issuers tried for one certificate under judgement, those of its CRLs included. */
export const MAX_PATH_STEPS = 500;
/** Each certificate may take this many. Any more come out of what its whole file may take. */
export const ORDINARY_PATH_STEPS = 12;
export const MAX_SPARE_STEPS = 10_000;

export interface Search {
  anchors: AnchorIndex;
  others(query: CertificateQuery): Certificate[];
  moment: Date;
  requireRoot: boolean;
  /** Shared, and counted down. */
  budget: { steps: number };
}

type Chain = [Certificate, ...Certificate[]];

/** Dead ends are given too, since they tell what is missing. There is always at least one path. */
export function* buildPaths(chain: Chain, search: Search): Generator<Path> {
  const top = chain.at(-1) ?? chain[0];
  const anchored = search.anchors.has(top) && (!search.requireRoot || isSelfIssued(top));
  const issuers = anchored ? trustedIssuers(chain, top, search) : possibleIssuers(chain, top, search);
  if (issuers.length === 0) yield { links: linkUp(chain), anchored };
  for (const issuer of issuers) yield* buildPaths([...chain, issuer], search);
}

/** A path goes on through further anchors, so that trusting a whole bundle does not hide a revoked authority in it. */
function trustedIssuers(chain: Chain, top: Certificate, search: Search): Certificate[] {
  if (isSelfIssued(top)) return [];
  const candidates = affordable(chain, search.anchors.find({ subject: top.issuer }), search);
  return candidates.filter((issuer) => isSignedBy(top.signed, issuer.spki));
}

function possibleIssuers(chain: Chain, top: Certificate, search: Search): Certificate[] {
  if (isSelfIssued(top) && isSignedBy(top.signed, top.spki)) return [];
  const { anchors, others, moment } = search;
  const named = [
    ...anchors.find({ subject: top.issuer }),
    ...others({ subject: top.issuer }).filter((one) => !anchors.has(one)),
  ];
  const promise = (issuer: Certificate): number =>
    (mayHaveKey(issuer, top) ? 2 : 0) + (isCurrent(issuer, moment) ? 1 : 0);
  const candidates = affordable(
    chain,
    named.toSorted((one, other) => promise(other) - promise(one)),
    search,
  );

  const signers = candidates.filter(
    (issuer) => inheritsParameters(issuer) || checkSigned(top.signed, issuer.spki) !== 'bad',
  );
  // A namesake with another key identifier is a stranger; any other tells that the signature is bad.
  return signers.length > 0 ? signers : candidates.filter((issuer) => mayHaveKey(issuer, top)).slice(0, 1);
}

/** Leaves out what would close a loop or pass a limit, and charges for the rest. */
function affordable(chain: Chain, candidates: Certificate[], { budget }: Search): Certificate[] {
  if (chain.length >= MAX_PATH_LENGTH) return [];
  const isOnPath = ({ subject, spki }: Certificate): boolean =>
    chain.some((link) => link.subject.key === subject.key && link.spki.equals(spki));
  const allowed = candidates.filter((issuer) => !isOnPath(issuer)).slice(0, budget.steps);
  budget.steps -= allowed.length;
  return allowed;
}

function mayHaveKey(issuer: Certificate, certificate: Certificate): boolean {
  const wanted = certificate.extensions.authorityKeyIdentifier?.keyId;
  const offered = issuer.extensions.subjectKeyIdentifier;
  return !wanted || !offered || wanted.equals(offered);
}
