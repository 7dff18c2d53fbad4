import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { engineForTest, file, refusal, scratchForFile } from '../../support/fixtures.ts';
import { Authority, derOf, opensslSign, type Identity } from '../../support/pki.ts';
import { OGRN, PEOPLE, powerXml, subjectOf } from '../../support/powers.ts';
import { pechatIn } from '../../support/programs.ts';
import { verifyOne } from '../../support/verdicts.ts';

const scratch = scratchForFile();
const root = await Authority.root(scratch.path('root'), 'Root');
const head = await root.issue('Head', { subject: `${subjectOf(PEOPLE.head)}/OGRN=${OGRN}` });
const clerk = await root.issue('Clerk', { subject: subjectOf(PEOPLE.clerk) });
const deputy = await root.issue('Deputy', { subject: subjectOf(PEOPLE.deputy) });
for (const folder of ['given', 'work', 'clash']) mkdirSync(scratch.path(folder));
const parent = scratch.write('given/parent.xml', powerXml({ passing: 2, term: [-20, 90] }));
const passedOn = { by: PEOPLE.clerk, parent: 'a1' };
const child = scratch.write(
  'given/child.xml',
  powerXml({ number: 'b2', to: PEOPLE.deputy, term: [-5, 5], passedOn }),
);
await opensslSign(parent, head);
await opensslSign(child, clerk);
const keyOf = ({ key, cert }: Identity) => ['--key', key, '--cert', cert];

test('a kept power is listed for its representative, reminded of, and forgotten', async () => {
  const call = engineForTest(scratch.path('kept-home'));
  const unsigned = scratch.write('unsigned.xml', powerXml());
  await expect(call('powers.add', { files: [file(unsigned)] })).rejects.toMatchObject({
    params: { reason: { code: 'power-signature-absent' } },
  });
  await expect(call('powers.add', { files: [file(root.cert)] })).rejects.toEqual(refusal('file-unusable'));
  expect(await call('powers.add', { files: [parent, `${parent}.sig`, child].map(file) })).toHaveLength(2);
  expect(await call('powers.list', { signer: PEOPLE.deputy })).toMatchObject([
    { number: 'b2', expiry: 'soon' },
  ]);
  await call('powers.remove', { number: 'B2' });
  expect(await call('powers.list', {})).toMatchObject([{ number: 'a1', expiry: undefined }]);
  await expect(call('powers.remove', { number: 'b2' })).rejects.toEqual(refusal('power-not-kept'));
});

test('--power encloses a power and its kept parent byte for byte, and the archive relates it', async () => {
  const pechat = pechatIn(scratch.folder);
  const call = engineForTest(scratch.path('home'));
  await call('trust.add', { certificates: [derOf(root.cert)] });
  await call('powers.add', { files: [parent, child].map(file) });
  const { status, stderr } = await pechat([
    'sign',
    scratch.write('work/act.txt', 'text'),
    ...keyOf(deputy),
    '--power',
    'b2',
    '--archive',
  ]);
  expect([status, stderr]).toEqual([0, expect.stringContaining('no. b2 ends on')]);
  for (const name of ['parent.xml', 'parent.xml.sig', 'child.xml', 'child.xml.sig'])
    expect(readFileSync(scratch.path('work', name))).toEqual(readFileSync(scratch.path('given', name)));
  const { powerOfAttorney } = await verifyOne(
    engineForTest(scratch.path('other-home')),
    scratch.path('work/act.txt.sig'),
    { trust: [root.cert] },
  );
  expect(powerOfAttorney?.status).toBe('confirmed');

  const [power] = (await call('archive.search', { text: 'child.xml' })).documents;
  const [act] = (await call('archive.search', { text: 'act.txt' })).documents;
  expect((await call('archive.show', { id: power!.id })).relations).toContainEqual(
    expect.objectContaining({ kind: 'attachment', id: act!.id }),
  );
});

test('a folder that is filed has its power related to its document, once', async () => {
  const call = engineForTest(scratch.path('folder-home'));
  mkdirSync(scratch.path('inbox'));
  await opensslSign(scratch.write('inbox/act.txt', 'text'), clerk);
  await opensslSign(scratch.write('inbox/power.xml', powerXml()), head);
  await call('archive.add', { files: [file(scratch.path('inbox'))] });
  const [act, power] = (await call('archive.add', { files: [file(scratch.path('inbox'))] })).documents;
  expect((await call('archive.show', { id: power!.id })).relations).toMatchObject([
    { kind: 'attachment', id: act!.id },
  ]);
});

test('a power that is filed later is related to what its representative signed, and to nothing else', async () => {
  const call = engineForTest(scratch.path('later-home'));
  mkdirSync(scratch.path('later'));
  async function fileSigned(name: string, text: string, signer: Identity) {
    const path = scratch.write(`later/${name}`, text);
    await opensslSign(path, signer);
    return (await call('archive.add', { files: [file(path)] })).documents[0]!.id;
  }
  const act = await fileSigned('act.txt', 'text', clerk);
  await fileSigned('note.txt', `About ${PEOPLE.clerk.inn}`, deputy);
  const power = await fileSigned('power.xml', powerXml(), head);
  expect((await call('archive.show', { id: power })).relations).toMatchObject([
    { kind: 'attachment', id: act },
  ]);
});

test('another’s power earns a warning, and a namesake in the folder is never replaced', async () => {
  const other = scratch.write('clash/parent.xml', 'something else');
  const pechat = pechatIn(scratch.path('clash'));
  const { stderr } = await pechat([
    'sign',
    scratch.write('clash/act.txt', 'text'),
    ...keyOf(deputy),
    '--power',
    parent,
    '--force',
  ]);
  expect(stderr).toMatch(/does not name the owner of this key.*was not enclosed/s);
  expect([readFileSync(other, 'utf8'), existsSync(`${other}.sig`)]).toEqual(['something else', false]);
});
