// Fetches the certificates at a caIssuers address (RFC 5280 §4.2.2.1).
import { isFailure } from '../../api/errors.ts';
import type { Route } from '../io/network/http.ts';
import { readCertificates, type Certificate } from '../pki/certificate.ts';
import type { IssuerFetcher } from '../pki/path/context.ts';
import { keepFetchedIssuer } from './intermediates.ts';

const LIMITS = { maxSize: 256 * 1024, seconds: 10 };

/** Each address is asked once, whatever came of it. */
export function createIssuerFetcher({ home, proxy, signal }: Route & { home: string }): IssuerFetcher {
  const answers = new Map<string, Promise<Certificate[]>>();
  async function download(url: string): Promise<Certificate[]> {
    const { exchange } = await import('../io/network/http.ts');
    return readCertificates(await exchange(url, { ...LIMITS, publicOnly: true }, { proxy, signal }));
  }
  return {
    fetch(url) {
      const answer = answers.get(url) ?? download(url);
      answers.set(url, answer);
      return answer;
    },
    keep: (certificate) =>
      keepFetchedIssuer(home, certificate).catch((error: unknown) => {
        // The verdict does not depend on a disk that takes writes.
        if (!isFailure(error)) throw error;
      }),
  };
}
