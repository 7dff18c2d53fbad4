// Detached signatures find their documents, wherever and however they were saved.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { containerOf } from '../../../electron/engine/containers/container.ts';
import { pairSignatures } from '../../../electron/engine/containers/pairing.ts';
import { MAX_ZIP_DEPTH } from '../../../electron/engine/containers/zip.ts';
import { bufferSource } from '../../../electron/engine/io/source.ts';
import { archiveForTest } from '../../support/archive.ts';
import { engineForTest, file } from '../../support/fixtures.ts';
import { inboxForFile } from '../../support/inbox.ts';
import { zipOf } from '../../support/zip.ts';

const { sign, folderOf, reportsIn, reportsOn, lines, outline } = inboxForFile();
const XML = '<Файл Сумма="100"/>';
let signature: Buffer;

beforeAll(async () => {
  signature = await sign(XML);
});

const zip = (files: Record<string, string | Buffer>, stored = false) =>
  zipOf(Object.entries(files).map(([name, content]) => ({ name, content, stored })));

/** Makes one function of `node:fs` fail for one path. Permissions would not stop a test that runs as root. */
function failOn(name: 'readdirSync' | 'openSync', fails: (first) => boolean, code = 'EACCES') {
  const real = fs[name];
  const spy = vi.spyOn(fs, name).mockImplementation((first, ...rest) => {
    if (fails(first)) throw Object.assign(new Error(code), { code, syscall: name });
    return real(first, ...rest);
  });
  syncBuiltinESMExports();
  onTestFinished(() => {
    spy.mockRestore();
    syncBuiltinESMExports();
  });
}

describe.each(['name_SGN_1.sgn', 'name (1).sig', '9f2c0d.bin', 'signatures/name.xml.sig', 'a/b/c'])(
  '%s',
  (name) => {
    const files = () => ({ 'name.xml': XML, 'other.xml': '<other/>', [name]: signature });

    test('finds name.xml in a folder', async () => {
      expect((await outline(files())).sort()).toEqual(
        [`${name} valid of name.xml`, 'other.xml unsigned'].sort(),
      );
    });

    test('finds name.xml in a ZIP file', async () => {
      expect(await outline({ 'in.zip': zip(files()) })).toContain(`in.zip/${name} valid of in.zip/name.xml`);
    });

    test.skipIf(name.includes('/'))('is found from the document alone, and finds it alone', async () => {
      expect(await outline(files(), ['name.xml'])).toEqual([`${name} valid of name.xml`]);
      expect(await outline(files(), [name])).toEqual([`${name} valid of name.xml`]);
      expect(await outline(files(), ['other.xml'])).toEqual(['other.xml unsigned']);
    });
  },
);

test('a signature without signed attributes, or in Base64, is paired too', async () => {
  const files = {
    'a.xml': '<a/>',
    'name.xml': XML,
    bare: await sign(XML, '-noattr'),
    text: signature.toString('base64'),
  };
  expect(await outline(files)).toEqual([
    'a.xml unsigned',
    'bare valid of name.xml',
    'text valid of name.xml',
  ]);
});

test('of identical documents, each signature takes the nearest', async () => {
  const files = {
    'one/name.xml': XML,
    'one/1.bin': signature,
    'two/name.xml': XML,
    'two/sig/2.bin': signature,
  };
  expect(await outline(files)).toEqual([
    'one/1.bin valid of one/name.xml',
    'two/sig/2.bin valid of two/name.xml',
  ]);
});

test('pairing reads each document once for each algorithm', async () => {
  const reads = new Map<string, number>();
  const documents = ['a', 'b', 'c'].map((text) => ({
    name: `${text}.xml`,
    source: { size: 1, read: () => (reads.set(text, (reads.get(text) ?? 0) + 1), Buffer.from(text)) },
  }));
  const signed = [await sign('a'), await sign('c'), await sign('absent'), await sign('b', '-md', 'sha512')];
  const signatures = signed.map((bytes, index) => ({ name: `${index}.sig`, source: bufferSource(bytes) }));
  const pairings = await pairSignatures(containerOf([...documents, ...signatures]));
  expect([...pairings].map(([{ name }, { documents }]) => `${name} ${documents[0]!.name}`)).toEqual([
    '0.sig a.xml',
    '1.sig c.xml',
    '3.sig b.xml',
  ]);
  // One more look, at its start, tells that it is no XML signature.
  expect([...reads.values()]).toEqual([3, 3, 3]);
});

describe('a document that does not match', () => {
  test('leaves the signature in doubt, and keeps its own row, if it was only guessed', async () => {
    const files = { 'Акт.docx': 'another', 'Акт.sig': signature };
    const expected = ['Акт.docx unsigned', 'Акт.sig indeterminate content-uncertain'];
    expect(await outline(files)).toEqual(expected);
    expect(await outline(files, ['Акт.docx'])).toEqual(expected);
    expect((await reportsOn(files, ['Акт.sig']))[0]!.signatures[0]!.intact).toBeNull();
  });

  test('is shown a signature whose name only starts alike, unless it is signed otherwise', async () => {
    const files = { 'name.xml': '<changed/>', 'name_SGN_1.sgn': signature };
    expect(await outline(files, ['name.xml'])).toEqual([
      'name.xml unsigned',
      'name_SGN_1.sgn indeterminate content-uncertain',
    ]);
    expect(await outline({ ...files, 'name.xml.sig': await sign('<changed/>') }, ['name.xml'])).toEqual([
      'name.xml.sig valid of name.xml',
    ]);
  });

  test.each(['Акт.docx.sig', 'Акт.docx (2).sig'])(
    'makes %s invalid, even with the original nearby',
    async (name) => {
      expect(await outline({ 'copy.xml': XML, 'Акт.docx': 'altered', [name]: signature })).toEqual([
        'copy.xml unsigned',
        `${name} invalid of Акт.docx digest-mismatch`,
      ]);
    },
  );
});

test.each(['name.xml.sig', 'name.sig', 'name_SGN_1.sgn'])(
  'a document is told that %s is damaged',
  async (name) => {
    for (const damaged of [signature.subarray(0, 200), 'junk', '']) {
      for (const asked of [undefined, ['name.xml']]) {
        const reports = await reportsOn({ 'name.xml': XML, [name]: damaged }, asked);
        expect(reports.find(({ path }) => path === 'name.xml')).toMatchObject({
          verdict: 'error',
          error: { code: 'signature-beside-damaged', params: { name } },
        });
      }
    }
  },
);

describe('beside a document that is named alone', () => {
  test('a damaged signature is reported although another is sound', async () => {
    const files = {
      'name.xml': XML,
      'name_SGN_1.sgn': signature,
      'name_SGN_2.sgn': signature.subarray(0, 200),
    };
    expect(await outline(files, ['name.xml'])).toEqual([
      'name_SGN_1.sgn valid of name.xml',
      'name_SGN_2.sgn error asn1-truncated',
    ]);
  });

  test('a signature with neither attributes nor a certificate is reported', async () => {
    const files = { 'name.xml': XML, 'name_SGN_1.sgn': await sign(XML, '-noattr', '-nocerts') };
    expect(await outline(files, ['name.xml'])).toEqual([
      'name_SGN_1.sgn indeterminate of name.xml signer-missing',
    ]);
  });
});

test('a second download of the same names is paired as the browser numbered it', async () => {
  const files = {
    'a.xml': XML,
    'a.xml.sig': signature,
    'a (1).xml': '<b/>',
    'a.xml (1).sig': await sign('<b/>'),
  };
  expect(await outline(files)).toEqual(['a.xml (1).sig valid of a (1).xml', 'a.xml.sig valid of a.xml']);
  expect(await outline(files, ['a.xml'])).toEqual(['a.xml.sig valid of a.xml']);
});

test('a detached signature does not hide a damaged one in its document', async () => {
  const [damaged, unsigned] = [(await sign(XML, '-nodetach')).subarray(0, 300), '%PDF-1.4 and no more'];
  const files = {
    'a.p7m': damaged,
    'a.p7m.sig': await sign(damaged),
    'b.pdf': unsigned,
    'b.pdf.sig': await sign(unsigned),
  };
  expect(await outline(files)).toEqual([
    'a.p7m error asn1-truncated',
    'a.p7m.sig valid of a.p7m',
    'b.pdf.sig valid of b.pdf',
  ]);
});

describe('a ZIP file', () => {
  const nested = (depth: number, stored = false): Buffer =>
    zip(
      depth === 1 ? { 'name.xml': XML, 'name.xml.sig': signature } : { 'z.zip': nested(depth - 1, stored) },
      stored,
    );

  test.each([true, false])('is opened inside another (stored: %s)', async (stored) => {
    const [report, ...others] = await reportsOn({ 'in.zip': nested(3, stored) });
    expect(report).toMatchObject({
      verdict: 'valid',
      member: 'z.zip/z.zip/name.xml.sig',
      of: 'in.zip/z.zip/z.zip/name.xml',
    });
    expect(others).toEqual([]);
  });

  test('is known by its content', async () => {
    expect(await outline({ download: zip({ part: nested(1) }) })).toEqual([
      'download/part/name.xml.sig valid of download/part/name.xml',
    ]);
  });

  test('is refused by name past the limit of nesting', async () => {
    expect((await reportsOn({ 'in.zip': nested(MAX_ZIP_DEPTH) }))[0]!.verdict).toBe('valid');
    expect(await outline({ 'in.zip': nested(MAX_ZIP_DEPTH + 1) })).toEqual([
      `in.zip${'/z.zip'.repeat(MAX_ZIP_DEPTH)} error zip-too-deep`,
    ]);
  });

  test('shares one limit of size with those inside it', async () => {
    const large = zipOf(
      Array.from({ length: 10 }, (_, index) => ({ name: `${index}.pdf`, content: 'x', size: 5e8 })),
    );
    expect(await outline({ 'in.zip': zip({ 'a.zip': large, 'b.zip': large }) })).toContain(
      'in.zip/b.zip error zip-too-large',
    );
  });

  test('that is an office document stays one file', async () => {
    const docx = zip({ 'word/document.xml': '<w/>', '[Content_Types].xml': '<Types/>' });
    expect(await outline({ 'a.docx': docx })).toEqual(['a.docx unsigned']);
  });
});

describe('the archive', () => {
  async function filed(files: Record<string, string | Buffer>, prepare?: (folder: string) => void) {
    const scratch = folderOf(
      Object.fromEntries(Object.entries(files).map(([name, bytes]) => [`in/${name}`, bytes])),
    );
    prepare?.(scratch.path('in'));
    const call = engineForTest(scratch.path('home'));
    const { documents, failures } = await call('archive.add', {
      files: [file(scratch.path('in'))],
      offline: true,
    });
    const records = await Promise.all(documents.map(({ id }) => call('archive.show', { id })));
    const names = records.map(({ implementations: [{ service, detached }] }) =>
      [service, ...detached].map(({ fileName }) => fileName).join(' + '),
    );
    return [...names.sort(), ...failures.map(({ error }) => error.code)];
  }

  test('files the documents in a ZIP file with their signatures', async () => {
    const inner = zip({ 'act.txt': 'act', '1.bin': await sign('act') });
    const files = {
      'a/name.xml': XML,
      'a/sig/name_SGN_1.sgn': signature,
      'note.txt': 'note',
      'more.zip': inner,
    };
    expect(await filed({ 'export.zip': zip(files) })).toEqual([
      'act.txt + 1.bin',
      'name.xml + name_SGN_1.sgn',
      'note.txt',
    ]);
  });

  test('keeps a ZIP file whole if it is signed itself, or nothing in it is', async () => {
    const signed = zip({ 'name.xml': XML, 'name.xml.sig': signature });
    const files = {
      'plain.zip': zip({ 'a.txt': 'a' }),
      'signed.zip': signed,
      'signed.zip.sig': await sign(signed),
    };
    expect(await filed(files)).toEqual(['plain.zip', 'signed.zip + signed.zip.sig']);
  });

  test('does not join a signature to a document that was only guessed', async () => {
    expect(await filed({ 'Акт.docx': 'another', 'Акт.sig': signature })).toEqual(['Акт.docx', 'Акт.sig']);
  });

  test.each(['name.xml.sig', 'name_SGN_1.sgn'])('keeps a damaged %s with its document', async (name) => {
    for (const damaged of [signature.subarray(0, 200), 'junk'])
      expect(await filed({ 'name.xml': XML, [name]: damaged })).toEqual([`name.xml + ${name}`]);
  });

  test('does not call a ZIP file under a password unsigned', async () => {
    const { scratch, add, call } = archiveForTest();
    const shut = zipOf([{ name: 'name.xml.sig', content: signature, encrypted: true }]);
    const { implementations } = await call('archive.show', {
      id: (await add(scratch.write('a.zip', shut))).id,
    });
    expect(implementations[0]!.reports).toMatchObject([
      { verdict: 'error', error: { code: 'zip-encrypted' } },
    ]);
  });

  test('checks a detached XML signature against its document', async () => {
    const dsig = 'http://www.w3.org/2000/09/xmldsig#';
    const detached = `<Signature xmlns="${dsig}"><SignedInfo>
      <CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"/>
      <SignatureMethod Algorithm="${dsig}rsa-sha1"/>
      <Reference URI="a.txt"><DigestMethod Algorithm="${dsig}sha1"/><DigestValue>AAAA</DigestValue></Reference>
      </SignedInfo><SignatureValue>AAAA</SignatureValue></Signature>`;
    const { scratch, add, call } = archiveForTest();
    const { id } = await add([scratch.write('a.txt', 'a'), scratch.write('signature.xml', detached)]);
    const [implementation] = (await call('archive.show', { id })).implementations;
    expect(implementation).toMatchObject({
      form: 'detached',
      reports: [{ verdict: 'invalid', signatures: [{ intact: false }] }],
    });
  });

  test('names a linked folder', async () => {
    const outside = folderOf({ 'name.xml': XML });
    const link = (folder: string) => fs.symlinkSync(outside.folder, `${folder}/link`);
    expect(await filed({ 'a.txt': 'a' }, link)).toEqual(['a.txt', 'folder-is-link']);
  });
});

test('a link to a folder elsewhere is named, and one within the folder hides nothing', async () => {
  const scratch = folderOf({ 'real/name.xml': XML, 'real/name.xml.sig': signature });
  fs.symlinkSync(folderOf({}).folder, scratch.path('elsewhere'));
  fs.symlinkSync(scratch.path('real'), scratch.path('within'));
  expect(lines(await reportsIn(scratch.folder))).toEqual([
    'elsewhere error folder-is-link',
    'real/name.xml.sig valid of real/name.xml',
  ]);
});

describe('what cannot be read is not taken for unsigned', () => {
  test('a folder that cannot be listed', async () => {
    const scratch = folderOf({ 'shut/name.xml': XML, 'shut/name.xml.sig': signature });
    failOn('readdirSync', (path) => path === scratch.path('shut'));
    expect(lines(await reportsIn(scratch.folder))).toEqual(['shut error file-denied']);
    expect(lines(await reportsIn(scratch.folder, ['shut/name.xml']))).toEqual([
      'shut/name.xml error folder-unlisted',
    ]);
  });

  test('a signature that cannot be opened', async () => {
    const scratch = folderOf({ 'name.xml': XML, 'name.xml.sig': signature });
    failOn('openSync', (path) => path === scratch.path('name.xml.sig'));
    expect(lines(await reportsIn(scratch.folder))).toEqual([
      'name.xml error signature-beside-unreadable',
      'name.xml.sig error file-denied',
    ]);
  });

  test('a file that cannot be opened is not "other" to the certificate viewer, and the error has its cause', async () => {
    const scratch = folderOf({ 'a.cer': 'x' });
    failOn('openSync', (path) => path === scratch.path('a.cer'), 'EIO');
    const inspecting = engineForTest(scratch.path('home'))('certificates.recognise', {
      file: file(scratch.path('a.cer')),
    });
    await expect(inspecting).rejects.toMatchObject({
      code: 'file-failed',
      category: 'io',
      cause: { code: 'EIO' },
    });
  });
});
