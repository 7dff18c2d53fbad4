// Seeded properties of CMS and MIME: what is wrapped comes back, and what is damaged does not come back as good.
import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import PostalMime from 'postal-mime';
import { beforeAll, expect, test } from 'vitest';
import { isFailure } from '../../../electron/api/errors.ts';
import * as der from '../../../electron/engine/asn1/der.ts';
import { encodeCompressed, openCompressed } from '../../../electron/engine/cms/compressed.ts';
import { sizedSource } from '../../../electron/engine/cms/content-info.ts';
import { encodeData, encodeDigested, openDigested, readData } from '../../../electron/engine/cms/data.ts';
import { withDefiniteLengths } from '../../../electron/engine/cms/definite.ts';
import { encodeMessage } from '../../../electron/engine/cms/encoding.ts';
import { decryptEnvelope } from '../../../electron/engine/cms/enveloped/decrypt.ts';
import { encryptContent, encryptStream } from '../../../electron/engine/cms/enveloped/encrypt.ts';
import { readEnvelope } from '../../../electron/engine/cms/enveloped/envelope.ts';
import { ContentType } from '../../../electron/engine/cms/oids.ts';
import { printMessage } from '../../../electron/engine/cms/print/print.ts';
import { signContent } from '../../../electron/engine/cms/sign.ts';
import { encodeSignedData, readSignedData } from '../../../electron/engine/cms/signed-data.ts';
import { chooseContent } from '../../../electron/engine/formats/cms/content.ts';
import { checkIntegrity } from '../../../electron/engine/formats/cms/integrity.ts';
import { CIPHERS } from '../../../electron/engine/crypto/ciphers.ts';
import { digestNamed } from '../../../electron/engine/crypto/digests.ts';
import {
  bufferSource,
  chunks,
  collect,
  readSmallFile,
  type ByteSource,
} from '../../../electron/engine/io/source.ts';
import { spool } from '../../../electron/engine/io/spool.ts';
import { readKeyFile } from '../../../electron/engine/keys/files/key-file.ts';
import { readCertificates } from '../../../electron/engine/pki/certificate.ts';
import type { Signer } from '../../../electron/engine/pki/signer.ts';
import { expectMessage } from '../../../electron/engine/formats/cms/file.ts';
import { openSigned } from '../../../electron/engine/formats/table.ts';
import { asAttachment, soleAttachment } from '../../../electron/engine/smime/attachment.ts';
import { withLineEnds } from '../../../electron/engine/smime/canonical.ts';
import { headerLines } from '../../../electron/engine/smime/headers.ts';
import { clearSignedMail, opaqueMail } from '../../../electron/engine/smime/write.ts';
import { scratchForFile } from '../../support/fixtures.ts';
import { Authority } from '../../support/pki.ts';

fc.configureGlobal({ seed: 5652, numRuns: 60 });

const scratch = scratchForFile();
let signer: Signer;
beforeAll(async () => {
  const { cert, key } = await Authority.root(scratch.path('ca'), 'Test Signer');
  signer = {
    certificate: readCertificates(readSmallFile(cert))[0],
    chain: [],
    key: readKeyFile(readSmallFile(key)).keys[0]!.key,
  };
});

const whole = (source: ByteSource) => collect(chunks(source));
const bytes = fc.uint8Array({ maxLength: 400, size: 'max' }).map((array) => Buffer.from(array));
const text = fc
  .array(fc.constantFrom('\n', '\r\n', '\r', ' ', '--', 'From ', '.', 'ё', '\0', 'Content-Type: a/b'), {
    size: 'medium',
  })
  .map((pieces) => Buffer.from(pieces.join('')));
const form = fc.constantFrom('der', 'pem', 'base64', 'mail');
const name = fc
  .string({ unit: 'grapheme', minLength: 1, size: 'medium' })
  .filter((one) => one === one.trim() && !one.includes('=?'));

const storedIn = async (file) => expectMessage(await openSigned(file)).stored;

/** Through a file's bytes and back. */
async function viaFile(ber, how) {
  const bytes = await collect(how === 'mail' ? opaqueMail(ber, undefined) : encodeMessage(ber, how));
  return (await storedIn(bufferSource(bytes))).ber;
}

async function intactContent(message, candidates: [ByteSource, ...ByteSource[]]) {
  const content = await chooseContent(message, candidates);
  const { intact } = await checkIntegrity(message.signers[0], signer.certificate.spki, {
    content,
    contentType: message.contentType,
  });
  return intact ? whole(content.source) : undefined;
}

test('data, digested and compressed content come back from every form', () =>
  fc.assert(
    fc.asyncProperty(bytes, form, async (content, how) => {
      const source = bufferSource(content);
      expect(await whole(readData(await viaFile(encodeData(source).bytes(), how)))).toEqual(content);
      const digested = await encodeDigested(source, digestNamed('sha256'));
      expect(await whole(await openDigested(await viaFile(digested.bytes(), how)))).toEqual(content);
      expect(
        await whole(await openCompressed(await viaFile((await encodeCompressed(source)).bytes(), how))),
      ).toEqual(content);
    }),
  ));

test('encrypted content comes back under every cipher, streamed or not', () =>
  fc.assert(
    fc.asyncProperty(
      bytes,
      form,
      fc.constantFrom(...CIPHERS.filter(({ strength }) => strength !== 'broken')),
      fc.boolean(),
      async (content, how, cipher, streams) => {
        const secret = { secretKey: Buffer.alloc(32, 7), secretKeyId: Buffer.of(1) };
        const ber = streams
          ? await encryptStream([content.subarray(0, 9), content.subarray(9)], [secret], { cipher })
          : (await encryptContent(sizedSource(bufferSource(content)), [secret], { cipher })).bytes();
        const definite = await viaFile(withDefiniteLengths(await viaFile(ber, how)).bytes(), 'der');
        expect(await whole(await decryptEnvelope(readEnvelope(definite), secret))).toEqual(content);
      },
    ),
  ));

test('a clear-signed mail gives back what was signed, whatever its line ends', () =>
  fc.assert(
    fc.asyncProperty(
      fc.oneof(text, bytes),
      fc.constantFrom('\n', '\r\n'),
      fc.boolean(),
      async (content, lineEnd, isBinary) => {
        const part = isBinary ? bufferSource(content) : withLineEnds(bufferSource(content));
        const mail = await collect(clearSignedMail(part, await signContent(part, signer), { lineEnd }));
        const { ber, signedPart } = await storedIn(bufferSource(mail));
        expect(await intactContent(readSignedData(ber), signedPart)).toEqual(await whole(part));
      },
    ),
  ));

test('line ends come out as their definition says, wherever the text is cut into pieces', () =>
  fc.assert(
    fc.asyncProperty(text, fc.nat(30), fc.boolean(), async (end, overlap, isLong) => {
      const content = Buffer.concat([Buffer.alloc(isLong ? 256 * 1024 - overlap : 0, 'x'), end]);
      const trimmed = content.toString('latin1').replace(/\r+$/, '');
      const expected = {
        lf: trimmed.replace(/\r*\n/g, '\n'),
        crlf: trimmed.replace(/\r*\n/g, '\r\n'),
        ascii: trimmed.replace(/[ \r]*\n/g, '\r\n').replace(/^(\r\n)+$|(?<=\r\n)(\r\n)+$/, ''),
      };
      for (const [form, wanted] of Object.entries(expected)) {
        expect(
          (await whole(withLineEnds(bufferSource(content), form))).toString('latin1') === wanted,
          form,
        ).toBe(true);
      }
    }),
    { numRuns: 150 },
  ));

test('an attachment and a subject read the same in another parser', () =>
  fc.assert(
    fc.asyncProperty(bytes, name, fc.nat(700), async (content, title, offset) => {
      const entity = asAttachment(bufferSource(content), title);
      const written = await whole(entity);
      expect([written.length, entity.read(offset, 100)]).toEqual([
        entity.size,
        written.subarray(offset, offset + 100),
      ]);
      expect(await whole(soleAttachment(entity)!.file)).toEqual(content);
      const mail = await PostalMime.parse(
        Buffer.concat([Buffer.from(`${headerLines('Subject', `Ё${title}`).join('\r\n')}\r\n`), written]),
      );
      expect([mail.subject, mail.attachments[0]!.filename]).toEqual([`Ё${title}`, title]);
      expect(Buffer.from(mail.attachments[0]!.content as ArrayBuffer)).toEqual(content);
    }),
  ));

test('a damaged signed message is refused by name or still holds the same content', async () => {
  const content = Buffer.from('Pay one hundred');
  const good = await collect(
    encodeSignedData(await signContent(bufferSource(content), signer, { attached: true })).bytes(),
  );
  const damage = fc.asyncProperty(
    fc.nat(good.length - 1),
    fc.integer({ min: 1, max: 255 }),
    fc.boolean(),
    async (at, mask, cuts) => {
      const ber = bufferSource(cuts ? good.subarray(0, at) : Buffer.from(good.with(at, good[at]! ^ mask)));
      try {
        withDefiniteLengths(ber);
        printMessage(ber, { equals: '=', reversed: false });
        const message = readSignedData(ber);
        if (message.content && message.signers[0])
          expect([content, undefined]).toContainEqual(await intactContent(message, [message.content]));
      } catch (error) {
        if (!isFailure(error)) throw error;
      }
    },
  );
  await fc.assert(damage, { numRuns: 600 });
});

test('compressed content that is cut short, or expands past the limit, is refused', async () => {
  const packed = (zlib: Buffer) =>
    bufferSource(
      der.sequence(
        der.oid(ContentType.compressedData),
        der.explicit(
          0,
          der.sequence(
            der.integer(0),
            der.sequence(der.oid('1.2.840.113549.1.9.16.3.8')),
            der.sequence(der.oid(ContentType.data), der.explicit(0, der.octets(zlib))),
          ),
        ),
      ),
    );
  const zlib = deflateSync(Buffer.alloc(1_000_000));
  expect((await openCompressed(packed(zlib), 1_000_000)).size).toBe(1_000_000);
  await expect(openCompressed(packed(zlib), 999_999)).rejects.toMatchObject({ code: 'compressed-too-large' });
  await expect(openCompressed(packed(zlib.subarray(0, -2)))).rejects.toMatchObject({
    code: 'compressed-damaged',
  });
});

test('a spool larger than memory keeps gives back any range', async () => {
  const content = Buffer.alloc(9_000_000, 'a pattern of odd length');
  using source = await spool([
    content.subarray(0, 8_000_001),
    content.subarray(8_000_001, 8_500_003),
    content.subarray(8_500_003),
  ]);
  fc.assert(
    fc.property(fc.integer({ min: 7_990_000, max: 9_000_100 }), fc.nat(50_000), (offset, length) =>
      source.read(offset, length).equals(content.subarray(offset, offset + length)),
    ),
  );
});
