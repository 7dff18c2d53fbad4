// The table of the sources of trust.
import { unlessRefused } from '../../api/errors.ts';
import { readCertificate, readCertificates, type Certificate } from '../pki/certificate.ts';
import { combineSources, listedSource, type TrustSource } from '../pki/path/trust-source.ts';
import { ownAnchors, policyRoots } from './policy-roots.ts';

/** What the user has chosen to trust. It is plain data, so that each thread can open the sources for itself. */
export interface TrustChoices {
  home: string;
  systemRoots: boolean;
  /** In DER, for this call alone. */
  anchors: Uint8Array[];
  intermediates: Uint8Array[];
}

/** Each row opens its source, or gives `undefined` if that is switched off. */
const SOURCES: ((choices: TrustChoices) => TrustSource | undefined)[] = [
  () => listedSource('policy', policyRoots()),
  ({ home }) => listedSource('store', ownAnchors(home)),
  ({ anchors, intermediates }) => listedSource('call', anchors.map(parse), intermediates.map(parse)),
  (choices) => (choices.systemRoots ? listedSource('system', systemRoots()) : undefined),
];

export function openTrust(choices: TrustChoices): TrustSource {
  return combineSources(SOURCES.flatMap((open) => open(choices) ?? []));
}

export function systemRoots(): Certificate[] {
  const roots = process.getBuiltinModule('node:tls').getCACertificates('system');
  return roots.flatMap((pem) => unlessRefused(() => readCertificates(Buffer.from(pem))) ?? []);
}

function parse(der: Uint8Array): Certificate {
  return readCertificate(Buffer.from(der.buffer, der.byteOffset, der.length));
}
