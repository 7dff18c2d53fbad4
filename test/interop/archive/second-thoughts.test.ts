// A wrong pick can be undone, and what was undone stays so.
import { mkdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { archiveForTest, refusal } from '../../support/archive.ts';
import { file } from '../../support/fixtures.ts';
import { buildPdf, withPages } from '../../support/pdf.ts';
import { Authority, opensslSign } from '../../support/pki.ts';
import { pechatIn, succeed } from '../../support/programs.ts';

describe('a file that is added to a record', () => {
  test('is previewed as known, related or unrelated, and nothing changes', async () => {
    const { scratch, add, call } = archiveForTest();
    const [lease, other] = [scratch.write('lease.txt', 'lease'), scratch.write('other.txt', 'other')];
    const [{ id }] = [await add(lease), await add(other)];
    const root = await Authority.root(scratch.path('ca'), 'Test Root');
    const signed = await opensslSign(scratch.write('copy.txt', 'lease'), root, ['-nodetach']);
    const files = [lease, signed, scratch.write('menu.txt', 'menu'), other].map(file);
    expect(await call('archive.previewJoining', { files, into: id })).toMatchObject([
      { kinship: 'known' },
      { kinship: 'related' },
      { kinship: 'unrelated', fileNames: ['menu.txt'] },
      { error: { code: 'intake-same-bytes' } },
    ]);
    expect((await call('archive.journal', {})).total).toBe(2);
  });

  test('is split off with its text, its evidence and the hold, and an old bag does not join it again', async () => {
    const { scratch, add, addText, call, titles, problems } = archiveForTest();
    const root = await Authority.root(scratch.path('ca'), 'Test Root');
    const wrong = await opensslSign(scratch.write('menu.txt', 'soup today'), await root.issue('Cook'));
    const { id } = await addText('rent today', { title: 'Lease', retention: 'permanent' });
    const { implementations } = await add(wrong, { into: id, trust: [file(root.cert)] });
    await add(scratch.write('scan.txt', 'scan'), { into: id });
    await call('archive.hold', { id, reason: 'Audit' });
    const { bag } = await call('archive.export', { outDir: file(scratch.path('bag')) });

    const { kept, made } = await call('archive.split', { id, implementation: implementations[1]!.id });
    expect(kept).toMatchObject({ verdict: 'unsigned', signers: [], implementations: [{}, {}] });
    expect(made).toMatchObject({
      reference: { title: 'menu', retention: 'permanent' },
      retention: { hold: 'Audit' },
      implementations: [implementations[1]],
    });
    expect([await titles('soup'), await titles('rent'), await titles('today')]).toEqual([
      ['menu'],
      ['Lease'],
      ['menu', 'Lease'],
    ]);
    expect(
      (await add(await opensslSign(scratch.write('again.txt', 'soup today'), root, ['-nodetach']))).id,
    ).toBe(made.id);
    expect((await call('archive.import', { bag })).documents).toMatchObject([
      { outcome: 'known', implementations: [{}, {}] },
    ]);

    await call('archive.release', { id });
    await call('archive.set', { id, reference: { retention: '' } });
    await call('archive.dispose', { ids: [id], confirmed: true });
    expect(await problems()).toEqual([]);
    expect(await call('archive.show', made)).toMatchObject({ titles: { [id]: 'Lease' } });
  });

  test('cannot be split off if it is the only one', async () => {
    const { addText, call } = archiveForTest();
    const { id, implementations } = await addText('a');
    await expect(call('archive.split', { id, implementation: implementations[0]!.id })).rejects.toMatchObject(
      refusal('split-only-file'),
    );
  });
});

describe('a bag', () => {
  test('puts back no hold, relation or value that was removed here since, but brings a later hold', async () => {
    const { scratch, addText, call } = archiveForTest();
    const [{ id }, other] = [await addText('a', { author: 'Wrong' }), await addText('b')];
    const relation = { kind: 'reply', id: other.id } as const;
    await call('archive.relate', { id, relation });
    await call('archive.hold', { id, reason: 'Audit' });
    const { bag } = await call('archive.export', { outDir: file(scratch.path('bag')) });
    await call('archive.release', { id });
    await call('archive.relate', { id, relation, remove: true });
    await call('archive.set', { id, reference: { author: '' } });
    expect((await call('archive.import', { bag })).documents[0]!.warnings).toMatchObject([
      { code: 'bag-record-outdated' },
    ]);
    const { retention, relations, reference } = await call('archive.show', { id });
    expect([retention.hold, relations, reference.author]).toEqual([undefined, [], undefined]);

    const elsewhere = archiveForTest();
    await elsewhere.call('archive.import', { bag });
    await elsewhere.call('archive.hold', { id, reason: 'Lawsuit' });
    await call(
      'archive.import',
      await elsewhere.call('archive.export', { outDir: file(scratch.path('later')) }),
    );
    expect((await call('archive.show', { id })).retention.hold).toBe('Lawsuit');
  });

  test('loses no record to another type of the same name, and its reports are not taken for ours', async () => {
    const label = { en: 'Permit', ru: 'Пропуск' };
    const permit = (name: string) => ({
      name: 'permit',
      label,
      attributes: [{ name, label, dataType: 'text', requisite: true }],
    });
    const [there, here] = [archiveForTest(), archiveForTest()];
    await there.call('archive.saveType', permit('gate'));
    await here.call('archive.saveType', permit('car'));
    const { id, implementations } = await there.addText('a', { gate: 'A-1' }, 'permit');
    const { bag } = await there.call('archive.export', { outDir: file(there.scratch.path('bag')) });
    expect(await here.call('archive.import', { bag })).toMatchObject({
      documents: [{ type: 'permit-2', reference: { gate: 'A-1' }, warnings: [{ code: 'bag-type-renamed' }] }],
      failures: [],
    });
    await here.call('archive.import', { bag });
    expect((await here.call('archive.types', {})).filter(({ standard }) => !standard)).toHaveLength(2);
    expect((await here.call('archive.show', { id })).broughtReports).toEqual({ [implementations[0]!.id]: 1 });
  });

  test('says that a PDF needs its password, and is completed when it is imported again with that', async () => {
    const { scratch, add, call } = archiveForTest();
    const locked = scratch.path('locked.pdf');
    await succeed('qpdf', [
      '--encrypt',
      'open',
      'owner',
      '256',
      '--',
      scratch.write('a.pdf', buildPdf(withPages(1))),
      locked,
    ]);
    await add(locked, { pdfPassword: 'open', reference: { title: 'Locked' } });
    const { bag } = await call('archive.export', { outDir: file(scratch.path('bag')) });
    const here = archiveForTest();
    expect((await here.call('archive.import', { bag })).documents).toMatchObject([
      { verdict: 'error', warnings: [{ params: { reason: { code: 'pdf-password-needed' } } }] },
    ]);
    expect((await here.call('archive.import', { bag, pdfPassword: 'open' })).documents).toMatchObject([
      { verdict: 'unsigned', warnings: [] },
    ]);
    expect([await here.titles('page'), await here.problems()]).toEqual([['Locked'], []]);
  });
});

test('a folder’s documents get the types that their headings give, where their requisites are found', async () => {
  const { scratch } = archiveForTest();
  mkdirSync(scratch.path('in'));
  scratch.write('in/1.txt', 'Договор № 15/26\nот 01.03.2026');
  scratch.write('in/2.txt', 'Приказ без номера');
  const { stdout } = await pechatIn(scratch.folder)(['archive', 'add', 'in', '--json']);
  expect(JSON.parse(stdout).documents).toMatchObject([
    { type: 'contract', reference: { number: '15/26' } },
    { type: 'general' },
  ]);
});

test('the journal names documents by their titles, also once they are disposed of', async () => {
  const { scratch, addText, call } = archiveForTest();
  const [letter, reply] = [await addText('a', { title: 'Letter' }), await addText('b', { title: 'Answer' })];
  await call('archive.relate', { id: reply.id, relation: { kind: 'reply', id: letter.id } });
  await call('archive.dispose', { ids: [letter.id], confirmed: true });
  const { stdout } = await pechatIn(scratch.folder)(['archive', 'journal']);
  expect(stdout).toMatch(/Disposed of {2}\S+ {2}Letter {2}Disposal act No. 1.*Reply to: Letter/s);
});
