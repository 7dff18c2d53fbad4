// What `pechat cms` and `pechat smime` refuse, with OpenSSL's own exit code as the expected value.
import { lstatSync, mkdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { scratchForFile } from '../../support/fixtures.ts';
import { daysFromNow, EXTENSIONS } from '../../support/pki.ts';
import { altered, BINARY, CANONICAL, makeDesk, type Desk } from './desk.ts';

const scratch = scratchForFile();
let desk: Desk;

beforeAll(async () => {
  desk = await makeDesk(scratch);
  const { root, keep, openssl, read } = desk;
  const middle = await root.subordinate('Test Authority', {
    extensions: [...EXTENSIONS.authority, 'certificatePolicies = 1.2.3.4'],
  });
  const names = 'subjectAltName = DNS:host.example.org, IP:192.0.2.1, email:deep@example.org';
  const signers = {
    deep: await middle.issue('Deep', {
      extensions: [...EXTENSIONS.signer, names, 'certificatePolicies = 1.2.3.4'],
    }),
    expired: await root.issue('Expired', { to: daysFromNow(-2) }),
    revoked: await root.issue('Revoked'),
    server: await root.issue('Server', { extensions: ['extendedKeyUsage = serverAuth'] }),
    odd: await root.issue('Odd', { extensions: ['1.2.3.4.5 = critical, ASN1:NULL'] }),
    sloppy: await root.issue('Sloppy', {
      extensions: ['authorityKeyIdentifier = none', 'keyUsage = digitalSignature'],
    }),
  };
  await root.revoke(signers.revoked);
  keep('middle', middle);
  scratch.write('with-crl.pem', Buffer.concat([read('root.pem'), readFileSync(await root.crl())]));
  scratch.write('leaf-crl.pem', Buffer.concat([read('root.pem'), readFileSync(await middle.crl())]));
  for (const [name, identity] of Object.entries(signers)) keep(name, identity);
  for (const name of [...Object.keys(signers), 'rsa', 'ec'])
    await openssl(`cms -sign -in in.txt -signer ${name}.pem -certfile middle.crt -out ${name}.eml`);
  await openssl('cms -sign -binary -in in.bin -signer rsa.pem -outform DER -out detached');
  await openssl('cms -sign -binary -in in.bin -signer rsa.pem -outform DER -nodetach -out attached');
  await openssl('cms -digest_create -binary -in in.bin -outform DER -out digested');
  await openssl('cms -encrypt -in in.txt -out encrypted rsa.crt');
  await openssl('cms -encrypt -in in.txt -aes-128-gcm -outform DER -out sealed rsa.crt');
  const flipLast = (name: string) => Buffer.from(read(name).with(-1, read(name).at(-1)! ^ 1));
  scratch.write('changed', altered(read('attached'), BINARY));
  scratch.write('changed.eml', altered(read('rsa.eml'), 'First'));
  scratch.write('changed-digested', altered(read('digested'), BINARY));
  scratch.write('forged', flipLast('attached'));
  scratch.write('unsealed', flipLast('sealed'));
  scratch.write('cut', read('attached').subarray(0, 900));
  for (const folder of ['hashed', 'unhashed']) {
    mkdirSync(scratch.path(folder));
    scratch.write(`${folder}/root.pem`, read('root.pem'));
  }
  await openssl('rehash hashed');
});

const TRUSTING = '-verify -CAfile root.pem -in';
const PAST = Math.floor(daysFromNow(-10).getTime() / 1000);

const CHAINS = [
  '-verify -in rsa.eml',
  '-verify -CApath hashed -in rsa.eml',
  '-verify -CApath unhashed -in rsa.eml',
  '-verify -CAstore root.pem -no-CAfile -no-CApath -in rsa.eml',
  '-verify -CAfile middle.crt -in deep.eml',
  '-verify -CAfile middle.crt -in deep.eml -partial_chain',
  ...['', '-no_check_time', `-attime ${PAST}`].map((more) => `${TRUSTING} expired.eml ${more}`),
  ...['', '-purpose any', '-purpose sslserver'].map((more) => `${TRUSTING} server.eml ${more}`),
  ...['', '-ignore_critical'].map((more) => `${TRUSTING} odd.eml ${more}`),
  ...['', '-x509_strict'].map((more) => `${TRUSTING} sloppy.eml ${more}`),
  ...['-crl_check', '-auth_level 2', '-auth_level 3', '-suiteB_128', '-x509_strict -check_ss_sig'].map(
    (more) => `${TRUSTING} rsa.eml ${more}`,
  ),
  ...['-suiteB_128_only', '-suiteB_192', '-auth_level 3'].map((more) => `${TRUSTING} ec.eml ${more}`),
  ...['rsa.eml -crl_check', 'revoked.eml', 'revoked.eml -crl_check'].map(
    (more) => `-verify -CAfile with-crl.pem -in ${more}`,
  ),
  ...['-crl_check', '-crl_check_all'].map((more) => `-verify -CAfile leaf-crl.pem -in deep.eml ${more}`),
  ...[
    '-verify_depth 0',
    '-verify_depth 1',
    '-explicit_policy -policy 1.2.3.4',
    '-explicit_policy -policy 1.2.3.5',
    '-verify_email deep@example.org',
    '-verify_email other@example.org',
    '-verify_hostname host.example.org',
    '-verify_hostname other.example.org',
    '-verify_ip 192.0.2.1',
    '-verify_ip 192.0.2.2',
    '-trusted_first -no_alt_chains -use_deltas -extended_crl -issuer_checks -inhibit_any -inhibit_map -verify_name smime_sign',
  ].map((more) => `${TRUSTING} deep.eml ${more}`),
];

const BOTH_TOOLS = [
  '-sign -in absent -signer rsa.pem',
  '-sign -in in.txt -signer absent',
  '-sign -in in.txt -signer rsa.crt',
  '-sign -in in.txt -signer rsa.crt -inkey ec.key',
  '-encrypt -in in.txt absent',
  '-verify -in in.txt',
  '-verify -in cut -inform DER',
  '-decrypt -in cut -inform DER -recip rsa.pem',
  '-verify -in encrypted',
  '-verify -in rsa.eml -CAfile absent',
  '-verify -in rsa.eml -noverify -nointern',
  ...[
    'changed.eml',
    'changed.eml -nosigs',
    'changed -inform DER',
    'forged -inform DER',
    'detached -inform DER',
  ].map((more) => `${TRUSTING} ${more}`),
  ...['in.txt', 'absent'].map((name) => `${TRUSTING} detached -inform DER -content ${name}`),
  `${TRUSTING} attached -inform DER -content in.txt`,
  `${TRUSTING} attached -inform DER -text`,
  '-decrypt -in encrypted -recip ec.pem',
  '-decrypt -in encrypted -recip rsa.crt -inkey ec.key',
  '-decrypt -in rsa.eml -recip rsa.pem',
];

const CMS_ONLY = [
  '-bogus',
  '-in in.txt',
  '-sign -in in.txt',
  '-encrypt -in in.txt',
  '-decrypt -in encrypted',
  '-sign -md',
  ...['-md none', '-passin x:y', '-keyopt a:b', '-outform XML', '-receipt_request_all'].map(
    (more) => `-sign -in in.txt -signer rsa.pem ${more}`,
  ),
  ...['changed', 'forged'].flatMap((name) =>
    ['-no_content_verify', '-no_attr_verify'].map((skip) => `${TRUSTING} ${name} -inform DER ${skip}`),
  ),
  ...['expired.eml', 'changed.eml', 'server.eml', 'odd.eml', 'rsa.eml -crl_check'].map(
    (more) => `-verify_retcode ${TRUSTING} ${more}`,
  ),
  '-verify_retcode -verify -in rsa.eml',
  `${TRUSTING} rsa.eml -cades`,
  `${TRUSTING} rsa.eml -certsout absent/file`,
  '-decrypt -in unsealed -inform DER -recip rsa.pem',
  '-digest_verify -in changed-digested -inform DER',
  '-data_out -in rsa.eml',
  '-EncryptedData_decrypt -in encrypted',
  '-sign_receipt -in rsa.eml -signer ec.pem',
  '-resign -in detached -inform DER -outform DER -signer ec.pem -md sha512',
];

describe.each([
  ['cms', [...BOTH_TOOLS, ...CMS_ONLY, ...CHAINS]],
  ['smime', [...BOTH_TOOLS, `${TRUSTING} deep.eml -nochain`, `${TRUSTING} expired.eml`]],
] as const)('%s ends as OpenSSL does, and a failure leaves -out alone', (tool, lines) => {
  test.each(lines)('%s', async (line) => {
    scratch.write('out', 'earlier');
    const { status, stderr } = await desk.ours(`${tool} -out out ${line}`);
    const theirs = await desk.openssl(`${tool} -out theirs ${line}`);
    expect(status, stderr + theirs.stderr).toBe(theirs.status);
    expect(desk.read('out')).toEqual(status === 0 ? desk.read('theirs') : Buffer.from('earlier'));
  });
});

test('content that fails is not given to a pipe either', async () => {
  const { status, stdout, stderr } = await desk.pechat(`cms -verify -noverify -inform DER`, {
    input: desk.read('changed'),
  });
  expect([status, stdout]).toEqual([4, '']);
  expect(stderr).toMatch(/^CMS Verification failure\n.*differs/);
});

test.each(['-allow_proxy_certs', '-engine other', '-provider fips', '-nameopt multiline'])(
  '%s is refused by name',
  async (option) => {
    expect(await desk.ours(`cms -cmsout -noout -in rsa.eml ${option}`)).toEqual({
      status: 1,
      stderr: expect.stringContaining(`cannot honour “${option}”`),
    });
  },
);

test('options that set up OpenSSL itself are accepted', async () => {
  const idle =
    '-rand in.bin -writerand seed -provider legacy -provider-path . -propquery ?fips=no -config none.cnf -engine gost';
  expect((await desk.ours(`cms -cmsout -noout -in rsa.eml ${idle}`)).status).toBe(0);
});

test('a line break in a mail header is refused, and other text is encoded', async () => {
  const sign = 'smime -sign -in in.txt -signer rsa.pem -out mail';
  for (const option of ['-to', '-from', '-subject']) {
    expect(await desk.ours(`${sign} ${option} "a\nBcc: b@example.org"`)).toEqual({
      status: 1,
      stderr: expect.stringContaining('one line'),
    });
  }
  await desk.ours(`${sign} -subject Счёт -to "Бухгалтерия <a@example.org>"`);
  expect(String(desk.read('mail'))).toMatch(
    /^To: =\?UTF-8\?B\?\S+\?= <a@example.org>\nSubject: =\?UTF-8\?B\?0KHRh9GR0YI=\?=\n/,
  );
});

test('a sender who is not the certificate’s owner earns a warning, at both ends', async () => {
  for (const line of [
    '-sign -in in.txt -signer rsa.pem -from other@example.org -out mail',
    `${TRUSTING} mail -out out`,
  ]) {
    expect(await desk.ours(`cms ${line}`)).toEqual({
      status: 0,
      stderr: expect.stringMatching(/other@example.org.*signer@example.org/),
    });
  }
});

test('-out follows a link and takes a device, but never replaces the document or a key', async () => {
  symlinkSync(scratch.write('target', ''), scratch.path('link'));
  expect((await desk.ours('cms -decrypt -in encrypted -recip rsa.pem -out link')).status).toBe(0);
  expect([lstatSync(scratch.path('link')).isSymbolicLink(), String(desk.read('target'))]).toEqual([
    true,
    CANONICAL,
  ]);
  expect(statSync(scratch.path('target')).mode & 0o077).toBe(0);
  expect((await desk.ours(`cms ${TRUSTING} rsa.eml -out /dev/null`)).status).toBe(0);
  for (const out of ['in.txt', 'rsa.pem'])
    expect((await desk.ours(`cms -sign -in in.txt -signer rsa.pem -out ${out}`)).status).toBe(2);
});

test.each([
  '-sign -in in.txt -signer rsa.crt -inkey file:kept.pem',
  '-encrypt -in in.txt kept.pem',
  '-decrypt -in encrypted -recip rsa.pem -originator kept.pem',
])('-out does not replace the key file of %s', async (line) => {
  const key = desk.read('rsa.pem');
  scratch.write('kept.pem', key);
  expect((await desk.ours(`cms -out kept.pem ${line}`)).status).toBe(2);
  expect(desk.read('kept.pem')).toEqual(key);
});

test('the signers’ certificates go to a file that can be written, and never over a key', async () => {
  const key = desk.read('rsa.pem');
  for (const path of ['absent/file', 'rsa.pem'])
    expect((await desk.ours(`cms ${TRUSTING} rsa.eml -out out -signer ${path}`)).status).toBe(5);
  expect(desk.read('rsa.pem')).toEqual(key);
});

test('nobody is added to a message whose content was changed', async () => {
  expect((await desk.ours('cms -resign -in changed.eml -signer ec.pem -out out')).status).toBe(3);
});
