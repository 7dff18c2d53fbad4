// Who may speak for a certificate's status, or for the time.
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import * as der from '../../../electron/engine/asn1/der.ts';
import { parse } from '../../../electron/engine/asn1/element.ts';
import { context } from '../../../electron/engine/asn1/tags.ts';
import { encodeAttribute } from '../../../electron/engine/cms/attributes.ts';
import { AttributeType, ContentType, OCSP_RESPONSE_FORMAT } from '../../../electron/engine/cms/oids.ts';
import { readTimestampToken } from '../../../electron/engine/cms/timestamp.ts';
import { readCertificates } from '../../../electron/engine/pki/certificate.ts';
import { readOcspResponse } from '../../../electron/engine/pki/ocsp.ts';
import { engineForTest, scratchForFile } from '../../support/fixtures.ts';
import { addUnsigned, alterMessage, loadMessage, opensslToken } from '../../support/messages.ts';
import { Authority, daysFromNow, EXTENSIONS, opensslSign, type Identity } from '../../support/pki.ts';
import { openssl } from '../../support/programs.ts';
import { codes, summary, verifyOne } from '../../support/verdicts.ts';

const scratch = scratchForFile();
let root: Authority;
let count = 0;

beforeAll(async () => {
  root = await Authority.root(scratch.path('root'), 'Test Root');
});

const UNKNOWN = ['indeterminate', 'revocation-required'];
const REVOKED = ['indeterminate', 'certificate-revoked'];
const signed = (signer: Identity, more: string[] = []) =>
  opensslSign(scratch.write(`${++count}.txt`, 'text'), signer, more);
const validate = (path: string, more: Parameters<typeof verifyOne>[2] = {}) =>
  verifyOne(engineForTest(scratch.path('home')), path, { trust: [root.cert], offline: true, ...more });
const listWith = (authority: Authority, ...extensions: string[]) =>
  authority.crl(undefined, undefined, extensions);

/** An authority under the root, a signature under that, and its verdict given some lists. */
async function branch(pointers: string[] = []) {
  const name = `Test Authority ${++count}`;
  const authority = await root.subordinate(name);
  authority.pointers = pointers;
  const signer = await authority.issue('Test Signer');
  const signature = await signed(signer, ['-certfile', authority.cert]);
  const verdict = async (crls: string[], others: Identity[] = []) =>
    summary(
      await validate(signature, {
        crls: [await root.crl(), ...crls],
        certificates: others.map(({ cert }) => cert),
        revocation: 'require',
      }),
    );
  return { name, authority, signer, signature, verdict };
}

describe('a list by another key of the same name', () => {
  test('clears nobody when that key has certificates and a list of its own, but can revoke', async () => {
    const { name, verdict } = await branch();
    const renewed = await root.subordinate(name);
    expect(await verdict([await renewed.crl()], [renewed])).toEqual(UNKNOWN);
    await renewed.revoke(await renewed.issue('With the same serial number'));
    expect(await verdict([await renewed.crl()], [renewed])).toEqual(REVOKED);
  });

  test('counts after a rollover, unless Windows marks it as that key’s alone', async () => {
    const { name, authority, verdict } = await branch();
    const next = await authority.subordinate(name);
    const own = await listWith(authority, 'issuingDistributionPoint = critical, onlyCA:TRUE');
    expect(await verdict([own, await next.crl()], [next])).toEqual(['valid']);
    const marked = await listWith(next, '1.3.6.1.4.1.311.21.1 = ASN1:INTEGER:65537');
    expect(await verdict([own, marked], [next])).toEqual(UNKNOWN);
  });

  test('counts only if that key is meant for lists', async () => {
    const { name, verdict } = await branch();
    const forLists = await root.subordinate(name, { extensions: ['keyUsage = cRLSign'] });
    const forAnything = await root.subordinate(name, { extensions: ['basicConstraints = CA:false'] });
    expect(await verdict([await forLists.crl()], [forLists])).toEqual(['valid']);
    expect(await verdict([await forAnything.crl()], [forAnything])).toEqual(UNKNOWN);
  });

  test('cannot be crowded out by namesakes that anyone can add to the signature', async () => {
    const { name, authority, signer, signature, verdict } = await branch();
    const old = await authority.crl(daysFromNow(-2));
    const forLists = await root.subordinate(name, { extensions: ['keyUsage = cRLSign'] });
    await forLists.revoke(await forLists.issue('With the same serial number', { key: signer.key }));
    const [genuine] = readCertificates(readFileSync(forLists.cert));
    const [stranger] = readCertificates(readFileSync((await Authority.root(scratch.path('x'), name)).cert));
    const crowd = Array.from({ length: 400 }, (_, index) =>
      Buffer.concat([stranger.der.subarray(0, -2), Buffer.of(index >> 8, index)]),
    );
    await alterMessage(signature, ({ certificates }) => ({
      certificates: [...certificates, ...crowd, genuine.der],
    }));
    expect((await verdict([old, await forLists.crl()]))[0]).toBe('indeterminate');
  });
});

describe('lists of a special scope', () => {
  test('a delta adds to its base, and clears nobody alone', async () => {
    const { authority, signer, verdict } = await branch();
    const staleBase = await authority.crl(daysFromNow(-9), daysFromNow(-2));
    const deltaOn = (base: number) => listWith(authority, `2.5.29.27 = critical, ASN1:INTEGER:${base}`);
    expect(await verdict([staleBase, await deltaOn(1)])).toEqual(['valid']);
    expect(await verdict([await deltaOn(1)])).toEqual(UNKNOWN);
    expect(await verdict([staleBase, await deltaOn(2)])).toEqual(UNKNOWN);
    await authority.revoke(signer);
    expect(await verdict([staleBase, await deltaOn(1)])).toEqual(REVOKED);
  });

  test('a partition clears only its own point, kind of certificate and reasons', async () => {
    const { authority, verdict } = await branch(['crlDistributionPoints = URI:ldap:///one']);
    const part = (scope: string) =>
      listWith(authority, `issuingDistributionPoint = critical, @scope${++count}`, `[scope${count}]`, scope);
    expect(await verdict([await part('fullname = URI:ldap:///one')])).toEqual(['valid']);
    expect(await verdict([await part('fullname = URI:ldap:///two')])).toEqual(UNKNOWN);
    expect(await verdict([await part('onlyCA = TRUE')])).toEqual(UNKNOWN);
    const some = await part('onlysomereasons = keyCompromise, CACompromise, AACompromise');
    const rest = await part(
      'onlysomereasons = affiliationChanged, superseded, cessationOfOperation, certificateHold, privilegeWithdrawn',
    );
    expect(await verdict([some])).toEqual(UNKNOWN);
    expect(await verdict([some, rest])).toEqual(['valid']);
  });

  test('an indirect list counts for the certificates that name its issuer, and its entries are its own by default', async () => {
    const { authority, verdict } = await branch();
    const lister = await root.subordinate('Test Lister', { extensions: ['keyUsage = cRLSign'] });
    const point = [
      'crlDistributionPoints = point',
      '[point]',
      'CRLissuer = dirName:lister',
      '[lister]',
      'CN = Test Lister',
    ];
    const signature = await signed(await authority.issue('Test Signer', { extensions: point }));
    await lister.issue('First');
    await lister.revoke(await lister.issue('With the same serial number'));
    const indirect = await listWith(lister, 'issuingDistributionPoint = critical, indirectCRL:TRUE');
    const given = async (list: string) => {
      const certificates = [authority.cert, lister.cert];
      return summary(
        await validate(signature, { crls: [await root.crl(), list], certificates, revocation: 'require' }),
      );
    };
    expect(await given(indirect)).toEqual(['valid']);
    expect(await given(await lister.crl())).toEqual(UNKNOWN);
    expect(await verdict([indirect], [lister])).toEqual(UNKNOWN);
  });
});

describe('an OCSP responder', () => {
  async function signedWithAnswer(signer: Identity, responder: Identity) {
    const [request, response] = [scratch.path('ocsp.req'), scratch.path('ocsp.resp')];
    await openssl(['ocsp', '-issuer', root.cert, '-cert', signer.cert, '-reqout', request]);
    await openssl([
      ...['ocsp', '-index', root.index, '-CA', root.cert, '-rsigner', responder.cert, '-rkey', responder.key],
      ...['-ndays', '300', '-reqin', request, '-respout', response],
    ]);
    const answer = der.element(context(1), der.oid(OCSP_RESPONSE_FORMAT), readFileSync(response));
    return alterMessage(await signed(signer), () => ({ revocationInfo: [answer] }));
  }

  test('does not speak for the time after its own certificate ends', async () => {
    const responder = await root.issue('Responder', { extensions: EXTENSIONS.responder, to: daysFromNow(2) });
    const signature = await signedWithAnswer(await root.issue('Test Signer'), responder);
    const after = async (days: number) =>
      summary(await validate(signature, { revocation: 'require', at: daysFromNow(days).toISOString() }));
    expect([await after(1), await after(3)]).toEqual([['valid'], UNKNOWN]);
  });

  test('is read whatever its nonce, but not with another critical extension or in a later version', async () => {
    await signedWithAnswer(await root.issue('Test Signer'), root);
    const { basic } = readOcspResponse(readFileSync(scratch.path('ocsp.resp')));
    const [body, ...signature] = parse(basic).items();
    const fields = body
      .items()
      .slice(0, 3)
      .map(({ bytes }) => bytes);
    const answersIn = (...edited: Buffer[]) =>
      readOcspResponse(der.sequence(der.sequence(...edited), ...signature.map(({ bytes }) => bytes))).answers
        .length;
    const critical = (oid: string) =>
      der.explicit(
        1,
        der.sequence(der.sequence(der.oid(oid), der.boolean(true), der.octets(Buffer.of(0xff)))),
      );
    expect(answersIn(...fields, critical('1.3.6.1.5.5.7.48.1.2'))).toBe(1);
    expect(answersIn(...fields, critical('1.2.3.4'))).toBe(0);
    expect(answersIn(der.explicit(0, der.integer(0)), ...fields)).toBe(1);
    expect(() => answersIn(der.explicit(0, der.integer(1)), ...fields)).toThrow();
  });

  test('does not speak for itself', async () => {
    const both = await root.issue('Test Signer', {
      extensions: ['extendedKeyUsage = emailProtection, OCSPSigning'],
    });
    expect(summary(await validate(await signedWithAnswer(both, both), { revocation: 'require' }))).toEqual(
      UNKNOWN,
    );
  });
});

describe('a time-stamp', () => {
  let service: Identity;
  beforeAll(async () => {
    service = await root.issue('Test Time-stamps', { extensions: EXTENSIONS.timestamps });
  });

  /** `openssl ts` refuses to break the rules, so its statement is signed anew by `openssl cms`. */
  async function stampedBy(
    signature: string,
    by: Identity,
    more: string[],
    edit = (fields: Buffer[]) => fields,
  ) {
    const { info } = readTimestampToken(
      await opensslToken(service, loadMessage(signature).signers[0]!.signature),
    );
    const options = ['-nodetach', '-econtent_type', ContentType.timestampInfo, ...more];
    const fields = parse(info.read(0, info.size))
      .items()
      .map(({ bytes }) => bytes);
    const token = await opensslSign(
      scratch.write(`${++count}.info`, der.sequence(...edit(fields))),
      by,
      options,
    );
    return addUnsigned(signature, encodeAttribute(AttributeType.signatureTimestamp, readFileSync(token)));
  }
  const stampVerdict = async (by: Identity, more: string[]) =>
    summary(
      (await validate(await stampedBy(await signed(await root.issue('Test Signer')), by, more)))
        .timestamps[0]!,
    );

  test('needs a key that is kept for time-stamps', async () => {
    const person = await root.issue('Test Signer', {
      extensions: ['extendedKeyUsage = emailProtection, timeStamping'],
    });
    expect(await stampVerdict(service, ['-cades'])).toEqual(['valid']);
    expect(await stampVerdict(person, ['-cades'])).toEqual(['indeterminate', 'timestamp-authority-unfit']);
  });

  test('must name its certificate', async () => {
    expect(await stampVerdict(service, [])).toEqual(['indeterminate', 'timestamp-unbound']);
  });

  const editedStamp = async (edit: (fields: Buffer[]) => Buffer[]) =>
    (
      await validate(
        await stampedBy(await signed(await root.issue('Test Signer')), service, ['-cades'], edit),
      )
    ).timestamps[0]!;

  test('of a later version proves nothing', async () => {
    expect((await editedStamp(([, ...rest]) => [der.integer(2), ...rest])).verdict).not.toBe('valid');
  });

  test('that names another service than its signer earns a warning', async () => {
    const naming = async ({ cert }: Identity) => {
      const [{ subject }] = readCertificates(readFileSync(cert));
      const stamp = await editedStamp((fields) => [...fields, der.explicit(0, der.explicit(4, subject.der))]);
      return [stamp.verdict, codes(stamp).includes('timestamp-misnamed')];
    };
    expect([await naming(service), await naming(root)]).toEqual([
      ['valid', false],
      ['valid', true],
    ]);
  });

  test('that was added after the certificate ended does not show when it was signed', async () => {
    const expired = await root.issue('Test Signer', { to: daysFromNow(-1) });
    const signature = await stampedBy(await signed(expired, ['-noattr']), service, ['-cades']);
    expect(summary(await validate(signature))).toEqual(['indeterminate', 'certificate-expired']);
  });

  test('and a signature count for nothing under an authority that is confined to web servers', async () => {
    const extensions = [...EXTENSIONS.authority, 'extendedKeyUsage = serverAuth, clientAuth'];
    const confined = await root.subordinate('Test Web Authority', { extensions });
    const chain = ['-cades', '-certfile', confined.cert];
    const unfit = ['indeterminate', 'issuer-purpose'];
    expect(summary(await validate(await signed(await confined.issue('Test Signer'), chain)))).toEqual(unfit);
    const stamper = await confined.issue('Test Time-stamps', { extensions: EXTENSIONS.timestamps });
    expect(await stampVerdict(stamper, chain)).toEqual(unfit);
  });
});

test('Windows’ application policies may be critical, and limit a certificate as its purposes do', async () => {
  const withPolicy = async (oid: string) => {
    const value = der.sequence(der.sequence(der.oid(oid))).toString('hex');
    const extensions = [`1.3.6.1.4.1.311.21.10 = critical, DER:${value}`];
    return summary(await validate(await signed(await root.issue('Test Signer', { extensions }))));
  };
  expect(await withPolicy('1.3.6.1.4.1.311.10.3.12')).toEqual(['valid']);
  expect(await withPolicy('1.3.6.1.5.5.7.3.1')).toEqual(['indeterminate', 'signer-unfit']);
});
