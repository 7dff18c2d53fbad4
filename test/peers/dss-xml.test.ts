// Pechat's level and verdict beside EU DSS's, on XAdES and ASiC files that DSS signs.
import { setTimeout } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { engineForTest, scratchForFile } from '../support/fixtures.ts';
import { Authority, daysFromNow, type Order } from '../support/pki.ts';
import { openssl } from '../support/programs.ts';
import { Services } from '../support/services.ts';
import { verifyPaths } from '../support/verdicts.ts';
import { dssXml } from './dss-xml.ts';

const LEVELS = ['B', 'T', 'LT', 'LTA'];
const VERDICTS: Record<string, string> = {
  TOTAL_PASSED: 'valid',
  INDETERMINATE: 'indeterminate',
  TOTAL_FAILED: 'invalid',
};

const scratch = scratchForFile();
let root: Authority;
let services: Services;
let tsa: string;

beforeAll(async () => {
  services = await Services.start();
  root = await Authority.root(scratch.path('root'), 'Test Root');
  services.publishCrl(root);
  tsa = await services.addTimestamps(root);
});
afterAll(() => services.stop());

async function signedByDss(name: string, forms: string[], order: Order & { isRevoked?: boolean } = {}) {
  const signer = await root.issue('Test Signer', { kind: 'rsa', ...order });
  if (order.isRevoked) await root.revoke(signer);
  const keyStore = scratch.path(`${name}.p12`);
  await openssl([
    'pkcs12',
    '-export',
    '-inkey',
    signer.key,
    '-in',
    signer.cert,
    '-passout',
    'pass:test',
    '-out',
    keyStore,
  ]);
  const paths = forms.flatMap((form) => LEVELS.map((level) => scratch.path(`${name}-${form}-${level}.bin`)));
  await dssXml('sign', root.cert, keyStore, tsa, ...paths);
  return { signer, paths };
}

/** What each says of each file: its level and its verdict. */
async function opinionsOn(paths: string[], at = new Date(Date.now() + 60_000)) {
  const lines = (await dssXml('validate', root.cert, at.toISOString(), ...paths)).map((line) =>
    line.split(' '),
  );
  const call = engineForTest(scratch.path(`home-${Date.now()}`));
  const { files } = await verifyPaths(call, paths, { trust: [root.cert], at: at.toISOString() });
  const stamps = files.flatMap(({ signatures }) => signatures[0]!.timestamps);
  expect(stamps.filter(({ intact }) => !intact)).toEqual([]);
  return {
    dss: lines.map(([level, indication]) => `${level!.split('_').at(-1)} ${VERDICTS[indication!]}`),
    ours: files.map(({ signatures, verdict }) => `${signatures[0]!.level} ${verdict}`),
  };
}

const agreeing = (opinions: string[]) => ({ dss: opinions, ours: opinions });
const SAVED_BY_TIMESTAMP = ['B indeterminate', 'T valid', 'LT valid', 'LTA valid'];

test('a good signer, in each form; and the same once its certificate has expired', async () => {
  const forms = ['enveloped', 'enveloping', 'xadesS', 'xadesE', 'cadesS', 'cadesE'];
  const { paths } = await signedByDss('good', forms, { to: daysFromNow(2) });
  expect(await opinionsOn(paths)).toEqual(
    agreeing(forms.flatMap(() => LEVELS.map((level) => `${level} valid`))),
  );
  expect(await opinionsOn(paths.slice(0, 4), daysFromNow(4))).toEqual(agreeing(SAVED_BY_TIMESTAMP));
});

test('a signer who was revoked after signing', async () => {
  const { signer, paths } = await signedByDss('later', ['enveloped']);
  await setTimeout(1500);
  await root.revoke(signer, new Date(), 'superseded');
  expect(await opinionsOn(paths)).toEqual(agreeing(SAVED_BY_TIMESTAMP));
});

// As in every other format, Pechat calls these invalid once there is a time-stamp. DSS leaves them open.
describe('neither passes a signer who, before signing,', () => {
  const ours = ['B indeterminate', 'T invalid', 'LT invalid', 'LTA invalid'];

  test('had been revoked', async () => {
    const { paths } = await signedByDss('revoked', ['enveloped'], { isRevoked: true });
    expect(await opinionsOn(paths)).toEqual({ ours, dss: LEVELS.map((level) => `${level} indeterminate`) });
  });

  test('had expired', async () => {
    const { paths } = await signedByDss('expired', ['enveloped'], { to: daysFromNow(-1) });
    expect(await opinionsOn(paths)).toEqual({ ours, dss: LEVELS.map(() => 'B indeterminate') });
  });
});
