// What PKI.js builds and our keys sign, read by OpenSSL.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseSubject } from '../../../electron/cli/subject.ts';
import * as der from '../../../electron/engine/asn1/der.ts';
import { parse } from '../../../electron/engine/asn1/element.ts';
import { encodeTimestampRequest } from '../../../electron/engine/cms/timestamp.ts';
import { digest, digestNamed } from '../../../electron/engine/crypto/digests.ts';
import { generateKey } from '../../../electron/engine/crypto/private-key.ts';
import { writePkcs12 } from '../../../electron/engine/keys/files/pkcs12-writer.ts';
import { issueToPerson, issueToSelf, validFor } from '../../../electron/engine/pki/issuing/certificate.ts';
import { issueCrl } from '../../../electron/engine/pki/issuing/crl.ts';
import { buildName } from '../../../electron/engine/pki/issuing/name.ts';
import { buildRequest, readRequest } from '../../../electron/engine/pki/issuing/request.ts';
import { readName } from '../../../electron/engine/pki/name.ts';
import { encodeOcspRequest } from '../../../electron/engine/pki/ocsp.ts';
import { toPem } from '../../../electron/engine/asn1/armour.ts';
import { scratchForFile, servicesForFile } from '../../support/fixtures.ts';
import { Authority, daysFromNow, opensslSign } from '../../support/pki.ts';
import { openssl, pechatIn, tryOpenssl } from '../../support/programs.ts';

const scratch = scratchForFile();
const services = await servicesForFile();
const SUBJECT =
  'C=RU,O=Пример 𝔸,INN=500100732259,E=clerk@example.org,2.25.329800735698586629295641978511506172918=x,CN=Clerk';
const CRL_URL = 'http://127.0.0.1/office.crl';

const ask = (line: string, input?: Buffer) => openssl(line.split(' '), { input, cwd: scratch.folder });

describe.each(['rsa2048', 'p256', 'gost256', 'gost512'])(
  'with %s keys, OpenSSL accepts',
  async (algorithm) => {
    const [rootKey, key] = await Promise.all([generateKey(algorithm), generateKey(algorithm)]);
    const now = new Date();
    const root = await issueToSelf(
      'authority',
      buildName(parseSubject('CN=Office')),
      rootKey,
      validFor(36_500, now),
    );
    const authority = { certificate: root, chain: [], key: rootKey };
    const request = await buildRequest(buildName(parseSubject(SUBJECT)), key);
    const issued = await issueToPerson(readRequest(request), authority, {
      ...validFor(30, now),
      crlUrl: CRL_URL,
    });
    const [rootFile, issuedFile] = [`${algorithm}-root.pem`, `${algorithm}.pem`];
    scratch.write(rootFile, toPem('CERTIFICATE', root.der));
    scratch.write(issuedFile, toPem('CERTIFICATE', issued.der));

    test('a request, with each attribute in a relative name of its own and in its own string type', async () => {
      const { stdout, stderr } = await ask(
        'req -inform DER -verify -noout -subject -nameopt utf8,show_type,sep_multiline',
        request,
      );
      expect(stdout + stderr).toContain('verify OK');
      expect(stdout.match(/^ +\S.*/gm)!.map((line) => line.trim())).toEqual([
        'C=PRINTABLESTRING:RU',
        'O=UTF8STRING:Пример 𝔸',
        'INN=NUMERICSTRING:500100732259',
        'emailAddress=IA5STRING:clerk@example.org',
        '2.25.329800735698586629295641978511506172918=UTF8STRING:x',
        'CN=UTF8STRING:Clerk',
      ]);
    });

    test('certificates, with times in whole seconds and as GeneralizedTime from 2050', async () => {
      const verified = await ask(
        `verify -x509_strict -check_ss_sig -purpose smimesign -CAfile ${rootFile} ${issuedFile}`,
      );
      expect(verified.stdout).toContain('OK');
      expect((await ask(`asn1parse -in ${rootFile}`)).stdout).toMatch(
        /UTCTIME +:\d{12}Z\n.*GENERALIZEDTIME +:\d{14}Z/,
      );
      const { stdout } = await ask(`x509 -in ${issuedFile} -noout -text`);
      for (const part of [
        `URI:${CRL_URL}`,
        'email:clerk@example.org',
        'CA:FALSE',
        'Digital Signature, Non Repudiation, Key',
      ])
        expect(stdout).toContain(part);
    });

    test('a CRL of no entries, and one of more than PKI.js would parse', async () => {
      const check = async (serials: bigint[]) => {
        const revoked = serials.map((serial) => ({ serial, time: now, reason: 1 }));
        const crl = await issueCrl(
          { number: 200, thisUpdate: now, nextUpdate: daysFromNow(1), revoked },
          authority,
        );
        const list = scratch.write(`${algorithm}.crl`, toPem('X509 CRL', crl));
        return tryOpenssl(['verify', '-crl_check', '-CRLfile', list, '-CAfile', rootFile, issuedFile], {
          cwd: scratch.folder,
        });
      };
      expect((await check([])).stdout).toContain('OK');
      const others = Array.from({ length: 2000 }, (_, index) => BigInt(index + 1));
      expect((await check([...others, issued.serial])).stderr).toContain('certificate revoked');
    });

    test('an OCSP request, which equals its own', async () => {
      await ask(`ocsp -issuer ${rootFile} -cert ${issuedFile} -no_nonce -reqout ${algorithm}.req`);
      const own = await ask(`ocsp -reqin ${algorithm}.req -req_text`);
      scratch.write(`${algorithm}.ours`, encodeOcspRequest(issued, root));
      expect((await ask(`ocsp -reqin ${algorithm}.ours -req_text`)).stdout).toBe(own.stdout);
      expect(own.stdout).toContain(issued.serial.toString(16).toUpperCase());
    });

    test('a PKCS #12 file, all of definite length', async () => {
      const file = writePkcs12({ key, certificates: [issued.der, root.der], name: 'Ключ' }, 'secret', {
        iterations: 100,
      });
      const { stdout } = await ask('pkcs12 -noenc -passin pass:secret', file);
      const spki = (await ask('pkey -pubout -outform DER', Buffer.from(stdout))).bytes;
      expect(spki.subarray(-issued.keyBits.length)).toEqual(issued.keyBits);
      for (const { der } of [issued, root])
        expect(stdout.replaceAll('\n', '')).toContain(der.toString('base64'));
      const safes = parse(file).items()[1].items()[1].inner().octets();
      for (const part of [file, safes])
        expect((await ask('asn1parse -inform DER', part)).stdout).not.toContain('l=inf');
    });
  },
);

test.each([
  ['sha256', 'sha256'],
  ['streebog256', 'md_gost12_256'],
])(
  'a time-stamp request with %s says what OpenSSL’s own does, and its nonce stays positive',
  async (name, theirs) => {
    const algorithm = digestNamed(name);
    const imprint = digest(algorithm, Buffer.from('text'));
    scratch.write(
      'ours.tsq',
      encodeTimestampRequest({ algorithm, imprint, nonce: 0xff00000000000001n, policy: '1.2.3.4' }),
    );
    const own = await ask(
      `ts -query -${theirs} -digest ${imprint.toString('hex')} -tspolicy 1.2.3.4 -cert -no_nonce -text`,
    );
    expect((await ask('ts -query -in ours.tsq -text')).stdout).toBe(
      own.stdout.replace('Nonce: unspecified', 'Nonce: 0xFF00000000000001'),
    );
  },
);

test('a subject is certified byte for byte, however its request encoded it', async () => {
  const key = await generateKey('p256');
  const longForm = Buffer.from('1481024fe9', 'hex');
  const subject = readName(parse(der.sequence(der.set(der.sequence(der.oid('2.5.4.3'), longForm)))));
  const certificate = await issueToSelf('person', subject, key, validFor(1, new Date()));
  expect(certificate.subject.der).toEqual(subject.der);
});

test('verifying loads the libraries only to ask an OCSP responder', async () => {
  const log = scratch.path('loaded.txt');
  const spy = scratch.write(
    'spy.cjs',
    `process.on('exit', () => require('node:fs').writeFileSync(${JSON.stringify(log)}, Object.keys(require.cache).join()));`,
  );
  const pechat = pechatIn(scratch.folder, { NODE_OPTIONS: `--require ${spy}` });
  async function verifyUnder(name: string, publish: (root: Authority) => void) {
    const root = await Authority.root(scratch.path(name), name, { kind: 'ec' });
    publish(root);
    const signature = await opensslSign(
      scratch.write(`${name}.txt`, 'text'),
      await root.issue('Test Signer'),
    );
    return async (...more: string[]) => {
      const { status } = await pechat([
        'verify',
        signature,
        '--trust',
        root.cert,
        '--revocation',
        'require',
        ...more,
      ]);
      return { status, loaded: /libraries\.entry|pkijs|asn1js/.test(readFileSync(log, 'utf8')) };
    };
  }

  const withCrl = await verifyUnder('lists', (root) => services.publishCrl(root));
  expect(await withCrl()).toEqual({ status: 0, loaded: false });
  const withOcsp = await verifyUnder('responds', (root) => services.publishOcsp(root));
  expect(await withOcsp('--offline')).toEqual({ status: 3, loaded: false });
  expect(await withOcsp()).toEqual({ status: 0, loaded: true });
  // From the cache.
  expect(await withOcsp()).toEqual({ status: 0, loaded: false });
});
