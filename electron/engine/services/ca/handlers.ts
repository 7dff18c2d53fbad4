import type { Notice } from '../../../api/catalogue.ts';
import type { FileRef } from '../../../api/command.ts';
import type { OfficeAuthority } from '../../../api/commands/ca.ts';
import { failure, type Failure } from '../../../api/errors.ts';
import type { KeyRef } from '../../../api/key.ts';
import { notice } from '../../../api/messages/index.ts';
import { REVOCATION_REASONS } from '../../../api/revocation.ts';
import { readSmallFile } from '../../io/source.ts';
import { knownDrivers } from '../../keys/pkcs11/devices.ts';
import { certifies, type Secrets } from '../../keys/provider.ts';
import { answersTo, certificateAnswersTo } from '../../keys/selection.ts';
import { ownerName, serialHex, type Certificate } from '../../pki/certificate.ts';
import { describeCertificate } from '../../pki/describe.ts';
import { DAY, issueToPerson, validFor } from '../../pki/issuing/certificate.ts';
import { issueCrl, type Revoked } from '../../pki/issuing/crl.ts';
import { readRequest, type CertificationRequest } from '../../pki/issuing/request.ts';
import { attributeLabel, displayName } from '../../pki/name.ts';
import type { Signer } from '../../pki/signer.ts';
import { markRevoked } from '../../trust/office-revocations.ts';
import { prepareOutput } from '../certificates/output.ts';
import type { Context, Handlers } from '../context.ts';
import { withSigningKey } from '../keys/unlock.ts';
import { foundAuthority } from './founding.ts';
import { allRegisters, findRegister, type Register } from './register.ts';

export const handlers: Handlers<'ca'> = {
  'ca.list': (_, context) => ({
    authorities: allRegisters(context.home).map((register) => describe(register, context)),
  }),

  'ca.show': ({ authority }, context) => describe(findRegister(context.home, authority), context),

  'ca.init': async (input, context) => describe(await foundAuthority(input, context), context),

  'ca.readRequest'(input, context) {
    const request = loadRequest(input.request, context);
    const { subject, emails, publicKey } = request;
    const subjectFields = subject.attributes.map((field) => ({ ...field, label: attributeLabel(field.oid) }));
    const warnings = warnOfCompromise(request, context);
    return { name: displayName(subject), subjectFields, emails, algorithm: publicKey.title, warnings };
  },

  async 'ca.issue'(input, context) {
    const register = findRegister(context.home, input.authority);
    const own = register.certificate;
    const request = loadRequest(input.request, context);
    checkRequest(request, own, context.now());
    const warnings = warnOfCompromise(request, context);
    const deliver = prepareOutput(input, context, [context.files.pathOf(input.request)]);

    const { notBefore, notAfter } = validFor(input.days, context.now());
    const terms = {
      notBefore,
      notAfter: notAfter < own.notAfter ? notAfter : own.notAfter,
      crlUrl: register.record.crlUrl,
    };
    const certificate = await asAuthority(register, input, context, (signer) =>
      issueToPerson(request, signer, terms),
    );
    // It is in the books before anyone has it, so it can always be revoked.
    await register.recordIssue(certificate);
    return {
      certificate: describeCertificate(certificate),
      pem: await deliver('CERTIFICATE', certificate.der),
      warnings,
    };
  },

  async 'ca.revoke'({ authority, which, reason }, context) {
    const register = findRegister(context.home, authority);
    const certificate = findIssued(register, which);
    const revoked = { time: context.now().toISOString(), reason };
    if (!(await register.revocations.add(certificate.serial, revoked)))
      throw failure('ca-already-revoked', { name: ownerName(certificate) });
    return { certificate: describeCertificate(certificate), revoked };
  },

  async 'ca.crl'(input, context) {
    const register = findRegister(context.home, input.authority);
    const deliver = prepareOutput(input, context);
    return asAuthority(register, input, context, async (signer) => {
      await register.revocations.mend();
      for (;;) {
        // The number is read before the revocations, so a higher number never lists fewer of them.
        const number = register.revocations.latestCrlNumber() + 1;
        const problems: Failure[] = [];
        const revoked = entriesOfCrl(register, problems);
        const thisUpdate = context.now();
        const nextUpdate = new Date(thisUpdate.getTime() + input.days * DAY);
        const crl = await issueCrl({ number, thisUpdate, nextUpdate, revoked }, signer);
        const serials = revoked.map(({ serial }) => serial);
        if (!(await register.revocations.recordCrl(number, nextUpdate, serials))) continue;
        const pem = await deliver('X509 CRL', crl);
        return { number, nextUpdate: nextUpdate.toISOString(), revoked: revoked.length, pem, problems };
      }
    });
  },
};

function loadRequest(file: FileRef, context: Context): CertificationRequest {
  return readRequest(readSmallFile(context.files.pathOf(file)));
}

function checkRequest({ subject, publicKey }: CertificationRequest, own: Certificate, now: Date): void {
  if (own.notAfter <= now) throw failure('ca-expired', { name: ownerName(own) });
  if (subject.attributes.length === 0) throw failure('subject-empty');
  if (subject.key === own.subject.key) throw failure('ca-own-name');
  // GOST 2001 counts as weak, but older tokens can make nothing else.
  if (publicKey.weak && publicKey.family !== 'gost2001')
    throw failure('ca-weak-key', { key: publicKey.title });
}

/** A key that was stolen stays stolen under a new certificate. One revoked for a reason now lost may have been. */
function warnOfCompromise({ publicKey }: CertificationRequest, { home }: Context): Notice[] {
  return allRegisters(home).flatMap((register) => {
    const revocations = register.revocations.read();
    const compromised = register.issued().find((certificate) => {
      const revocation = revocations.get(certificate.serial);
      const isSuspect = revocation && (revocation.reason === 'keyCompromise' || !revocation.time);
      return isSuspect && certifies(certificate, publicKey);
    });
    return compromised ? notice('ca-key-compromised', { name: ownerName(compromised) }) : [];
  });
}

function entriesOfCrl(register: Register, problems: Failure[]): Revoked[] {
  const last = register.revocations.latestCrl();
  const revocations = register.revocations.read(problems);
  // The first release recorded only how many certificates a list named.
  if (last && revocations.size < last.revoked)
    throw failure('ca-revocations-missing', { number: last.number, count: last.revoked - revocations.size });
  const startOf = (serial: bigint): Date =>
    (register.issued().find((one) => one.serial === serial) ?? register.certificate).notBefore;
  return [...revocations].map(([serial, { time = startOf(serial), reason }]) => ({
    serial,
    time,
    reason: REVOCATION_REASONS[reason],
  }));
}

function findIssued(register: Register, which: string): Certificate {
  const [found, ...others] = register
    .issued()
    .filter(
      (one) => certificateAnswersTo(which, one) || answersTo(which, [], [serialHex(one).toLowerCase()]),
    );
  if (!found) throw failure('ca-not-issued', { which });
  if (others.length === 0) return found;
  throw failure('ca-issued-several', { which, serials: [found, ...others].map(serialHex).join(', ') });
}

/** The books have their own copy of the authority's certificate, so only the key need be found. */
function asAuthority<Result>(
  register: Register,
  secrets: Secrets,
  context: Context,
  work: (signer: Signer) => Promise<Result>,
): Promise<Result> {
  const { certificate } = register;
  return withSigningKey({ ...secrets, key: keyOf(register, context) }, context, (key) => {
    if (!certifies(certificate, key.publicKey))
      throw failure('certificate-not-of-key', { name: ownerName(certificate) });
    return work({ certificate, chain: [], key });
  });
}

function keyOf({ record: { keyId: id, token } }: Register, context: Context): KeyRef {
  if (!token) return { kind: 'stored', id };
  const mustBeNamed = token.driver !== undefined && !knownDrivers(context).includes(token.driver);
  const driver = mustBeNamed && token.driver ? context.files.refer(token.driver) : undefined;
  return { kind: 'token', token: { serial: token.serial, driver }, id };
}

function describe(register: Register, context: Context): OfficeAuthority {
  const problems: Failure[] = [];
  const revocations = register.revocations.read(problems);
  const crl = register.revocations.latestCrl();
  const issued = register
    .issued(problems)
    .sort((one, other) => other.notBefore.getTime() - one.notBefore.getTime());
  return {
    certificate: describeCertificate(register.certificate),
    key: keyOf(register, context),
    crlUrl: register.record.crlUrl,
    issued: issued.map((one) => {
      const certificate = markRevoked(describeCertificate(one), revocations);
      return { certificate, revoked: certificate.revoked };
    }),
    crl: crl && {
      number: crl.number,
      nextUpdate: crl.nextUpdate,
      outdated: crl.revoked < revocations.size || new Date(crl.nextUpdate) < context.now(),
    },
    problems,
  };
}
