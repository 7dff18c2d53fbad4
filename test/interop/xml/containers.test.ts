// ASiC, OpenDocument and Office files: none that gains, loses or swaps a member is valid.
import { hash, randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { engineForTest, file } from '../../support/fixtures.ts';
import { withBrokenValue } from '../../support/messages.ts';
import { EXTENSIONS } from '../../support/pki.ts';
import { openssl, pechatIn } from '../../support/programs.ts';
import { timestampRoute } from '../../support/services.ts';
import {
  asicManifest,
  asicMembers,
  BASE64,
  docxMembers,
  odtMembers,
  packageOf,
  reference,
  relationship,
  signature,
  SIGNING_TIME,
  WORD_TYPE,
  type Files,
} from '../../support/xml.ts';
import { zipOf } from '../../support/zip.ts';
import { gist, xmlDesk } from './desk.ts';

const { pki, shared, sign, signXml, folderOf, reportOn, gistOf } = xmlDesk();
const DOCUMENTS = { 'Счёт 1.txt': 'Pay 100', 'annex/b+c.txt': 'Deliver bricks' };
const reportOnPackage = (files: Files) => reportOn(packageOf(files), 'a.bin');
const gistOfPackage = async (files: Files) => gist(await reportOnPackage(files));
const without = (files: Files, name: string) =>
  Object.fromEntries(Object.entries(files).filter(([own]) => own !== name));
const membersOf = (files: Files) => Object.entries(files).map(([name, content]) => ({ name, content }));

async function cadesMembers(documents: Files): Promise<Files> {
  const manifest = asicManifest('META-INF/signature1.p7s', documents);
  return {
    ...documents,
    'META-INF/ASiCManifest1.xml': manifest,
    'META-INF/signature1.p7s': await sign(manifest),
  };
}

async function stamp(content: string | Buffer) {
  const service = timestampRoute(
    await pki.root.issue('Test Time-stamps', { extensions: EXTENSIONS.timestamps }),
  );
  const query = await openssl(['ts', '-query', '-cert', '-sha256', '-digest', hash('sha256', content)]);
  return (
    await openssl([
      'ts',
      '-reply',
      '-in',
      shared.write('reply.tsr', await service(query.bytes)),
      '-token_out',
    ])
  ).bytes;
}

describe.each([
  ['ASiC-E with XAdES', 'asic', () => asicMembers(DOCUMENTS, pki.signer), 'Счёт 1.txt'],
  ['ASiC-E with CAdES', 'asic', () => cadesMembers(DOCUMENTS), 'Счёт 1.txt'],
  ['OpenDocument', 'odf', () => odtMembers(pki.signer), 'content.xml'],
  ['Office Open XML', 'ooxml', () => docxMembers(pki.signer), 'word/document.xml'],
])('%s', (_, format, make, name) => {
  test('is known by its content, and says what is signed', async () => {
    for (const fileName of ['a.bin', 'a.zip']) {
      const report = await reportOn(packageOf(await make()), fileName);
      expect(report).toMatchObject({ format, verdict: 'valid', unsignedParts: undefined });
      expect(report.signatures[0]!.scope).toContainEqual({ name, intact: true });
    }
  });

  test.each(['added.txt', 'META-INF/added.pdf', '__MACOSX/added.txt', '~$added.docx', 'folder/'])(
    'is not valid with %s added',
    async (added) => {
      const report = await reportOnPackage({ ...(await make()), [added]: 'Pay 900' });
      expect(report).toMatchObject({
        verdict: 'indeterminate',
        unsignedParts: [added],
        signatures: [{ intact: true }],
      });
      expect(report.signatures[0]!.findings[0]).toMatchObject({
        code: 'unsigned-parts',
        params: { names: added },
      });
    },
  );

  test('is invalid with a member changed, lost or renamed', async () => {
    const files = await make();
    const chiefOf = async (changed: Files) => (await reportOnPackage(changed)).signatures[0]!.findings[0];
    const said = (code: string) => ({ code, params: { name }, verdict: 'invalid' });
    expect(await chiefOf({ ...files, [name]: String(files[name]).replace('100', '900') })).toMatchObject(
      said('part-changed'),
    );
    expect(await chiefOf(without(files, name))).toMatchObject(said('part-missing'));
    expect(await chiefOf({ ...without(files, name), other: files[name]! })).toMatchObject(
      said('part-missing'),
    );
  });

  test('is not valid where programs could see different members', async () => {
    const members = membersOf(await make());
    const twin = { name, content: 'Pay 900' };
    for (const doubled of [
      [twin, ...members],
      [...members, twin],
    ])
      expect(await gistOf(zipOf(doubled), 'a.bin')).toMatch(/^invalid member-duplicated member-ambiguous/);
    expect(await gistOf(zipOf([...members, { ...twin, name: name.toUpperCase() }]), 'a.bin')).toMatch(
      /^indeterminate unsigned-parts/,
    );
    expect(await gistOf(zipOf([...members, { ...members[0]!, name: 'b', offset: 0 }]), 'a.bin')).toBe(
      'error zip-damaged',
    );

    const renamed = zipOf(members);
    renamed.write('_', renamed.indexOf(name) + Buffer.byteLength(name) - 1);
    expect(await gistOf(renamed, 'a.bin')).toMatch(/^indeterminate member-ambiguous/);
    // The directory's count is lowered, so that the last member is no longer listed.
    const hiding = zipOf([...members, twin]);
    for (const place of [14, 12]) hiding.writeUInt16LE(members.length, hiding.length - place);
    expect(await gistOf(hiding, 'a.bin')).toMatch(/^indeterminate container-has-gaps/);
  });

  test('is not valid with the signed bytes under a name that only some programs read', async () => {
    const members = membersOf(await make());
    const moved = members.map((one) => (one.name === name ? { ...one, name: 'other', alias: name } : one));
    const forged = { name, alias: 'META-INF/metadata.xml', content: 'Pay 900' };
    expect(await gistOf(zipOf([...moved, forged]), 'a.bin')).toMatch(/^indeterminate .*member-ambiguous/);
  });

  test.each(['_xmlsignatures/added.xml', 'META-INF/macrosignatures.xml'])(
    'is not called unsigned beside an empty %s',
    async (added) => {
      const report = await reportOnPackage({ ...(await make()), [added]: '<a/>' });
      expect(report.signatures).toMatchObject([{ intact: true }]);
    },
  );

  test('is not called unsigned when its signature is damaged', async () => {
    const files = await make();
    const own = Object.keys(files).find((one) => /signature/.test(one))!;
    expect(await gistOfPackage({ ...files, [own]: files[own]!.slice(0, 200) })).toMatch(
      /^invalid signature-unreadable/,
    );
  });
});

describe('ASiC', () => {
  test('two documents may not change places', async () => {
    const [one, other] = Object.keys(DOCUMENTS) as [string, string];
    for (const files of [await asicMembers(DOCUMENTS, pki.signer), await cadesMembers(DOCUMENTS)])
      expect(await gistOfPackage({ ...files, [one]: files[other]!, [other]: files[one]! })).toBe(
        'invalid part-changed',
      );
  });

  test('a document may not change its letter case, nor pass for a list of signatures', async () => {
    const files = await asicMembers({ 'a.txt': 'Pay 100' }, pki.signer);
    expect(await gistOfPackage({ ...without(files, 'a.txt'), 'A.TXT': 'Pay 100' })).toBe(
      'invalid part-missing unsigned-parts',
    );
    expect(await gistOfPackage({ ...files, 'META-INF/signatures1.xml': '<a>Pay 900</a>' })).toBe(
      'indeterminate format-unsupported',
    );
    expect(await gistOfPackage({ ...files, 'META-INF/signatures1.xml': '<a/>' })).toBe('valid');
  });

  test('a document’s Unicode name may have a stand-in, but not one that is another’s name', async () => {
    const members = membersOf(await asicMembers({ 'Счёт.txt': 'Pay 100', 'Акт.txt': 'Paid' }, pki.signer));
    const writtenAs = (names: Record<string, string>) =>
      zipOf(members.map((one) => ({ ...one, name: names[one.name] ?? one.name, alias: one.name })));
    expect(await gistOf(writtenAs({ 'Счёт.txt': '____.txt' }), 'a.bin')).toBe('valid');
    expect(await gistOf(writtenAs({ 'Счёт.txt': 'Акт.txt', 'Акт.txt': 'Счёт.txt' }), 'a.bin')).toBe(
      'indeterminate member-ambiguous',
    );
    const hidden = { name: 'added.txt', alias: 'META-INF/ASiCManifestЖ.xml', content: 'Pay 900' };
    expect(await gistOf(zipOf([...members, hidden]), 'a.bin')).toBe('indeterminate member-ambiguous');
  });

  test('a manifest may not be rewritten', async () => {
    const forged = { 'a.txt': 'Pay 900' };
    const manifest = asicManifest('META-INF/signature1.p7s', forged);
    const report = await reportOnPackage({
      ...(await cadesMembers({ 'a.txt': 'Pay 100' })),
      ...forged,
      'META-INF/ASiCManifest1.xml': manifest,
    });
    expect([gist(report), report.signatures[0]!.scope]).toEqual([
      'invalid digest-mismatch',
      [{ name: 'a.txt', intact: null }],
    ]);
  });

  test('a signer of only some documents is said to be', async () => {
    const files = {
      ...(await asicMembers({ a: 'a' }, pki.signer)),
      ...(await asicMembers({ b: 'b' }, pki.signer, 'signatures1.xml')),
    };
    expect(await gistOfPackage(files)).toBe('valid signs-part');
  });

  test('ASiC-S has a CAdES signature or a time-stamp over its one document', async () => {
    const files = { 'a.txt': 'Pay 100', 'META-INF/signature.p7s': await sign('Pay 100') };
    expect(await gistOfPackage(files)).toBe('valid');
    expect(await gistOfPackage({ ...files, 'a.txt': 'Pay 900' })).toBe('invalid digest-mismatch');
    expect(await gistOfPackage(without(files, 'a.txt'))).toBe('invalid container-document-missing');
    expect((await reportOnPackage({ '0.txt': 'Pay 900', ...files })).unsignedParts).toEqual(['0.txt']);
    const stamped = { 'a.txt': 'Pay 100', 'META-INF/timestamp.tst': await stamp('Pay 100') };
    expect(await gistOfPackage(stamped)).toBe('valid timestamp-only');
    expect(await gistOfPackage({ ...stamped, 'a.txt': 'Pay 900' })).toMatch(/^invalid timestamp-mismatch/);
  });

  test('an archive time-stamp proves the time of a signature, and signs nothing', async () => {
    async function archived(files: Files) {
      const manifest = asicManifest('META-INF/timestamp1.tst', files);
      return reportOnPackage({
        ...files,
        'META-INF/ASiCArchiveManifest.xml': manifest,
        'META-INF/timestamp1.tst': await stamp(manifest),
      });
    }
    const files = await cadesMembers(DOCUMENTS);
    expect((await archived(files)).signatures).toMatchObject([
      {
        verdict: 'valid',
        provenTime: expect.any(String),
        timestamps: [{ covers: 'archive', verdict: 'valid' }],
      },
    ]);
    expect(await archived({ ...files, 'added.txt': 'Pay 900' })).toMatchObject({
      verdict: 'indeterminate',
      unsignedParts: ['added.txt'],
    });
  });

  test('a document’s own signature counts', async () => {
    const report = await reportOnPackage(
      await asicMembers({ 'a.p7m': withBrokenValue(await sign('a', '-nodetach')) }, pki.signer),
    );
    expect(report).toMatchObject({
      verdict: 'invalid',
      signatures: [{ verdict: 'valid' }],
      inner: { path: 'a.p7m' },
    });
  });

  test('a large member is unpacked in pieces, and its stated size is not believed', async () => {
    const content = Buffer.concat(Array(24).fill(randomBytes(512 * 1024)));
    const members = membersOf(await asicMembers({ 'large.bin': content }, pki.signer));
    expect(await gistOf(zipOf(members), 'a.asice')).toBe('valid');
    const understated = members.map((one) =>
      one.name === 'large.bin' ? { ...one, size: content.length - 1 } : one,
    );
    expect(await gistOf(zipOf(understated), 'a.asice')).toBe('invalid part-changed');
  });
});

describe('Office Open XML', () => {
  test('notes the parts that Office never signs, and gives the time of signing', async () => {
    const { signatures } = await reportOnPackage({
      ...(await docxMembers(pki.signer)),
      'docProps/app.xml': '<Other/>',
    });
    expect(signatures[0]).toMatchObject({ verdict: 'valid', claimedTime: SIGNING_TIME });
    expect(signatures[0]!.findings).toContainEqual(
      expect.objectContaining({
        code: 'parts-never-signed',
        severity: 'info',
        params: { names: 'docProps/app.xml' },
      }),
    );
  });

  test('warns where a content control takes its text from a part that is not signed', async () => {
    const data = { 'customXml/item1.xml': '<sum>900</sum>' };
    const control = '<w:sdt xmlns:w="urn:w"><w:dataBinding w:xpath="/sum"/>100</w:sdt>';
    const warningsOn = async (files: Files) =>
      (await reportOnPackage({ ...files, ...data })).signatures[0]!.findings.filter(
        ({ check, severity }) => check === 'content' && severity === 'warning',
      );
    expect(await warningsOn(await docxMembers(pki.signer))).toEqual([]);
    expect(await warningsOn(await docxMembers(pki.signer, control))).toMatchObject([
      { code: 'fields-bound-unsigned', params: { names: 'docProps/app.xml, customXml/item1.xml' } },
    ]);
  });

  test('is never called unsigned with its signature under another name', async () => {
    const signed = await docxMembers(pki.signer);
    const type = 'application/vnd.openxmlformats-package.digital-signature-xmlsignature+xml';
    const bare = {
      ...without(signed, '_xmlsignatures/sig1.xml'),
      '[Content_Types].xml': String(signed['[Content_Types].xml']).replace(
        '</Types>',
        `<Override PartName="/seal.bin" ContentType="${type}"/></Types>`,
      ),
    };
    expect((await reportOnPackage(bare)).verdict).toBe('unsigned');
    expect(await gistOfPackage({ ...bare, 'seal.bin': signed['_xmlsignatures/sig1.xml']! })).toBe(
      'indeterminate format-unsupported',
    );
  });

  test('is not valid with a relationship added or redirected, or a part’s type changed', async () => {
    const files = await docxMembers(pki.signer);
    const editing = (name: string, from: string, to: string) =>
      reportOnPackage({ ...files, [name]: String(files[name]).replace(from, to) });
    const added = await editing(
      '_rels/.rels',
      '<Relationship ',
      `${relationship('r0', 'officeDocument', 'docProps/app.xml')}$&`,
    );
    expect(added).toMatchObject({ verdict: 'indeterminate', unsignedParts: ['_rels/.rels#r0'] });
    expect(gist(await editing('_rels/.rels', 'word/document.xml', 'docProps/app.xml'))).toMatch(
      /^invalid part-changed/,
    );
    expect(gist(await editing('[Content_Types].xml', WORD_TYPE, 'text/html'))).toMatch(
      /^invalid part-type-changed/,
    );
  });

  test('is not valid with its text swapped for a part that is never signed, by their Unicode names', async () => {
    const files = await docxMembers(pki.signer);
    const [word, app] = ['word/document.xml', 'docProps/app.xml'];
    const swapped = zipOf([
      ...membersOf(without(without(files, word), app)),
      { name: word, alias: app, content: '<document><p>Pay 900</p></document>' },
      { name: app, alias: word, content: files[word]! },
    ]);
    expect(await gistOf(swapped, 'a.docx')).toMatch(/^indeterminate member-ambiguous/);
  });

  test('is not valid with a relationship added inside something that passes for a harmless one', async () => {
    const files = await docxMembers(pki.signer);
    const wrapped = `<Choice Id="r0" Type="a/thumbnail">${relationship('r3', 'officeDocument', 'docProps/app.xml')}</Choice>`;
    const rels = String(files['_rels/.rels']).replace('<Relationship ', `${wrapped}$&`);
    expect(await reportOnPackage({ ...files, '_rels/.rels': rels })).toMatchObject({
      verdict: 'indeterminate',
      unsignedParts: ['_rels/.rels#r0'],
    });
  });

  test('is invalid with a signed relationship put in a namespace that differs by a space', async () => {
    const files = await docxMembers(pki.signer);
    const namespace = 'http://schemas.openxmlformats.org/package/2006/relationships ';
    const rels = String(files['_rels/.rels']).replace('Id="r1"', `$& xmlns="${namespace}"`);
    expect(await gistOfPackage({ ...files, '_rels/.rels': rels })).toMatch(/^invalid part-changed/);
  });

  test('is not valid with a signature that was made for something else', async () => {
    const other = await signXml(
      signature([reference('#a')], { objects: '<ds:Object Id="a">text</ds:Object>' }),
    );
    const report = await reportOnPackage({
      ...(await docxMembers(pki.signer)),
      '_xmlsignatures/sig1.xml': other,
    });
    expect(report).toMatchObject({
      verdict: 'indeterminate',
      unsignedParts: ['_rels/.rels', 'word/document.xml'],
    });
  });
});

describe('a container’s documents', () => {
  async function folderWith(files: Files) {
    const scratch = folderOf({ 'a.asice': packageOf(files) });
    const pechat = pechatIn(scratch.folder);
    return { scratch, extract: (...more: string[]) => pechat(['extract', 'a.asice', '--offline', ...more]) };
  }

  test('are written to a folder, never over other files, and never outside it', async () => {
    const { scratch, extract } = await folderWith({
      ...(await asicMembers(DOCUMENTS, pki.signer)),
      '../up.txt': 'up',
    });
    const { status, stdout } = await extract();
    expect([status, stdout]).toEqual([3, expect.stringContaining('Signed: Счёт 1.txt, annex/b+c.txt')]);
    expect(readdirSync(scratch.path('a')).sort()).toEqual(['.._up.txt', 'annex_b+c.txt', 'Счёт 1.txt']);
    expect(readFileSync(scratch.path('a/Счёт 1.txt'), 'utf8')).toBe('Pay 100');
    expect((await extract()).status).toBe(2);
  });

  test('a single one is written beside the container, unless it has changed', async () => {
    const files = await asicMembers({ 'b.txt': 'Pay 100' }, pki.signer);
    const good = await folderWith(files);
    expect((await good.extract()).status).toBe(0);
    expect(readFileSync(good.scratch.path('b.txt'), 'utf8')).toBe('Pay 100');
    const bad = await folderWith({ ...files, 'b.txt': 'Pay 900' });
    expect((await bad.extract('--out-dir', 'out')).status).toBe(1);
    expect(existsSync(bad.scratch.path('out'))).toBe(false);
  });

  test('are found by their text in the archive, as is a file inside XML', async () => {
    const objects = `<ds:Object Id="file">${Buffer.from('Deliver timber').toString('base64')}</ds:Object>`;
    const scratch = folderOf({
      'a.asice': packageOf(
        await asicMembers(
          { ...DOCUMENTS, 'c.docx': packageOf({ 'word/document.xml': '<p>Cement</p>' }) },
          pki.signer,
        ),
      ),
      'b.xml': await signXml(signature([reference('#file', BASE64)], { objects })),
    });
    const call = engineForTest(scratch.path('home'));
    await call('archive.add', {
      files: ['a.asice', 'b.xml'].map((name) => file(scratch.path(name))),
      offline: true,
    });
    for (const text of ['bricks', 'cement', 'timber'])
      expect((await call('archive.search', { text })).documents).toHaveLength(1);
  });
});
