import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { engineForTest, scratchForFile } from '../../support/fixtures.ts';
import {
  Authority,
  daysFromNow,
  EXTENSIONS,
  opensslSign,
  type Identity,
  type Order,
} from '../../support/pki.ts';
import { openssl, tryOpenssl } from '../../support/programs.ts';
import { codes, summary, verifyOne } from '../../support/verdicts.ts';

const scratch = scratchForFile();
const document = scratch.write('order.txt', 'Приказ № 1\n');
let root: Authority;
let count = 0;

beforeAll(async () => {
  root = await Authority.root(scratch.path('root'), 'Test Root');
});

function bundle(identities: Identity[]) {
  return scratch.write(`bundle-${++count}.pem`, identities.map(({ cert }) => readFileSync(cert)).join(''));
}

async function validate(
  signer: Identity,
  carried: Identity[] = [],
  trusted: Identity[] = [root],
  more: string[] = [],
) {
  const chain = carried.length > 0 ? ['-certfile', bundle(carried)] : [];
  const signature = await opensslSign(document, signer, [...chain, ...more]);
  const trust = trusted.map(({ cert }) => cert);
  return verifyOne(engineForTest(scratch.path('home')), signature, { trust, offline: true });
}

async function opensslAccepts(signer: Identity, carried: Identity[]) {
  const args = [
    'verify',
    '-policy_check',
    '-policy',
    'anyPolicy',
    '-CAfile',
    root.cert,
    '-untrusted',
    bundle(carried),
    signer.cert,
  ];
  return (await tryOpenssl(args)).status === 0;
}

describe('trust', () => {
  test('a chain to a trusted root is valid, and is reported from the signer upwards', async () => {
    const middle = await root.subordinate('Test Middle');
    const report = await validate(await middle.issue('Test Signer'), [middle]);
    expect(summary(report)).toEqual(['valid']);
    expect(report.chain.map(({ name, anchor }) => [name, anchor])).toEqual([
      ['Test Signer', false],
      ['Test Middle', false],
      ['Test Root', true],
    ]);
  });

  test('a root is not trusted for having come inside the signature', async () => {
    const report = await validate(await root.issue('Test Signer'), [root], []);
    expect(summary(report)).toEqual(['indeterminate', 'untrusted-root']);
    expect(report.intact).toBe(true);
  });

  test('a missing issuer is named', async () => {
    const report = await validate(await (await root.subordinate('Absent Middle')).issue('Test Signer'));
    expect(report.findings[0]).toMatchObject({ code: 'issuer-missing', params: { issuer: 'Absent Middle' } });
  });

  test('a trusted root of the same name and another key does not help, and does not hinder', async () => {
    const namesake = await Authority.root(scratch.path('namesake'), 'Test Root');
    const signer = await root.issue('Test Signer');
    expect((await validate(signer, [], [namesake])).verdict).toBe('indeterminate');
    expect(summary(await validate(signer, [], [namesake, root]))).toEqual(['valid']);
  });

  test('a cross-certificate leads past an untrusted root, even among cross-certificates that form a loop', async () => {
    const partner = await Authority.root(scratch.path('partner'), 'Partner Root');
    const forward = await root.subordinate('Partner Root', { key: partner.key });
    const backward = await partner.subordinate('Test Root', { key: root.key });
    const signer = await partner.issue('Test Signer');
    expect(summary(await validate(signer, [partner, backward, forward]))).toEqual(['valid']);
    expect((await validate(signer, [backward, forward], [])).verdict).toBe('indeterminate');
  });

  test('of an expired and a renewed certificate of one authority, the renewed one is taken', async () => {
    const old = await root.subordinate('Renewed', { to: daysFromNow(-1) });
    const renewed = await root.subordinate('Renewed', { key: old.key });
    const signer = await old.issue('Test Signer');
    expect(summary(await validate(signer, [old]))).toEqual(['indeterminate', 'certificate-expired']);
    expect(summary(await validate(signer, [old, renewed]))).toEqual(['valid']);
  });

  test('trusting a person’s certificate does not let it issue others', async () => {
    const person = await root.subordinate('Test Person', { extensions: EXTENSIONS.signer });
    expect(summary(await validate(person, [], [person]))).toEqual(['valid']);
    expect(summary(await validate(await person.issue('Test Signer'), [], [person]))).toEqual([
      'indeterminate',
      'issuer-not-authority',
    ]);
  });

  test('a thicket of cross-certificates ends with a finding that says so', async () => {
    const authorities = [];
    for (let index = 0; index < 6; index++)
      authorities.push(await Authority.root(scratch.path(`mesh-${index}`), `Mesh ${index}`));
    const mesh = [];
    for (const [index, subject] of authorities.entries()) {
      for (const issuer of authorities.filter((one) => one !== subject))
        mesh.push(await issuer.subordinate(`Mesh ${index}`, { key: subject.key }));
    }
    expect(codes(await validate(await authorities[0]!.issue('Test Signer'), mesh))).toContain(
      'path-too-complex',
    );
  });
});

describe('the rules of RFC 5280, with OpenSSL as a second opinion', () => {
  const CA = EXTENSIONS.authority;
  const cases: [title: string, authority: string[], signer: Order, fault?: string][] = [
    ['an issuer that may not sign certificates', [CA[0]!, 'keyUsage = cRLSign'], {}, 'issuer-usage'],
    [
      'an unknown critical extension',
      CA,
      { extensions: ['1.2.3.4 = critical, ASN1:NULL'] },
      'extension-unusable',
    ],
    ['an unknown extension that is not critical', CA, { extensions: ['1.2.3.4 = ASN1:NULL'] }],
    ['a certificate that is not valid yet', CA, { from: daysFromNow(1) }, 'certificate-not-yet-valid'],
    ...(
      [
        ['permitted;email:example.org', 'email:a@example.org', true],
        ['permitted;email:example.org', 'email:a@sub.example.org', false],
        ['permitted;email:.example.org', 'email:a@sub.EXAMPLE.org', true],
        ['permitted;DNS:example.org', 'DNS:badexample.org', false],
        ['excluded;DNS:example.org', 'DNS:a.example.org', false],
        ['permitted;URI:.example.org', 'URI:https://a.example.org:8443/x', true],
        ['permitted;IP:192.0.2.0/255.255.255.0', 'IP:192.0.2.7', true],
        ['permitted;IP:192.0.2.0/255.255.255.0', 'IP:198.51.100.7', false],
      ] as const
    ).map(([rule, name, allowed]): [string, string[], Order, string?] => [
      `${name} under ${rule}`,
      [...CA, `nameConstraints = critical, ${rule}`],
      { extensions: [`subjectAltName = ${name}`] },
      allowed ? undefined : 'name-not-permitted',
    ]),
    [
      'a required policy that is kept',
      [...CA, 'certificatePolicies = 1.2.3', 'policyConstraints = requireExplicitPolicy:0'],
      { extensions: ['certificatePolicies = 1.2.3'] },
    ],
    [
      'a required policy that is not',
      [...CA, 'certificatePolicies = 1.2.3', 'policyConstraints = requireExplicitPolicy:0'],
      { extensions: ['certificatePolicies = 1.2.4'] },
      'policy-unmet',
    ],
    [
      'a required policy that is mapped',
      [
        ...CA,
        'certificatePolicies = 1.2.3',
        'policyMappings = 1.2.3:1.2.4',
        'policyConstraints = requireExplicitPolicy:0',
      ],
      { extensions: ['certificatePolicies = 1.2.4'] },
    ],
  ];

  test.each(cases)('%s', async (_, extensions, order, fault) => {
    const middle = await root.subordinate('Test Middle', { extensions });
    const signer = await middle.issue('Test Signer', order);
    expect(summary(await validate(signer, [middle]))).toEqual(fault ? ['indeterminate', fault] : ['valid']);
    expect(await opensslAccepts(signer, [middle])).toBe(!fault);
  });

  test('a path longer than an authority allows', async () => {
    const upper = await root.subordinate('Upper', {
      extensions: ['basicConstraints = critical, CA:true, pathlen:0'],
    });
    const lower = await upper.subordinate('Lower');
    const signer = await lower.issue('Test Signer');
    expect(summary(await validate(signer, [upper, lower]))).toEqual(['indeterminate', 'path-too-long']);
    expect(await opensslAccepts(signer, [upper, lower])).toBe(false);
  });
});

describe('the signer’s certificate', () => {
  test.each([
    ['keyUsage = keyAgreement', ['indeterminate', 'signer-unfit']],
    ['extendedKeyUsage = serverAuth', ['indeterminate', 'signer-unfit']],
    ['extendedKeyUsage = clientAuth, emailProtection', ['valid']],
    ['keyUsage = nonRepudiation', ['valid']],
  ])('%s', async (extension, expected) => {
    expect(summary(await validate(await root.issue('Test Signer', { extensions: [extension] })))).toEqual(
      expected,
    );
  });

  test('another certificate of the same key cannot stand in for the one that the signature names', async () => {
    const clerk = await root.issue('Clerk');
    const director = await root.issue('Director', { key: clerk.key });
    const signature = await opensslSign(document, clerk, ['-cades', '-keyid', '-nocerts']);
    const call = engineForTest(scratch.path('home'));
    const given = (...certificates: string[]) =>
      verifyOne(call, signature, { trust: [root.cert], certificates });
    expect(summary(await given(director.cert))).toEqual(['invalid', 'signing-certificate-mismatch']);
    expect((await given(director.cert, clerk.cert)).signer?.name).toBe('Clerk');
    expect(await given()).toMatchObject({ intact: null, verdict: 'indeterminate' });
  });
});

describe('old algorithms', () => {
  let rsaRoot: Authority;
  beforeAll(async () => {
    rsaRoot = await Authority.root(scratch.path('rsa'), 'RSA Root', { kind: 'rsa', digest: 'md5' });
  });

  test.each<[string, Order, string[], string, string?]>([
    ['a root’s own MD5 signature does not matter', {}, [], 'valid'],
    ['SHA-1 earns a warning', {}, ['-md', 'sha1'], 'valid', 'algorithm-weak'],
    ['RSA 1024 earns a warning', { kind: 'rsa1024' }, [], 'valid', 'algorithm-weak'],
    ['GOST 2001 earns a warning', { kind: 'gost2001' }, [], 'valid', 'algorithm-weak'],
    ['MD5 in the signature is indeterminate', {}, ['-md', 'md5'], 'indeterminate', 'algorithm-broken'],
    ['MD5 in the certificate is indeterminate', { digest: 'md5' }, [], 'indeterminate', 'algorithm-broken'],
  ])('%s', async (_, order, more, verdict, code) => {
    const report = await validate(await rsaRoot.issue('Test Signer', order), [], [rsaRoot], more);
    expect(report.verdict).toBe(verdict);
    expect([...new Set(codes(report).filter((one) => one.startsWith('algorithm')))]).toEqual(
      code ? [code] : [],
    );
  });

  test('DSA is verified', async () => {
    await openssl(['dsaparam', '-genkey', '-noout', '-out', scratch.path('dsa.key'), '2048']);
    expect(
      summary(await validate(await root.issue('Test Signer', { key: scratch.path('dsa.key') }))),
    ).toEqual(['valid']);
  });
});
