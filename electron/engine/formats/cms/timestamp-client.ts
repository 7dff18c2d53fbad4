// The RFC 3161 client. It takes nothing on the service's word that it can check.
import { randomBytes } from 'node:crypto';
import type { Notice } from '../../../api/catalogue.ts';
import { failure, isFailure, noticeOf, type PechatError } from '../../../api/errors.ts';
import { notice } from '../../../api/messages/index.ts';
import { embeddedValidationData } from '../../cms/embedded.ts';
import {
  encodeTimestampRequest,
  readTimestampResponse,
  readTimestampToken,
  type TimestampRequest,
  type TimestampToken,
} from '../../cms/timestamp.ts';
import { digestNamed, findDigest, type DigestAlgorithm } from '../../crypto/digests.ts';
import type { ValidationContext } from '../../pki/path/context.ts';
import { shown } from '../../io/network/address.ts';
import { exchange } from '../../io/network/http.ts';
import { validateSignatures } from '../../validation/validate.ts';
import type { TimestampAuthority } from '../extending.ts';
import { obstacleIn } from '../obstacles.ts';
import { parseTimestamp } from './timestamp.ts';

const LIMITS = { maxSize: 1024 * 1024, seconds: 30 };
/** Between the service's clock and ours. */
const MAX_CLOCK_DIFFERENCE_MS = 24 * 60 * 60 * 1000;

/**
 * Gives the token's encoding. `imprintFor` hashes the data: with `preferred` if that is strong, and with
 * the usual ones if the service turns that down.
 */
export async function requestTimestamp(
  imprintFor: (algorithm: DigestAlgorithm) => Buffer | Promise<Buffer>,
  preferred: DigestAlgorithm | undefined,
  service: TimestampAuthority,
  validationContext: ValidationContext,
): Promise<Buffer> {
  const choices = new Set([
    ...(preferred?.strength === 'good' ? [preferred] : []),
    ...['sha256', 'streebog256'].map(digestNamed),
  ]);
  let refusal: unknown;
  for (const algorithm of choices) {
    const nonce = randomBytes(8).readBigUInt64BE();
    try {
      return await ask(
        { algorithm, imprint: await imprintFor(algorithm), nonce, policy: service.policy },
        service,
        validationContext,
      );
    } catch (error) {
      if (!isFailure(error, 'timestamp-refused') || !String(error.params.reason).includes('badAlg'))
        throw error;
      refusal ??= error;
    }
  }
  throw refusal;
}

async function ask(
  request: TimestampRequest,
  service: TimestampAuthority,
  validationContext: ValidationContext,
): Promise<Buffer> {
  const response = await post(request, service);
  const unusable = (reason: Notice): Error =>
    failure('timestamp-unusable', { url: shown(service.url), reason });

  const { encoded, token } = readResponse(response, unusable);
  const isAnswer =
    token.nonce === request.nonce &&
    findDigest(token.imprint.digestOid) === request.algorithm &&
    token.policy === (request.policy ?? token.policy);
  if (!isAnswer) throw unusable(notice('timestamp-not-asked'));
  if (Math.abs(token.time.getTime() - validationContext.now.getTime()) > MAX_CLOCK_DIFFERENCE_MS) {
    throw failure('timestamp-clock', { time: token.time.toISOString() });
  }

  const stamped = { covers: 'signature', imprints: async () => [request.imprint] } as const;
  const parsed = {
    signatures: [parseTimestamp(token, stamped)],
    validationData: embeddedValidationData(token.message),
  };
  const verifications = await validateSignatures(parsed, { ...validationContext, fetcher: undefined });
  const [obstacle] = verifications.flatMap((one) => obstacleIn(one, 'T') ?? []);
  if (obstacle) throw unusable(obstacle);
  return encoded;
}

async function post(request: TimestampRequest, service: TimestampAuthority): Promise<Buffer> {
  if (service.outage) throw service.outage;
  const body = { type: 'application/timestamp-query', bytes: encodeTimestampRequest(request) };
  try {
    return await exchange(service.url.href, { ...LIMITS, body }, service);
  } catch (error) {
    if (isOutage(error)) service.outage = error;
    throw error;
  }
}

/** The next file would wait as long, or send the same wrong password. One dropped connection says nothing of that. */
function isOutage(error: unknown): error is PechatError {
  if (isFailure(error, 'network-failed')) return error.params.reason !== 'ECONNRESET';
  return isFailure(error, 'network-timeout', 'network-unauthorised', 'network-proxy-unauthorised');
}

function readResponse(
  response: Buffer,
  unusable: (reason: Notice) => Error,
): { encoded: Buffer; token: TimestampToken } {
  try {
    const encoded = readTimestampResponse(response);
    return { encoded, token: readTimestampToken(encoded) };
  } catch (error) {
    if (!isFailure(error) || error.code === 'timestamp-refused') throw error;
    throw unusable(noticeOf(error));
  }
}
