import { hash, randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { archiveForTest, bytesIn, refusal } from '../../support/archive.ts';
import { file } from '../../support/fixtures.ts';
import { textOf } from '../../support/pdf.ts';
import { Authority, opensslSign } from '../../support/pki.ts';
import { openssl, pechatIn } from '../../support/programs.ts';
import { Services } from '../../support/services.ts';
import { keyOf } from '../../support/signing.ts';

/** Entry 1 files it, 2 edits it, and 3 files another. */
async function edited() {
  const desk = archiveForTest();
  const { id } = await desk.addText('Pay 100', { title: 'Bill' });
  await desk.call('archive.set', { id, reference: { number: '7' } });
  await desk.addText('other');
  return { ...desk, id };
}

describe('the check', () => {
  test.each([
    [
      'a changed byte',
      `UPDATE chunks SET bytes = CAST('Pay 900' AS BLOB) WHERE content = 1`,
      'archive-content-damaged',
      ['integrity'],
    ],
    [
      'a lost chunk',
      'DELETE FROM chunks WHERE content = 1',
      'archive-content-damaged',
      ['accessibility', 'integrity'],
    ],
    [
      'an edited attribute',
      `UPDATE reference_attributes SET value = '8' WHERE name = 'number'`,
      'record-attribute-altered',
      ['fixity'],
    ],
    [
      'an edited service attribute',
      `UPDATE service_attributes SET file_name = 'b' WHERE implementation = 1`,
      'record-file-altered',
      ['fixity'],
    ],
    [
      'an edited report',
      `UPDATE reports SET report = replace(report, 'unsigned', 'valid') WHERE key = 1`,
      'record-field-altered',
      ['fixity'],
    ],
    [
      'an edited entry',
      `UPDATE journal SET actor = 'other' WHERE number = 2`,
      'journal-entry-altered',
      ['legitimacy'],
    ],
    [
      'a removed first entry',
      'DELETE FROM journal WHERE number = 1',
      'journal-entries-missing',
      ['fixity', 'legitimacy'],
    ],
    ['a removed entry', 'DELETE FROM journal WHERE number = 2', 'journal-entries-missing', ['fixity']],
    ['a removed last entry', 'DELETE FROM journal WHERE number = 3', 'journal-entries-missing', []],
    ['a removed document', 'DELETE FROM documents WHERE key = 2', 'record-missing', []],
  ])('finds %s', async (_, sql, code, failing) => {
    const { call, tamper, problems, id } = await edited();
    const broken = async () =>
      Object.entries(await call('archive.examine', { id })).flatMap(([name, { holds }]) =>
        holds ? [] : name,
      );
    expect(await broken()).toEqual([]);
    tamper(sql);
    expect((await problems()).map((problem) => problem.code)).toContain(code);
    expect(await broken()).toEqual(failing);
  });

  test('names the document whose byte changed on the disk, which then is not given out', async () => {
    const { scratch, path } = archiveForTest();
    const pechat = pechatIn(scratch.folder);
    const id = (await pechat(['archive', 'add', scratch.write('bill.txt', 'Pay 100 now')])).stdout.slice(
      0,
      36,
    );
    const bytes = readFileSync(path);
    bytes.write('9', bytes.indexOf('Pay 100 now') + 4);
    writeFileSync(path, bytes);
    expect(await pechat(['archive', 'check'])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining(`${id}: bill: The stored file “bill.txt”`),
    });
    expect((await pechat(['archive', 'get', id, '--out-dir', 'out'])).status).toBe(1);
    expect(readdirSync(scratch.path('out'))).toEqual([]);
  });

  test('a file that came with a broken signature lacks integrity, though the archive is sound', async () => {
    const { scratch, add, call, problems } = archiveForTest();
    await opensslSign(scratch.write('a.txt', 'one'), await Authority.root(scratch.path('ca'), 'Test Root'));
    const { id, verdict, warnings } = await add(scratch.write('a.txt', 'two'));
    expect([verdict, warnings[0]!.code, await problems()]).toEqual(['invalid', 'intake-invalid', []]);
    expect((await call('archive.examine', { id })).integrity.holds).toBe(false);
  });
});

test.each(['signature', 'timestamp'])(
  'a %s seal satisfies OpenSSL, and shows a journal that was neatly shortened',
  async (kind) => {
    const { scratch, call, tamper, problems } = await edited();
    const root = await Authority.root(scratch.path('ca'), 'Test Root');
    const services = await Services.start();
    const means =
      kind === 'signature'
        ? { key: keyOf(await root.issue('Test Signer')) }
        : { tsa: await services.addTimestamps(root) };
    const seal = scratch.path('seal.json');
    const report = await call('archive.seal', { ...means, out: file(seal) }).finally(() => services.stop());
    expect([report.kind, report.entries, await problems([seal])]).toEqual([kind, 3, []]);

    const { statement, value } = JSON.parse(readFileSync(seal, 'utf8'));
    const [data, der] = [
      scratch.write('statement', statement),
      scratch.write('value', Buffer.from(value, 'base64')),
    ];
    const validate =
      kind === 'signature'
        ? ['cms', '-verify', '-binary', '-inform', 'DER', '-content', data]
        : ['ts', '-verify', '-token_in', '-data', data];
    await openssl([...validate, '-in', der, '-CAfile', root.cert]);

    tamper(`DELETE FROM documents WHERE key = 2; DELETE FROM seals; DELETE FROM journal WHERE number > 2;
    UPDATE head SET entries = 2, hash = (SELECT hash FROM journal WHERE number = 2)`);
    expect(await problems()).toEqual([]);
    expect(await problems([seal])).toMatchObject([{ code: 'seal-mismatch' }]);
    expect(
      await problems([
        scratch.write(
          'forged.json',
          JSON.stringify({ version: 1, statement: statement.replace('entries 3', 'entries 2'), value }),
        ),
      ]),
    ).toMatchObject([{ code: 'seal-broken' }]);
  },
);

test('an entry’s hash is as the manual defines it', async () => {
  const { call } = await edited();
  const [{ previous, number, at, actor, action, document, changes, hash: own }, before] = (
    await call('archive.journal', {})
  ).entries;
  expect(own).toBe(
    hash(
      'sha256',
      JSON.stringify([previous, number, at, actor, action, document, JSON.stringify(changes), null]),
    ),
  );
  expect(previous).toBe(before!.hash);
});

describe('disposal', () => {
  test('waits for the end of the year in which the period ends, and for a hold to be lifted', async () => {
    let now = new Date('2025-12-31T12:00');
    const { addText, call, titles, scratch, tamper } = archiveForTest(() => now);
    const { id } = await addText('a', { title: 'Старый акт', date: '2020-03-01', retention: '5 лет' });
    const forever = await addText('b', { title: 'Charter', retention: 'permanent' });
    const dispose = (...ids: string[]) =>
      call('archive.dispose', { ids, reason: 'Expired', confirmed: true });
    await expect(dispose(id)).rejects.toMatchObject(refusal('disposal-early'));
    now = new Date('2026-01-01T12:00');
    await expect(dispose(id, forever.id)).rejects.toMatchObject(refusal('disposal-permanent'));
    await call('archive.hold', { id, reason: 'Lawsuit' });
    expect(await titles({ retention: 'due' })).toEqual([]);
    await expect(dispose(id)).rejects.toMatchObject(refusal('disposal-held'));
    await call('archive.release', { id });

    const { act } = await dispose(id);
    await call('archive.printAct', { number: act.number, out: file(scratch.path('act.pdf')) });
    expect(await textOf(scratch.path('act.pdf'))).toMatch(/Disposal act No\. 1.*Expired.*Старый акт/s);
    await expect(call('archive.show', { id })).rejects.toMatchObject(refusal('document-disposed'));
    tamper(`DELETE FROM reference_attributes WHERE name = 'retention'`);
    await expect(dispose(forever.id)).rejects.toMatchObject(refusal('disposal-altered'));
  });

  test('leaves no byte of content and no indexed word in the file, its free pages or its log', async () => {
    const { addText, call, home, titles, problems } = archiveForTest();
    const word = () => `q${randomBytes(8).toString('hex')}`;
    const documents = [];
    for (let index = 0; index < 90; index++) {
      const words = Array.from({ length: [3, 60, 400][index % 3]! }, word);
      documents.push({ words, id: (await addText(`${words.join(' ')} shared`)).id });
    }
    // The index stores a word's tail apart from the start that it shares with its neighbour.
    const traces = (of) => {
      const tails = new Set(of.flatMap(({ words }) => words).map((one) => one.slice(-10)));
      const count = tails.size;
      for (const [run] of bytesIn(home)
        .toString('latin1')
        .matchAll(/[0-9a-f]{10,}/g))
        for (let end = 10; end <= run.length; end++) tails.delete(run.slice(end - 10, end));
      return count - tails.size;
    };
    for (const remainder of [0, 1]) {
      const doomed = documents.filter((_, index) => index % 4 === remainder);
      expect(traces(doomed)).toBeGreaterThan(3000);
      expect(
        (await call('archive.dispose', { ids: doomed.map(({ id }) => id), confirmed: true })).warning,
      ).toBeUndefined();
      expect(traces(doomed)).toBe(0);
    }
    expect([(await titles('shared')).length, await problems()]).toEqual([44, []]);
  });
});

describe('a backup', () => {
  test('is made while documents are being filed, and restores over a later archive, which is kept', async () => {
    const { addText, call, scratch, titles, problems } = await edited();
    const backup = file(scratch.path('backup.sqlite'));
    const [{ documents }] = await Promise.all([
      call('archive.backup', { out: backup }),
      ...['a', 'b', 'c'].map((text) => addText(text)),
    ]);
    await addText('later', { title: 'Later' });
    const bytes = readFileSync(backup.handle);
    await expect(call('archive.restore', { file: backup })).rejects.toMatchObject(
      refusal('restore-unconfirmed'),
    );
    const { previous } = await call('archive.restore', { file: backup, confirmed: true });
    expect([(await titles('')).length, await titles('later'), await problems()]).toEqual([documents, [], []]);
    expect(readFileSync(backup.handle).equals(bytes)).toBe(true);
    await call('archive.restore', { file: file(previous!), confirmed: true });
    expect(await titles('later')).toEqual(['Later']);
  });

  test('is refused if damaged, and otherwise replaces an archive that no longer opens', async () => {
    const { call, scratch } = await edited();
    await call('archive.backup', { out: file(scratch.path('good')) });
    const bytes = readFileSync(scratch.path('good'));
    const other = archiveForTest();
    await pechatIn(other.scratch.folder)(['archive', 'search']);
    writeFileSync(other.path, 'not a database, and long enough to be read as one');
    const restore = (content: Buffer) =>
      other.call('archive.restore', { file: file(scratch.write('given', content)), confirmed: true });
    await expect(
      restore(Buffer.from(bytes.toString('latin1').replace('Pay 100', 'Pay 900'), 'latin1')),
    ).rejects.toMatchObject(refusal('restore-damaged'));
    await expect(restore(bytes.subarray(0, 20_000))).rejects.toMatchObject(
      refusal('archive-damaged', { path: scratch.path('given') }),
    );
    await expect(restore(Buffer.from('text'))).rejects.toMatchObject(refusal('archive-foreign'));
    expect(existsSync((await restore(bytes)).previous!)).toBe(true);
    expect(await other.titles('pay')).toEqual(['Bill']);
  });
});
