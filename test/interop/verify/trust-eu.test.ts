import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test, vi } from 'vitest';
import { OFFICIAL_JOURNAL } from '../../../electron/engine/trust/eu/official-journal.ts';
import { engineForTest, file, scratchForFile, servicesForFile } from '../../support/fixtures.ts';
import { Authority, daysFromNow, EXTENSIONS, opensslSign } from '../../support/pki.ts';
import { sha256Of, signedList, type ListOrder } from '../../support/trusted-lists.ts';
import { codes, summary, verifyOne } from '../../support/verdicts.ts';

// The real table is never loaded, so no test can ask the real address.
vi.mock('../../../electron/engine/trust/eu/official-journal.ts', () => ({ OFFICIAL_JOURNAL: {} }));

const NOTICE = 'urn:test:notice';
/** QcCompliance, and the type "electronic seal". */
const STATEMENTS =
  '1.3.6.1.5.5.7.1.3 = DER:301f3008060604008e4601013013060604008e4601063009060704008e46010602';

const scratch = scratchForFile();
const services = await servicesForFile();
const root = await Authority.root(scratch.path('root'), 'Root');
const authority = await root.subordinate('Listed', { subject: '/C=EE/CN=Listed' });
const [commission, successor, operator] = [
  await root.issue('Commission'),
  await root.issue('Next'),
  await root.issue('Operator'),
];
const signer = await authority.issue('Signer', { extensions: [...EXTENSIONS.signer, STATEMENTS] });
const signature = await opensslSign(scratch.write('a.txt', 'text'), signer);
const granted = { of: authority, type: 'CA/QC', history: [['granted', -100]] as [string, number][] };
let count = 0;

const serve = (path: string, text: string) => services.add(() => Buffer.from(text), path);
const country = (order: Partial<ListOrder> = {}) =>
  signedList(scratch, { territory: 'EE', sequence: 5, signer: operator, services: [granted], ...order });
const listOfLists = (order: Partial<ListOrder> = {}, announced = commission) =>
  signedList(scratch, {
    territory: 'EU',
    sequence: 10,
    signer: commission,
    references: [NOTICE],
    pointers: [
      { territory: 'EU', url: `${services.url}/eu-lotl.xml`, signer: announced },
      { territory: 'BE', url: `${services.url}/be`, signer: operator },
      { territory: 'EE', url: `${services.url}/ee`, signer: operator },
    ],
    ...order,
  });
const [top, estonia, belgium] = [
  await listOfLists(),
  await country(),
  await country({ territory: 'BE', services: [] }),
];

beforeEach(() => {
  const listUrl = serve('/eu-lotl.xml', top);
  Object.assign(OFFICIAL_JOURNAL, { notice: NOTICE, listUrl, signers: [sha256Of(commission)] });
  serve('/ee', estonia);
  serve('/be', belgium);
});

async function desk(now?: () => Date) {
  const home = scratch.path(`home-${++count}`);
  const call = engineForTest(home, now);
  await call('settings.set', { proxy: 'none', revocation: 'off' });
  await call('trust.switch', { set: 'eu', enabled: true });
  const update = async (from?: string) =>
    (await call('trust.update', { from: from ? file(from) : undefined }))[0]!.failures.map(
      ({ name, error }) => `${name} ${error.code}`,
    );
  return { home, call, update, verify: (criteria = {}) => verifyOne(call, signature, criteria) };
}

test('a listed authority counts only while the set is on and loaded, and both declarations are repeated', async () => {
  serve('/ee', await country({ services: [{ ...granted, qualifiers: ['QCWithQSCD'] }] }));
  const { call, update, verify } = await desk();
  expect(codes(await verify())).toContain('eu-list-missing');
  const state = await call('trust.state', {});
  expect(await update()).toEqual([]);
  expect(await call('trust.state', {})).not.toBe(state);
  const report = await verify();
  expect(report).toMatchObject({
    verdict: 'valid',
    listed: {
      list: 'eu',
      country: 'EE',
      type: 'CA/QC',
      status: 'granted',
      listDeclares: ['qscd'],
      certificateDeclares: ['qualified', 'seal'],
    },
  });
  expect(codes(report)).toEqual(
    expect.arrayContaining(['listed-eu', 'list-declares', 'certificate-declares']),
  );

  await call('trust.switch', { set: 'eu', enabled: false });
  const off = await verify();
  expect([summary(off), off.listed]).toEqual([['indeterminate', 'issuer-missing'], undefined]);
  expect(codes(off)).toContain('eu-set-off');
});

test('a certificate that only borrows a listed authority’s name is not listed', async () => {
  const { call, update } = await desk();
  await update();
  const impostor = await Authority.root(scratch.path('impostor'), 'Listed', { subject: '/C=EE/CN=Listed' });
  const forger = await impostor.issue('Forger', { extensions: ['authorityKeyIdentifier = none'] });
  const report = await verifyOne(call, await opensslSign(scratch.write('b.txt', 'text'), forger));
  expect([summary(report), report.listed]).toEqual([
    ['indeterminate', 'certificate-signature-bad'],
    undefined,
  ]);
});

test('a service is judged by its status at the time, even under a listed root', async () => {
  const history: [string, number][] = [
    ['withdrawn', -5],
    ['undersupervision', -20],
  ];
  serve(
    '/ee',
    await country({
      services: [
        { ...granted, history },
        { ...granted, of: root },
      ],
    }),
  );
  const { update, verify } = await desk();
  await update();
  expect(summary(await verify())).toEqual(['indeterminate', 'service-withdrawn']);
  expect(await verify({ at: daysFromNow(-10).toISOString() })).toMatchObject({
    verdict: 'valid',
    listed: { status: 'undersupervision' },
  });
  const trusted = await verify({ trust: [authority.cert] });
  expect([trusted.verdict, trusted.listed]).toEqual(['valid', undefined]);
  expect(codes(trusted)).toContain('service-withdrawn-trusted');
});

test('a claimed time at which the service was good gives the listing, but no trust', async () => {
  serve(
    '/ee',
    await country({
      services: [
        {
          ...granted,
          history: [
            ['withdrawn', 5],
            ['granted', -20],
          ],
        },
      ],
    }),
  );
  const { update, verify } = await desk();
  await update();
  expect(await verify({ at: daysFromNow(10).toISOString() })).toMatchObject({
    verdict: 'indeterminate',
    trusted: false,
    listed: { status: 'withdrawn' },
  });
});

test('a time-stamp service does not vouch for signers', async () => {
  serve('/ee', await country({ services: [{ ...granted, type: 'TSA/QTST' }] }));
  const { update, verify } = await desk();
  await update();
  expect(summary(await verify())).toEqual(['indeterminate', 'issuer-missing']);
});

test('a listed service cannot answer for another authority’s certificates', async () => {
  const responder = await (
    await Authority.root(scratch.path('foreign'), 'Foreign')
  ).issue('Responder', { extensions: EXTENSIONS.responder });
  const office = await Authority.root(scratch.path('office'), 'Office');
  services.publishOcsp(office, responder);
  serve('/ee', await country({ services: [{ ...granted, of: responder }] }));
  const { call, update } = await desk();
  await update();
  const signed = await opensslSign(scratch.write('c.txt', 'text'), await office.issue('Clerk'));
  const report = await verifyOne(call, signed, { trust: [office.cert], revocation: 'require' });
  expect(summary(report)).toEqual(['indeterminate', 'revocation-required']);
});

test('an overdue list is used, with a warning', async () => {
  serve('/ee', await country({ nextUpdate: daysFromNow(-1) }));
  const { update, verify } = await desk();
  await update();
  const report = await verify();
  expect([report.verdict, codes(report)[0]]).toEqual(['valid', 'list-overdue']);
});

test('a country’s list that is altered, replayed, misplaced or out of reach changes nothing', async () => {
  const { update, verify } = await desk();
  await update();
  const refused = {
    'list-signature-bad': estonia.replace('/granted', '/withdrawn'),
    'list-signer-unknown': await country({ sequence: 6, signer: commission, services: [] }),
    'list-older': await country({ sequence: 4, services: [] }),
    'list-misplaced': belgium,
    'list-unreadable': '<html/>',
  };
  for (const [code, list] of Object.entries(refused)) {
    serve('/ee', list);
    expect(await update()).toEqual([`EE ${code}`]);
    expect((await verify()).verdict).toBe('valid');
  }
  services.routes.delete('/be');
  serve('/ee', await country({ sequence: 6, services: [] }));
  expect(await update()).toEqual(['BE network-status']);
  expect((await verify()).verdict).toBe('indeterminate');
});

test('a pivot hands over to a new signer, and the old one cannot come back', async () => {
  const { update } = await desk();
  const references = [`${services.url}/eu-lotl-pivot-11.xml`, NOTICE];
  serve('/eu-lotl.xml', await listOfLists({ sequence: 12, signer: successor }));
  expect(await update()).toEqual(['EU list-signer-unknown']);
  serve('/eu-lotl-pivot-11.xml', await listOfLists({ sequence: 11, references }, successor));
  serve('/eu-lotl.xml', await listOfLists({ sequence: 12, signer: successor, references }, successor));
  expect(await update()).toEqual([]);
  serve('/eu-lotl.xml', await listOfLists({ sequence: 13 }));
  expect(await update()).toEqual(['EU list-signer-unknown']);
  serve('/eu-lotl.xml', top);
  expect(await update()).toEqual(['EU list-older']);
});

test('an update is due once a day, but not offline or after one from a folder', async () => {
  let days = 0;
  const { call, update } = await desk(() => daysFromNow(days));
  const due = async () => (await call('trust.update', { onlyDue: true })).length;
  expect([await due(), await due()]).toEqual([1, 0]);
  days = 2;
  await call('settings.set', { offline: true });
  expect(await due()).toBe(0);
  await expect(update()).rejects.toMatchObject({ code: 'trust-update-offline' });
  await call('settings.set', { offline: false });
  expect(await due()).toBe(1);

  mkdirSync(scratch.path('lists'));
  scratch.write('lists/first.xml', top);
  scratch.write('lists/second.xtsl', estonia);
  const asked = services.requests.length;
  expect(await update(scratch.path('lists'))).toEqual([]);
  days = 9;
  expect([await due(), services.requests.length]).toEqual([0, asked]);
});

test('damage to what is held is told, and repairing lets the set be loaded again', async () => {
  const { home, call, update, verify } = await desk();
  await update();
  const path = join(home, 'lists/eu.index');
  writeFileSync(path, readFileSync(path, 'latin1').replace('"granted"', '"Granted"'), 'latin1');
  expect((await call('backup.repair', {})).damage).toMatchObject([
    { path, remedy: { code: 'remedy-trust-set' } },
  ]);
  await update();
  expect((await verify()).verdict).toBe('valid');
});

test.runIf(process.env.PECHAT_CORPUS)(
  'the real pivots lead from the notice of 2019 to today’s list',
  async () => {
    Object.assign(OFFICIAL_JOURNAL, {
      notice: 'https://eur-lex.europa.eu/legal-content/EN/TXT/?uri=uriserv:OJ.C_.2019.276.01.0001.01.ENG',
      signers: ['d2064fdd70f6982dcc516b86d9d5c56aea939417c624b2e478c0b29de54f8474'],
    });
    const { call, update } = await desk();
    expect(await update(join(process.env.PECHAT_CORPUS!, 'trust-eu/lists'))).toEqual([]);
    expect((await call('trust.sets', {}))[1]!.certificates).toBeGreaterThan(500);
  },
);
