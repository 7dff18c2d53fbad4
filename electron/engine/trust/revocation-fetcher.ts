// Gets CRLs and OCSP responses: from the cache while it is recent, else from the network.
import { setTimeout as pause } from 'node:timers/promises';
import { failure, isFailure, unlessRefused } from '../../api/errors.ts';
import { MAX_CRL_SIZE, readCrls, type Crl } from '../pki/crl.ts';
import { encodeOcspRequest, readOcspResponse, type OcspResponse } from '../pki/ocsp.ts';
import type { Attempt, RevocationFetcher } from '../pki/path/context.ts';
import type { Answer, Exchange, Route, Validators } from '../io/network/http.ts';
import { readCached, readValidators, renewCached, writeCached, writeValidators } from './revocation-cache.ts';

/** A revocation may go unnoticed for this long. */
const REUSE_MS = 15 * 60 * 1000;
const MAX_RESPONSE_SIZE = 1024 * 1024;
/** After this long without a byte, another address is asked too. */
const STALL_MS = 2000;
/** An address that stalled before lets the others go first, since they may have answered already. */
const HEAD_START_MS = 100;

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

/** A question under way or answered, which all who ask it share. */
interface Inquiry<Item> {
  answer: Promise<Item[]>;
  stalled: Promise<void>;
  /** How many still wait for the answer. */
  askers: number;
  abandon(): void;
}

const CRL: Kind<Crl> = {
  read: (bytes) => readCrls(bytes)[0],
  nextUpdates: (crl) => [crl.nextUpdate],
  limits: { maxSize: MAX_CRL_SIZE, seconds: 60 * 60, idleSeconds: 30 },
};

const OCSP: Kind<OcspResponse> = {
  read: readOcspResponse,
  nextUpdates: ({ answers }) => answers.map((answer) => answer.nextUpdate),
  limits: { maxSize: MAX_RESPONSE_SIZE, seconds: 10 },
};

/** Each question is asked once in the fetcher's life, and a silent server is waited for once. */
export function createFetcher(policy: FetchPolicy): RevocationFetcher {
  const silent = new Map<string, unknown>();
  const stalledBefore = new Set<string>();
  const unkept = new Map<unknown, { key: string; bytes: Buffer; validators: Validators }>();

  async function download(
    { url, request }: Question,
    limits: Exchange,
    validators: Validators,
    attempt: Attempt,
  ): Promise<Answer> {
    if (silent.has(url)) throw silent.get(url);
    const signal = AbortSignal.any([attempt.signal, ...(policy.signal ? [policy.signal] : [])]);
    if (stalledBefore.has(url)) {
      attempt.onStall();
      await pause(HEAD_START_MS, undefined, { signal });
    }
    // The network's code loads only when it is needed.
    const { exchangeIfChanged } = await import('../io/network/http.ts');
    const body = request && { type: 'application/ocsp-request', bytes: request() };
    using stallTimer = setTimeout(() => {
      stalledBefore.add(url);
      attempt.onStall();
    }, STALL_MS);
    try {
      const onFlow = (): void => void stallTimer.refresh();
      return await exchangeIfChanged(url, { ...limits, body, onFlow }, { ...policy, signal }, validators);
    } catch (error) {
      if (isFailure(error, 'network-timeout')) silent.set(url, error);
      throw error;
    }
  }

  async function obtain<Item>(kind: Kind<Item>, question: Question, attempt: Attempt): Promise<Item[]> {
    const { home } = policy;
    const { key, url, request } = question;
    const cached = policy.fresh ? undefined : readCached(home, key, kind.limits.maxSize);
    const known = cached && unlessRefused(() => kind.read(cached.bytes));
    const isInDate = known && kind.nextUpdates(known).every((next) => !next || next > new Date());
    if (known && (policy.offline || (isInDate && Math.abs(cached.ageMs) < REUSE_MS))) return [known];
    if (policy.offline) throw failure('status-offline');
    try {
      const conditions = isInDate && !request ? readValidators(home, key, cached) : {};
      const { bytes, validators } = await download(question, kind.limits, conditions, attempt);
      if (!bytes) {
        renewCached(home, key);
        return known ? [known] : [];
      }
      const item = readFetched(kind, bytes, url);
      unkept.set(item, { key, bytes, validators });
      return known ? [item, known] : [item];
    } catch (error) {
      if (known && isFailure(error)) return [known];
      throw error;
    }
  }

  function remembering<Item>(kind: Kind<Item>): (question: Question, attempt?: Attempt) => Promise<Item[]> {
    const asked = new Map<string, Inquiry<Item>>();

    function start(question: Question): Inquiry<Item> {
      const [interest, stall] = [new AbortController(), Promise.withResolvers<undefined>()];
      const onStall = (): void => stall.resolve(undefined);
      const answer = obtain(kind, question, { signal: interest.signal, onStall });
      function abandon(): void {
        asked.delete(question.key);
        interest.abort();
      }
      return { answer, stalled: stall.promise, askers: 0, abandon };
    }

    return (question, attempt) => {
      const inquiry = asked.get(question.key) ?? start(question);
      asked.set(question.key, inquiry);
      return join(inquiry, attempt);
    };
  }

  async function keep(answer: unknown): Promise<void> {
    const fetched = unkept.get(answer);
    unkept.delete(answer);
    if (!fetched) return;
    await writeCached(policy.home, fetched.key, fetched.bytes);
    await writeValidators(policy.home, fetched.key, fetched.bytes, fetched.validators);
  }

  const [askForCrl, askResponder] = [remembering(CRL), remembering(OCSP)];
  return {
    crl: (url, attempt) => askForCrl({ key: `${url} `, url }, attempt),
    ocsp: (url, certificate, issuer, attempt) =>
      askResponder(
        {
          key: `${url} ${issuer.keyBits.toString('hex')} ${certificate.fingerprint}`,
          url,
          request: () => encodeOcspRequest(certificate, issuer),
        },
        attempt,
      ),
    keep,
  };
}

/** The last asker to give up ends the download, which would otherwise keep the command from exiting. */
function join<Item>(inquiry: Inquiry<Item>, attempt: Attempt | undefined): Promise<Item[]> {
  function leave(): void {
    if (--inquiry.askers === 0) inquiry.abandon();
  }
  inquiry.askers++;
  attempt?.signal.addEventListener('abort', leave);
  void inquiry.stalled.then(attempt?.onStall);
  return inquiry.answer.finally(() => attempt?.signal.removeEventListener('abort', leave));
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
