// The keys under which certificates are indexed: one for each way of naming a certificate.
import { hash } from 'node:crypto';
import type { Certificate, CertificateQuery } from '../pki/certificate.ts';

export function keyOf(query: CertificateQuery): string {
  if ('subject' in query) return `subject ${query.subject.key}`;
  if ('serial' in query) return `serial ${query.serial} ${query.issuer.key}`;
  return `key ${query.keyId.toString('hex')}`;
}

export function keysOf({ subject, issuer, serial, keyBits, extensions }: Certificate): string[] {
  const keyIds = [hash('sha1', keyBits, 'buffer'), extensions.subjectKeyIdentifier ?? []].flat();
  return [{ subject }, { issuer, serial }, ...keyIds.map((keyId) => ({ keyId }))].map(keyOf);
}

/** Path building asks the same thing many times. */
export function remembering<Item>(find: (key: string) => Item[]): (key: string) => Item[] {
  const known = new Map<string, Item[]>();
  return (key) => {
    const items = known.get(key) ?? find(key);
    known.set(key, items);
    return items;
  };
}
