// Gets CRLs and OCSP responses: from the cache while it is recent, else from the network.
import { failure, isFailure, unlessRefused } from '../../api/errors.ts';
import { MAX_CRL_SIZE, readCrls, type Crl } from '../pki/crl.ts';
import { encodeOcspRequest, readOcspResponse, type OcspResponse } from '../pki/ocsp.ts';
import type { RevocationFetcher } from '../pki/path/context.ts';
import type { Exchange, Route } from '../io/network/http.ts';
import { readCached, writeCached, type Cached } from './revocation-cache.ts';

/** A revocation may go unnoticed for this long. */
const REUSE_MS = 15 * 60 * 1000;
const MAX_RESPONSE_SIZE = 1024 * 1024;

export interface FetchPolicy extends Route {
  home: string;
  /** Only the cache is read, however old. */
  offline: boolean;
  /** The cache is not read: the data must be newer than a time-stamp just made. */
  fresh?: boolean;
}

interface Question {
  /** Names the answer in the cache. */
  key: string;
  url: string;
  /** Called only when the network is asked, because building a request loads PKI.js. */
  request?: () => Buffer;
}

interface Kind<Item> {
  read(bytes: Buffer): Item | undefined;
  nextUpdates(item: Item): (Date | undefined)[];
  limits: Exchange;
}

const CRL: Kind<Crl> = {
  read: (bytes) => readCrls(bytes)[0],
  nextUpdates: (crl) => [crl.nextUpdate],
  limits: { maxSize: MAX_CRL_SIZE, seconds: 60 },
};

const OCSP: Kind<OcspResponse> = {
  read: readOcspResponse,
  nextUpdates: ({ answers }) => answers.map((answer) => answer.nextUpdate),
  limits: { maxSize: MAX_RESPONSE_SIZE, seconds: 10 },
};

/** Each question is asked once in the fetcher's life, and a silent server is waited for once. */
export function createFetcher(policy: FetchPolicy): RevocationFetcher {
  const silent = new Map<string, unknown>();
  const unkept = new Map<unknown, { key: string; bytes: Buffer }>();

  async function download(url: string, limits: Exchange, request: Buffer | undefined): Promise<Buffer> {
    if (silent.has(url)) throw silent.get(url);
    // The network's code loads only when it is needed.
    const { exchange } = await import('../io/network/http.ts');
    try {
      const body = request && { type: 'application/ocsp-request', bytes: request };
      return await exchange(url, { ...limits, body }, policy);
    } catch (error) {
      if (isFailure(error, 'network-timeout')) silent.set(url, error);
      throw error;
    }
  }

  async function obtain<Item>(kind: Kind<Item>, { key, url, request }: Question): Promise<Item[]> {
    const cached = policy.fresh ? undefined : readCached(policy.home, key, kind.limits.maxSize);
    const known = cached && unlessRefused(() => kind.read(cached.bytes));
    if (known && (policy.offline || isRecent(cached, kind.nextUpdates(known)))) return [known];
    if (policy.offline) throw failure('status-offline');
    try {
      const bytes = await download(url, kind.limits, request?.());
      const item = readFetched(kind, bytes, url);
      unkept.set(item, { key, bytes });
      return known ? [item, known] : [item];
    } catch (error) {
      if (known && isFailure(error)) return [known];
      throw error;
    }
  }

  function remembering<Item>(kind: Kind<Item>): (question: Question) => Promise<Item[]> {
    const asked = new Map<string, Promise<Item[]>>();
    return (question) => {
      const answer = asked.get(question.key) ?? obtain(kind, question);
      asked.set(question.key, answer);
      return answer;
    };
  }

  async function keep(answer: unknown): Promise<void> {
    const fetched = unkept.get(answer);
    unkept.delete(answer);
    if (fetched) await writeCached(policy.home, fetched.key, fetched.bytes);
  }

  const [askForCrl, askResponder] = [remembering(CRL), remembering(OCSP)];
  return {
    crl: (url) => askForCrl({ key: `${url} `, url }),
    ocsp: (url, certificate, issuer) =>
      askResponder({
        key: `${url} ${issuer.keyBits.toString('hex')} ${certificate.fingerprint}`,
        url,
        request: () => encodeOcspRequest(certificate, issuer),
      }),
    keep,
  };
}

/** A responder's own word for why it will not answer (RFC 6960 §2.3) is passed on. */
function readFetched<Item>(kind: Kind<Item>, bytes: Buffer, url: string): Item {
  try {
    const item = kind.read(bytes);
    if (item) return item;
  } catch (error) {
    if (!isFailure(error) || error.code === 'ocsp-refused') throw error;
  }
  throw failure('status-unusable', { url });
}

function isRecent({ ageMs }: Cached, nextUpdates: (Date | undefined)[]): boolean {
  return Math.abs(ageMs) < REUSE_MS && nextUpdates.every((next) => !next || next > new Date());
}
