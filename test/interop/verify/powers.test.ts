import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { readPower } from '../../../electron/engine/services/powers/power.ts';
import { engineForTest, file, scratchForFile } from '../../support/fixtures.ts';
import { Authority, daysFromNow, opensslSign, type Identity } from '../../support/pki.ts';
import { OGRN, PEOPLE, powerXml, subjectOf, type PowerOrder } from '../../support/powers.ts';
import { codes, verifyOne, verifyPaths } from '../../support/verdicts.ts';
import { zipOf } from '../../support/zip.ts';

const scratch = scratchForFile();
const root = await Authority.root(scratch.path('root'), 'Root');
const stranger = await Authority.root(scratch.path('stranger'), 'Stranger');
const headSubject = `${subjectOf(PEOPLE.head)}/OGRN=${OGRN}`;
const head = await root.issue('Head', { subject: headSubject });
const clerk = await root.issue('Clerk', { subject: subjectOf(PEOPLE.clerk) });
const deputy = await root.issue('Deputy', { subject: subjectOf(PEOPLE.deputy) });
const criteria = { trust: [root.cert], revocation: 'off' } as const;
const newEngine = () => engineForTest(scratch.path('home'));
let count = 0;

type Enclosure = [PowerOrder, Identity | undefined];

/** A folder with a signed document and these powers. Gives the document's signature. */
async function parcel(signer: Identity, ...powers: Enclosure[]) {
  const folder = `parcel-${++count}`;
  mkdirSync(scratch.path(folder));
  for (const [index, [order, grantor]] of powers.entries()) {
    const path = scratch.write(`${folder}/power-${index}.xml`, powerXml(order));
    if (grantor) await opensslSign(path, grantor);
  }
  return opensslSign(scratch.write(`${folder}/act.txt`, 'text'), signer);
}

/** The status, then the reasons. The signature's own verdict must stay. */
async function judged(signature: string, more = {}) {
  const { verdict, powerOfAttorney, findings } = await verifyOne(newEngine(), signature, {
    ...criteria,
    ...more,
  });
  expect(verdict).toBe('valid');
  const doubts = findings.filter(({ code }) => code === 'power-mismatch' || code === 'power-unconfirmed');
  return [powerOfAttorney?.status, ...doubts.map(({ params }) => params.reason.code)];
}

test('a power beside the document is confirmed, with its number and a word on revocation', async () => {
  const report = await verifyOne(
    newEngine(),
    await parcel(clerk, [{ term: [-90, -50], number: 'old' }, head], [{}, head]),
    criteria,
  );
  expect(report.powerOfAttorney).toMatchObject({
    status: 'confirmed',
    number: 'a1',
    principal: 'ООО Тест',
    powers: ['Подписывать акты'],
  });
  expect(codes(report)).toEqual(expect.arrayContaining(['power-confirmed', 'power-revocation-unchecked']));
});

test('in a ZIP file it speaks for the document, and not for its own signature', async () => {
  const folder = dirname(await parcel(clerk, [{}, head]));
  const members = readdirSync(folder).map((name) => ({
    name: `${name.startsWith('power') ? 'powers/' : ''}${name}`,
    content: readFileSync(join(folder, name)),
  }));
  const { files } = await verifyPaths(newEngine(), [scratch.write('parcel.zip', zipOf(members))], criteria);
  expect(files.map(({ member, signatures }) => [member, signatures[0]?.powerOfAttorney?.status])).toEqual([
    ['act.txt.sig', 'confirmed'],
    ['powers/power-0.xml.sig', undefined],
  ]);
});

test('a signature inside signed content is matched with its power too', async () => {
  const folder = dirname(await parcel(clerk, [{}, head]));
  const inside = await opensslSign(join(folder, 'act.txt'), clerk, ['-nodetach'], scratch.path('act.p7m'));
  const outside = await opensslSign(inside, head, ['-nodetach'], join(folder, 'act.p7m.p7m'));
  const [report] = (await verifyPaths(newEngine(), [outside], criteria)).files;
  expect(report.signatures[0].powerOfAttorney).toBeUndefined();
  expect(report.inner.signatures[0].powerOfAttorney.status).toBe('confirmed');
});

test('whatever contradicts a power is a mismatch, and whatever is not shown leaves it unconfirmed', async () => {
  const otherCompany = await root.issue('Head', { subject: `${subjectOf(PEOPLE.head)}/OGRN=1027700000020` });
  const untrusted = await stranger.issue('Head', { subject: headSubject });
  expect(await judged(await parcel(deputy, [{}, head]))).toEqual(['mismatch', 'power-other-signer']);
  expect(await judged(await parcel(clerk, [{ term: [-9, -3] }, head]))).toEqual([
    'mismatch',
    'power-outside-term',
  ]);
  expect(await judged(await parcel(clerk, [{ term: [3, 9] }, head]))).toEqual([
    'mismatch',
    'power-outside-term',
  ]);
  expect(await judged(await parcel(clerk, [{}, clerk]))).toEqual(['mismatch', 'power-other-grantor']);
  expect(await judged(await parcel(clerk, [{}, otherCompany]))).toEqual(['mismatch', 'power-other-grantor']);
  expect(await judged(await parcel(clerk, [{}, undefined]))).toEqual(['unconfirmed', 'power-unsigned']);
  expect(await judged(await parcel(clerk, [{}, untrusted]))).toEqual([
    'unconfirmed',
    'power-signature-doubtful',
  ]);
  expect(await judged(await parcel(clerk, [{ jointly: true }, head]))).toEqual([
    'unconfirmed',
    'power-joint',
  ]);
  expect(await judged(await parcel(clerk, [{}, head]), { at: daysFromNow(30).toISOString() })).toEqual([
    'unconfirmed',
    'power-ended',
  ]);
  expect(await judged(await parcel(head, [{}, head]))).toEqual([undefined]);
});

test('an impostor with the representative’s numbers is not confirmed', async () => {
  const signature = await parcel(await stranger.issue('Clerk', { subject: subjectOf(PEOPLE.clerk) }), [
    {},
    head,
  ]);
  expect((await verifyOne(newEngine(), signature, criteria)).powerOfAttorney?.status).toBe('unconfirmed');
});

test('a power that was altered is a mismatch, and one that cannot be read is named', async () => {
  const signature = await parcel(clerk, [{}, head]);
  const path = join(dirname(signature), 'power-0.xml');
  writeFileSync(path, powerXml({ term: [-20, 900] }));
  expect(await judged(signature)).toEqual(['mismatch', 'power-signature-bad']);
  writeFileSync(path, powerXml().slice(0, 300));
  expect(codes(await verifyOne(newEngine(), signature, criteria))).toContain('power-unread');
});

test('a power that was passed on needs a parent that allows it and covers it', async () => {
  const child: PowerOrder = {
    number: 'b2',
    to: PEOPLE.deputy,
    term: [-5, 5],
    passedOn: { by: PEOPLE.clerk, parent: 'a1' },
  };
  const under = async (parent: PowerOrder, own: PowerOrder = {}) =>
    judged(await parcel(deputy, [{ passing: 2, ...parent }, head], [{ ...child, ...own }, clerk]));
  expect(await under({})).toEqual(['confirmed']);
  expect(await under({ passing: 1 })).toEqual(['mismatch', 'power-not-passable']);
  expect(await under({ term: [-20, 2] })).toEqual(['mismatch', 'power-exceeds-parent']);
  expect(await under({}, { code: '02' })).toEqual(['mismatch', 'power-exceeds-parent']);
  expect(await under({ to: PEOPLE.head })).toEqual(['mismatch', 'power-parent-differs']);
  expect(await under({ number: 'other' })).toEqual(['unconfirmed', 'power-parent-missing']);

  const third = { inn: '770000000400', snils: '11223344898', surname: 'Третий' };
  const signer = await root.issue('Third', { subject: subjectOf(third) });
  const last: Enclosure = [
    { ...child, number: 'c3', to: third, passedOn: { by: PEOPLE.deputy, parent: 'b2' } },
    deputy,
  ];
  const twice = async (passing: 2 | 3) =>
    judged(await parcel(signer, [{ passing }, head], [{ ...child, passing: 2 }, clerk], last));
  expect([await twice(2), await twice(3)]).toEqual([['mismatch', 'power-not-passable'], ['confirmed']]);
});

test('the archive supplies a power that names the signer and was in force, with its parent', async () => {
  const call = engineForTest(scratch.path('archive-home'));
  const child: PowerOrder = {
    number: 'b2',
    to: PEOPLE.deputy,
    term: [-5, 5],
    passedOn: { by: PEOPLE.clerk, parent: 'a1' },
  };
  const folder = dirname(await parcel(clerk, [{ passing: 2 }, head], [child, clerk]));
  const { documents } = await call('archive.add', {
    files: [0, 1].map((index) => file(join(folder, `power-${index}.xml`))),
  });
  const { powerOfAttorney } = await verifyOne(call, await parcel(deputy), criteria);
  expect(powerOfAttorney).toMatchObject({
    status: 'confirmed',
    number: 'b2',
    source: { documentId: documents[1]!.id },
  });

  const past = dirname(await parcel(clerk, [{ number: 'old', to: PEOPLE.head, term: [-9, -3] }, head]));
  await call('archive.add', { files: [file(join(past, 'power-0.xml'))] });
  const personal = await root.issue('Head', { subject: subjectOf(PEOPLE.head) });
  expect((await verifyOne(call, await parcel(personal), criteria)).powerOfAttorney).toBeUndefined();
});

test('a damaged archive is told of, and does not stop the verification', async () => {
  mkdirSync(scratch.path('damaged-home'));
  scratch.write('damaged-home/archive.sqlite', 'not a database'.repeat(100));
  const report = await verifyOne(engineForTest(scratch.path('damaged-home')), await parcel(clerk), criteria);
  expect(report.verdict).toBe('valid');
  expect(codes(report)).toContain('power-archive-unread');
});

test.runIf(process.env.PECHAT_CORPUS)('samples that the tax service’s schema accepts are read', () => {
  const read = (name: string) => readPower(readFileSync(join(process.env.PECHAT_CORPUS!, 'tax-xml', name)));
  const [direct, passedOn] = [read('power-direct.xml'), read('power-passed-on.xml')];
  expect(direct).toMatchObject({
    until: '2027-10-01',
    passings: 1,
    grantors: [{ signers: [{ snils: '11223344595', ogrn: OGRN }] }],
  });
  expect(passedOn).toMatchObject({
    parent: direct.number,
    principals: direct.principals,
    grantors: [{ signers: direct.representatives }],
  });
});
