// Makes the files that are mutated, with OpenSSL, qpdf and Pechat. Each folder of them belongs to a target.
import { copyFileSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import type { Input } from '../../electron/api/contract.ts';
import { encodeCompressed } from '../../electron/engine/cms/compressed.ts';
import { bufferSource, collect } from '../../electron/engine/io/source.ts';
import { opensslToken } from '../support/messages.ts';
import { appearance, buildPdf, FORM, objectText, page, revise, say, stream } from '../support/pdf.ts';
import { Authority, EXTENSIONS, type Identity } from '../support/pki.ts';
import { openssl, succeed } from '../support/programs.ts';
import { Services } from '../support/services.ts';
import { file, PASSWORD, TEXT, type Desk } from './desk.ts';
import { RICH_PDF } from './rich-pdf.ts';

const KINDS = ['ec', 'rsa', 'ed25519', 'gost2001', 'gost256', 'gost512'] as const;
const SECRET = `-secretkey ${'ab'.repeat(16)}`;
const LEGACY = '-provider legacy -provider default';
const by = (kind: string) => `-signer ${kind}.pem -inkey ${kind}.key`;
const each = (folder: string, command: string, variants: Record<string, string>) =>
  Object.entries(variants).map(([name, rest]) => `${command} -out ${folder}/${name} ${rest}`);

/** An encrypted message's name starts with the kind of key that opens it. */
const OPENSSL_LINES = [
  ...each('signed', 'cms -sign -binary -in text -outform DER -certfile middle.pem', {
    ...Object.fromEntries(
      KINDS.filter((kind) => kind !== 'ed25519').map((kind) => [`${kind}.p7m`, `${by(kind)} -nodetach`]),
    ),
    'pss.sig': `${by('rsa')} -keyopt rsa_padding_mode:pss -cades`,
    'bare.sig': `${by('ec')} -noattr -keyid`,
    'streamed.p7m': `${by('ec')} -nodetach -stream -receipt_request_all -receipt_request_to a@example.org`,
  }),
  ...each('enveloped', 'cms -binary -in text -outform DER', {
    'rsa-cbc': '-encrypt -aes256 rsa.pem',
    'rsa-oaep': '-encrypt -aes-128-gcm -recip rsa.pem -keyopt rsa_padding_mode:oaep',
    'rsa-streamed': '-encrypt -des3 -stream rsa.pem',
    'ec-gcm': '-encrypt -aes-256-gcm ec.pem',
    'ec-des': '-encrypt -des3 -keyid ec.pem',
    'gost2001-89': '-encrypt -gost89 gost2001.pem',
    'gost256-89': '-encrypt -gost89 gost256.pem',
    'gost256-kuznyechik': '-encrypt -kuznyechik-ctr-acpkm-omac gost256.pem',
    'gost512-magma': '-encrypt -magma-ctr-acpkm gost512.pem',
    'ec-password': `-encrypt -aes128 -pwri_password ${PASSWORD}`,
    'ec-secret': `-encrypt -aes128 ${SECRET} -secretkeyid 01`,
    'ec-data': `-EncryptedData_encrypt -rc2 ${SECRET} ${LEGACY}`,
    'ec-digested': '-digest_create',
    'ec-plain': '-data_create',
  }),
  ...each('mail', 'cms -in text -from a@example.org -subject Payment', {
    'clear.eml': `-sign -text ${by('ec')} -certfile middle.pem`,
    'opaque.eml': `-sign -text -nodetach ${by('ec')} -certfile middle.pem`,
    'armoured.p7m': `-sign -nodetach -outform PEM ${by('ec')} -certfile middle.pem`,
    'encrypted.eml': '-encrypt -text -aes128 ec.pem',
  }),
  `cms -sign -in letter -out mail/letter.eml ${by('ec')} -certfile middle.pem`,
  `cms -sign -binary -in text -outform DER -out lone.sig -nocerts ${by('ec')}`,
  ...KINDS.map((kind) => `x509 -in ${kind}.pem -outform DER -out pki/${kind}.cer`),
  ...KINDS.map((kind) => `pkey -in ${kind}.key -outform DER -out keys/${kind}.der`),
  'x509 -in middle.pem -outform DER -out pki/middle.cer',
  'crl -in list.pem -outform DER -out pki/list.crl',
  'crl2pkcs7 -in list.pem -certfile ec.pem -outform DER -out pki/bundle.p7b',
  'req -new -key middle.key -subj /CN=Request/C=RU -addext subjectAltName=email:a@example.org -outform DER -out pki/request.csr',
  'ocsp -index middle.txt -CA middle.pem -rsigner middle.pem -rkey middle.key -issuer middle.pem -cert ec.pem -cert revoked.pem -ndays 7 -noverify -respout pki/answer.ocsp',
  `ec -in ec.key -aes128 -passout pass:${PASSWORD} -out keys/traditional.pem`,
  'ec -in ec.key -param_enc explicit -outform DER -out keys/explicit.der',
  ...each('keys', `pkcs8 -topk8 -in ec.key -outform DER -passout pass:${PASSWORD}`, {
    'aes.p8': '-v2 aes256 -iter 2',
    'gost.p8': '-v2 gost89 -iter 2',
    'scrypt.p8': '-scrypt -scrypt_N 16',
    'des.p8': `-v1 PBE-MD5-DES -iter 2 ${LEGACY}`,
    'rc4.p8': `-v1 PBE-SHA1-RC4-128 -iter 2 ${LEGACY}`,
  }),
  ...each('keys', `pkcs12 -export -name Key -iter 2 -passout pass:${PASSWORD}`, {
    'usual.p12': '-in ec.pem -inkey ec.key',
    'open.p12': '-in rsa.pem -inkey rsa.key -nomac -keypbe NONE -certpbe NONE',
    'legacy.p12': '-in ec.pem -inkey ec.key -legacy -nomac',
    'gost.p12': '-in gost256.pem -inkey gost256.key -keypbe gost89 -certpbe gost89 -macalg md_gost12_512',
  }),
];

const LETTER = `Content-Type: multipart/mixed; boundary=part\n\n--part\nContent-Type: text/plain; charset=koi8-r
Content-Transfer-Encoding: quoted-printable\n\n=F0=C1=\n=CA\n--part\nContent-Type: application/pdf
Content-Disposition: attachment; filename*=utf-8''%D0%B0.pdf\nContent-Transfer-Encoding: base64\n\nJVBERg==\n--part--\n`;

export async function makeFiles(desk: Desk) {
  for (const folder of ['signed', 'enveloped', 'mail', 'pki', 'keys', 'pdf', 'changes'])
    mkdirSync(desk.path(folder));
  writeFileSync(desk.path('text'), TEXT);
  writeFileSync(desk.path('letter'), LETTER);
  const services = await Services.start();
  try {
    const tsa = await makeIdentities(desk, services);
    for (const line of OPENSSL_LINES) await openssl(line.split(' '), { cwd: desk.files });
    await makeOurOwn(desk, tsa);
  } finally {
    services.stop();
  }
}

async function makeIdentities(desk: Desk, services: Services) {
  function keep(name: string, { key, cert }: Identity) {
    copyFileSync(key, desk.path(`${name}.key`));
    copyFileSync(cert, desk.path(`${name}.pem`));
  }
  const root = await Authority.root(desk.path('authority'), 'Test Root');
  services.publishCrl(root);
  const policies = 'certificatePolicies = 1.2.3.4, 1.2.643.100.113.1';
  const middle = await root.subordinate('Test Authority', {
    extensions: [
      ...EXTENSIONS.authority,
      policies,
      'nameConstraints = permitted;email:example.org, permitted;DNS:example.org, excluded;IP:192.0.2.0/255.255.255.0, excluded;URI:.example.net',
      'policyConstraints = requireExplicitPolicy:3',
      'policyMappings = 1.2.3.4:1.2.3.5',
      'inhibitAnyPolicy = 2',
    ],
  });
  services.publishOcsp(middle);
  const names =
    'subjectAltName = email:a@example.org, DNS:example.org, IP:127.0.0.1, URI:http://example.org/';
  const extensions = [
    ...EXTENSIONS.signer,
    policies,
    names,
    'extendedKeyUsage = emailProtection',
    '1.2.643.100.111 = ASN1:UTF8:Tool',
  ];
  for (const kind of KINDS) keep(kind, await middle.issue(`Test Signer ${kind}`, { kind, extensions }));
  const revoked = await middle.issue('Revoked Signer');
  await middle.revoke(revoked);
  for (const [name, identity] of Object.entries({ root, middle, revoked })) keep(name, identity);
  for (const kind of KINDS)
    writeFileSync(
      desk.path(`${kind}.chain`),
      Buffer.concat([`${kind}.pem`, 'middle.pem'].map((name) => desk.read(name))),
    );
  const scope = [
    'issuingDistributionPoint = critical, @scope',
    '[scope]',
    'fullname = URI:http://example.org/',
    'onlyuser = TRUE',
  ];
  copyFileSync(await middle.crl(undefined, undefined, scope), desk.path('list.pem'));
  copyFileSync(middle.index, desk.path('middle.txt'));
  const clock = await root.issue('Test Clock', { extensions: EXTENSIONS.timestamps });
  writeFileSync(desk.path('signed/token.tst'), await opensslToken(clock, TEXT));
  return services.addTimestamps(root);
}

async function makeOurOwn(desk: Desk, tsa: string) {
  const at = (name: string) => file(desk.path(name));
  const common = { key: desk.key('ec'), tsa, trust: [at('root.pem'), at('middle.pem')] };
  async function sign(input: string, out: string, options: Partial<Input<'sign.run'>>) {
    const { files } = await desk.call('sign.run', {
      ...common,
      files: [at(input)],
      out: at(out),
      ...options,
    });
    if (files[0]!.error) throw new Error(`${out}: ${JSON.stringify(files[0]!.error)}`);
  }
  await sign('text', 'signed/ed25519.p7m', { format: 'attached', key: desk.key('ed25519') });
  await sign('text', 'signed/stamped.sig', { format: 'detached', level: 'T' });
  await sign('text', 'signed/archived.p7m', { format: 'attached', level: 'LTA' });
  await sign('text', 'mail/base64.p7m', { format: 'attached', encoding: 'base64' });
  await sign('text', 'mail/ours.eml', { format: 'smime' });
  await desk.call('messages.countersign', {
    ...common,
    file: at('signed/ec.p7m'),
    out: at('signed/countersigned.p7m'),
  });
  using compressed = await encodeCompressed(bufferSource(Buffer.from(TEXT.repeat(20))));
  writeFileSync(desk.path('enveloped/ec-compressed'), await collect(compressed.bytes()));

  const drawing = `q 1 0 0 1 5 5 cm 0 0 300 300 re W n 0.5 g 9 9 m 20 20 l S /X Do Q ${say('Pay 100')} BT [(a) 5 (b)] TJ ET`;
  const resources = '/Resources << /Font << /F1 5 0 R >> /XObject << /X 10 0 R >> >>';
  const form = { ...FORM, 3: page(`/Annots [7 0 R 8 0 R 9 0 R] ${resources}`), 4: stream(drawing) };
  writeFileSync(desk.path('pdf/form.pdf'), buildPdf(form));
  for (const [name, options] of Object.entries({
    packed: '--object-streams=generate --linearize',
    streams: '--object-streams=generate --compress-streams=n',
    aes: `--encrypt ${PASSWORD} owner 128 --use-aes=y --`,
    aes256: `--encrypt ${PASSWORD} owner 256 --force-R5 --`,
    rc4: `--allow-weak-crypto --encrypt ${PASSWORD} owner 40 --`,
  }))
    await succeed('qpdf', [...options.split(' '), 'pdf/form.pdf', `pdf/${name}.pdf`], { cwd: desk.files });
  await sign('pdf/form.pdf', 'pdf/signed-certified.pdf', { certify: 3, stamp: { kind: 'none' } });
  await sign('pdf/signed-certified.pdf', 'pdf/signed-twice.pdf', {
    field: 'Director',
    lock: { action: 'include', fields: ['Amount'] },
  });
  await sign('pdf/form.pdf', 'pdf/signed-archived.pdf', { level: 'LTA', stamp: { kind: 'none' } });
  await sign('pdf/streams.pdf', 'pdf/signed-streams.pdf', { stamp: { kind: 'none' } });
  const certified = desk.read('pdf/signed-certified.pdf');
  const filled = revise(certified, {
    3: objectText(certified, 3).replace('7 0 R', '7 0 R 23 0 R'),
    8: FORM[8]!.replace('/DA', '/V (Paid) /AP << /N 24 0 R >> /DA'),
    23: '<< /Type /Annot /Subtype /FreeText /Rect [300 100 500 120] /F 4 /AP << /N 24 0 R >> >>',
    24: appearance(say('Paid', 5)),
  });
  writeFileSync(desk.path('pdf/signed-filled.pdf'), filled);

  writeFileSync(desk.path('rich.pdf'), buildPdf(RICH_PDF));
  await sign('rich.pdf', 'changes/once.pdf', { stamp: { kind: 'none' } });
  await sign('rich.pdf', 'changes/certified.pdf', { certify: 2, stamp: { kind: 'none' } });
  await sign('changes/once.pdf', 'changes/twice.pdf', { field: 'Director' });

  await desk.call('archive.add', {
    ...desk.criteria,
    files: [at('signed/ec.p7m')],
    reference: { title: 'Payment', date: '2024-05-06' },
  });
  const { bag } = await desk.call('archive.export', { outDir: at('exported'), nest: false });
  renameSync(bag.handle, desk.path('bag'));
}
