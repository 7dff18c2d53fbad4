// Co-signing, countersigning, extracting and signing as mail, judged by OpenSSL.
import { mkdirSync, existsSync, statSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import * as der from '../../../electron/engine/asn1/der.ts';
import { encodeAttribute } from '../../../electron/engine/cms/attributes.ts';
import { AttributeType } from '../../../electron/engine/cms/oids.ts';
import { encodeSignedData, readSignedData } from '../../../electron/engine/cms/signed-data.ts';
import { readSignerInfo, withUnsignedAttributes } from '../../../electron/engine/cms/signer-info.ts';
import { bufferSource, collect } from '../../../electron/engine/io/source.ts';
import { file, scratchForFile } from '../../support/fixtures.ts';
import { buildPdf, LETTER } from '../../support/pdf.ts';
import { Authority } from '../../support/pki.ts';
import { Services } from '../../support/services.ts';
import { verifyPaths } from '../../support/verdicts.ts';
import { altered, BINARY, CANONICAL } from './desk.ts';
import { makeMessageDesk } from './message-desk.ts';

const scratch = scratchForFile();
const { desk, engine, at, keyOf, saving, codeOf, openssl } = await makeMessageDesk(scratch);

const load = (name: string) => readSignedData(bufferSource(desk.read(name)));

async function signaturesOf(name: string, more = {}) {
  return (
    await verifyPaths(engine(), [scratch.path(name)], { trust: [desk.root.cert], offline: true, ...more })
  ).files[0]!.signatures;
}

describe('adding a signature', () => {
  const SIGN = '-sign -binary -in in.bin -signer rsa.pem -outform DER';

  test('a co-signer finds the document beside the signature, and leaves the first signer’s bytes alone', async () => {
    await openssl(`${SIGN} -out in.bin.sig`);
    const { status, stdout } = await desk.pechat('cosign in.bin.sig --key gost.pem');
    expect([status, stdout]).toEqual([0, 'in.bin.cosigned.sig: co-signed\n']);
    expect(desk.read('in.bin.cosigned.sig').includes(load('in.bin.sig').signers[0]!.element.bytes)).toBe(
      true,
    );
    await openssl(
      '-verify -binary -inform DER -in in.bin.cosigned.sig -content in.bin -CAfile root.pem -signer signers',
    );
    expect(String(desk.read('signers')).match(/BEGIN/g)).toHaveLength(2);
  });

  test.each([
    ['smime -nodetach -outform PEM', '-inform PEM', /^-----BEGIN PKCS7-----/],
    ['cms -stream -outform PEM', '-inform PEM', /^-----BEGIN CMS-----/],
    ['cms -subject Kept', '', /^Subject: Kept\nMIME-Version: 1.0\nContent-Type: multipart\/signed/],
    ['smime -nodetach -crlfeol -subject Kept', '', /^Subject: Kept\r\n.*x-pkcs7-mime/s],
  ])('the form of “%s” is kept', async (form, inform, start) => {
    await desk.openssl(`${form} -sign -in in.txt -signer rsa.pem -out first`);
    await engine()('messages.cosign', { file: at('first'), key: keyOf('ec'), ...saving('second') });
    await engine()('messages.countersign', {
      file: at('second'),
      key: keyOf('gost'),
      signatures: [2],
      ...saving('third'),
    });
    expect(String(desk.read('third'))).toMatch(start);
    expect((await openssl(`-verify -in third -CAfile root.pem ${inform}`)).stdout).toBe(CANONICAL);
    const [one, two] = await signaturesOf('third');
    expect([one!.countersignatures, two!.countersignatures]).toMatchObject([
      [],
      [{ verdict: 'valid', signer: { name: 'Test GOST Signer' } }],
    ]);
  });

  test('a countersignature is a signature that OpenSSL accepts over the first one’s value', async () => {
    await openssl(`${SIGN} -nodetach -out first`);
    await engine()('messages.countersign', { file: at('first'), key: keyOf('ec'), ...saving('second') });
    const [signer] = load('second').signers;
    const counter = readSignerInfo(signer!.unsignedAttributes[0]!.values[0]!);
    const digest = (await desk.openssl('dgst -sha256 -binary', { input: signer!.signature })).bytes;
    expect(counter.signedBytes!.includes(digest)).toBe(true);
    scratch.write('value', counter.signature);
    expect(
      (await desk.openssl('dgst -sha256 -prverify ec.key -signature value', { input: counter.signedBytes }))
        .stdout,
    ).toContain('Verified OK');
  });

  test.each(['messages.cosign', 'messages.countersign'] as const)(
    '%s refuses what it cannot stand behind, and writes nothing',
    async (name) => {
      mkdirSync(at('apart').handle, { recursive: true });
      await openssl(`${SIGN} -out apart/alone.sig`);
      await openssl(`${SIGN} -nodetach -out attached`);
      await openssl(`${SIGN} -nodetach -nocerts -out bare`);
      scratch.write('changed', altered(desk.read('attached'), BINARY));
      const message = load('attached');
      const seal = encodeAttribute(AttributeType.archiveTimestampV2, der.sequence());
      scratch.write(
        'sealed',
        await collect(
          encodeSignedData({
            ...message,
            signers: [withUnsignedAttributes(message.signers[0]!, seal)],
          }).bytes(),
        ),
      );
      scratch.write('a.pdf', buildPdf(LETTER));
      const add = (path: string, more = {}) =>
        codeOf(engine()(name, { file: at(path), key: keyOf('ec'), out: at('refused'), ...more }));

      expect(await add('apart/alone.sig')).toBe('cosign-content-needed');
      expect(await add('apart/alone.sig', { content: at('in.txt') })).toBe('cosign-broken');
      expect(await add('attached', { content: at('in.txt') })).toBe('cosign-broken');
      expect(await add('changed')).toBe('cosign-broken');
      expect(await add('bare')).toBe('cosign-unchecked');
      expect(await add('sealed')).toBe('cosign-sealed');
      expect(await add('a.pdf')).toBe('cosign-pdf');
      expect(await add('in.txt')).toBe('message-unknown');
      expect(await add('attached', { out: at('attached'), replace: true })).toBe('output-is-input');
      expect(existsSync(scratch.path('refused'))).toBe(false);
    },
  );

  test('a level is the new signature’s, and an archive time-stamp outlives later signers', async () => {
    const services = await Services.start();
    onTestFinished(() => services.stop());
    const root = await Authority.root(scratch.path('served'), 'Test Served Root');
    services.publishCrl(root);
    desk.keep('served', await root.issue('Test Served Signer'));
    const options = {
      key: keyOf('served'),
      tsa: await services.addTimestamps(root),
      trust: [file(root.cert)],
    };
    await openssl(`${SIGN} -nodetach -out first`);
    await engine()('messages.cosign', { ...options, file: at('first'), level: 'LTA', ...saving('second') });
    await engine()('messages.countersign', {
      ...options,
      file: at('second'),
      level: 'T',
      signatures: [2],
      ...saving('third'),
    });
    await engine()('messages.cosign', { key: keyOf('ec'), file: at('third'), ...saving('fourth') });
    const signatures = await signaturesOf('fourth', { trust: [root.cert, desk.root.cert] });
    expect(signatures.map(({ level, verdict }) => `${level} ${verdict}`)).toEqual([
      'B valid',
      'LTA valid',
      'B valid',
    ]);
    expect(signatures[1]!.countersignatures[0]!.provenTime).toBeDefined();
    expect(load('fourth').signers[0]!.element.bytes).toEqual(load('first').signers[0]!.element.bytes);
  });
});

describe('extracting', () => {
  test('gives the bytes with the verdict, and altered ones only on demand', async () => {
    await openssl('-sign -binary -nodetach -stream -in in.bin -signer rsa.pem -outform DER -out акт.bin.P7M');
    const good = await desk.pechat('extract акт.bin.P7M --trust root.pem --offline');
    expect([good.status, desk.read('акт.bin')]).toEqual([0, BINARY]);
    expect(good.stdout).toContain('Signature of Test Signer: valid');

    scratch.write('bad.p7m', altered(desk.read('акт.bin.P7M'), BINARY));
    expect([(await desk.pechat('extract bad.p7m')).status, existsSync(scratch.path('bad'))]).toEqual([
      1,
      false,
    ]);
    const forced = await desk.pechat('extract bad.p7m --even-if-invalid --json');
    expect([forced.status, JSON.parse(forced.stdout).verdict, desk.read('bad').length]).toEqual([
      1,
      'invalid',
      BINARY.length,
    ]);
  });

  test('takes off one layer, or all of them', async () => {
    await desk.ours('cms -compress -binary -in in.bin -outform DER -out 1');
    await openssl('-digest_create -binary -in 1 -outform PEM -out 2');
    await openssl('-sign -binary -nodetach -in 2 -signer ec.pem -outform DER -out 3');
    await openssl('-encrypt -binary -aes256 -in 3 -outform DER -out deep.bin.sig.enc rsa.crt');
    const input = { file: at('deep.bin.sig.enc'), key: keyOf('rsa'), trust: [at('root.pem')], offline: true };
    expect(await codeOf(engine()('messages.extract', { file: input.file }))).toBe('extract-key-needed');
    await engine()('messages.extract', input);
    expect(desk.read('deep.bin.sig')).toEqual(desk.read('3'));
    const { layers, verdict } = await engine()('messages.extract', { ...input, all: true });
    expect([layers.map(({ kind }) => kind), verdict]).toEqual([
      ['encrypted', 'signed', 'digested', 'compressed'],
      'valid',
    ]);
    expect([desk.read('deep.bin'), statSync(scratch.path('deep.bin')).mode & 0o077]).toEqual([BINARY, 0]);
  });

  test('a detached signature holds nothing, and layers have a limit', async () => {
    await openssl('-sign -binary -in in.bin -signer ec.pem -outform DER -out detached');
    expect(await codeOf(engine()('messages.extract', { file: at('detached') }))).toBe('message-detached');
    scratch.write('nested', BINARY);
    for (let count = 0; count < 17; count++)
      await desk.ours('cms -data_create -binary -in nested -out nested -outform DER');
    expect(await codeOf(engine()('messages.extract', { file: at('nested'), all: true }))).toBe(
      'too-many-layers',
    );
  });

  test('of a PDF, gives the revision that a signature covers', async () => {
    scratch.write('contract.pdf', buildPdf(LETTER));
    await engine()('sign.run', { files: [at('contract.pdf')], key: keyOf('rsa'), out: at('once.pdf') });
    await engine()('sign.run', { files: [at('once.pdf')], key: keyOf('ec'), out: at('twice.pdf') });
    await engine()('messages.extract', { file: at('twice.pdf'), offline: true });
    expect(desk.read('twice.as-signed.pdf')).toEqual(desk.read('once.pdf'));
    expect(await codeOf(engine()('messages.extract', { file: at('twice.pdf'), signature: 3 }))).toBe(
      'signature-absent',
    );
  });
});

describe('signing as mail', () => {
  test('a file becomes an attachment that comes back byte for byte', async () => {
    scratch.write('отчёт "1".bin', BINARY);
    await engine()('sign.run', {
      files: [at('отчёт "1".bin')],
      key: keyOf('rsa'),
      format: 'smime',
      out: at('report.signed.eml'),
    });
    const { stdout } = await openssl('-verify -cades -in report.signed.eml -CAfile root.pem');
    expect(Buffer.from(stdout.split('\r\n\r\n')[1]!, 'base64')).toEqual(BINARY);
    expect(String(desk.read('report.signed.eml'))).toMatch(/^From: signer@example.org\r\nSubject: =\?UTF-8/);
    await engine()('messages.extract', { file: at('report.signed.eml'), offline: true });
    expect(desk.read('report.bin')).toEqual(BINARY);
  });

  test('a mail keeps its headers outside the signature', async () => {
    scratch.write(
      'draft.eml',
      'To: a@example.org\nSubject: One\n two\nMIME-Version: 1.0\nContent-Type: text/plain;\n charset=utf-8\n\nText\n',
    );
    await engine()('sign.run', {
      files: [at('draft.eml')],
      key: keyOf('gost'),
      format: 'smime',
      out: at('sent.eml'),
    });
    expect(String(desk.read('sent.eml'))).toMatch(
      /^To: a@example.org\r\nSubject: One\r\n two\r\nMIME-Version/,
    );
    expect((await openssl('-verify -in sent.eml -CAfile root.pem')).stdout).toBe(
      'Content-Type: text/plain;\r\n charset=utf-8\r\n\r\nText\r\n',
    );
  });
});

describe('a message as people save it', () => {
  const body = (pem: string) => pem.replace(/-----.*-----\n/g, '');
  test.each<[string, (pem: string) => string | Buffer]>([
    ['with a byte-order mark and CRLF', (pem) => `\ufeff${pem.replaceAll('\n', '\r\n')}`],
    ['in UTF-16', (pem) => Buffer.from(`\ufeff${pem}`, 'utf16le')],
    ['with spaces for line breaks', (pem) => pem.replaceAll('\n', ' ')],
    ['in a letter', (pem) => `Good morning,\n\n${pem}\nRegards\n`],
    ['as bare Base64', body],
    ['as one line of Base64', (pem) => body(pem).replaceAll('\n', '')],
  ])('%s', async (_, save) => {
    scratch.write(
      'saved.sig',
      save((await openssl('-sign -binary -nodetach -in in.bin -signer ec.pem -outform PEM')).stdout),
    );
    scratch.write(
      'saved.enc',
      save((await openssl('-encrypt -binary -in in.bin -outform PEM rsa.crt')).stdout),
    );
    await engine()('messages.cosign', { file: at('saved.sig'), key: keyOf('rsa'), ...saving('cosigned') });
    await engine()('messages.extract', { file: at('cosigned'), offline: true, ...saving('extracted') });
    await engine()('messages.decrypt', {
      files: [at('saved.enc')],
      key: keyOf('rsa'),
      ...saving('decrypted'),
    });
    expect([desk.read('extracted'), desk.read('decrypted')]).toEqual([BINARY, BINARY]);
  });
});
