// XAdES and ASiC files that EU DSS signs get the same level and verdict from Pechat as from DSS.
import { afterAll, beforeAll, expect, test } from 'vitest';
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

/** Gives what both say of each file: its level and its verdict. */
async function agreedOn(paths: string[], at = new Date(Date.now() + 60_000)) {
  const lines = await dssXml('validate', root.cert, at.toISOString(), ...paths);
  console.log(lines.join('\n'));
  const theirs = lines
    .map((line) => line.split(' '))
    .map(([level, indication]) => `${level!.split('_').at(-1)} ${VERDICTS[indication!]}`);
  const call = engineForTest(scratch.path(`home-${Date.now()}`));
  const { files } = await verifyPaths(call, paths, { trust: [root.cert], at: at.toISOString() });
  expect(files.map(({ signatures, verdict }) => `${signatures[0]?.level} ${verdict}`)).toEqual(theirs);
  const stamps = files.flatMap(({ signatures }) => signatures[0]!.timestamps);
  expect(stamps.filter(({ intact }) => !intact)).toEqual([]);
  return theirs;
}

test('a good signer, in each form; and the same once its certificate has expired', async () => {
  const forms = ['enveloped', 'enveloping', 'xadesS', 'xadesE', 'cadesS', 'cadesE'];
  const { paths } = await signedByDss('good', forms, { to: daysFromNow(2) });
  expect(await agreedOn(paths)).toEqual(forms.flatMap(() => LEVELS.map((level) => `${level} valid`)));
  expect(await agreedOn(paths.slice(0, 4), daysFromNow(4))).toEqual([
    'B indeterminate',
    'T valid',
    'LT valid',
    'LTA valid',
  ]);
});

test('a signer who was revoked after signing', async () => {
  const { signer, paths } = await signedByDss('later', ['enveloped']);
  await new Promise((resolve) => setTimeout(resolve, 1500));
  await root.revoke(signer, new Date(), 'superseded');
  await agreedOn(paths);
});

test('a signer who was revoked before signing', async () => {
  await agreedOn((await signedByDss('revoked', ['enveloped'], { isRevoked: true })).paths);
});

test('a signer whose certificate had expired', async () => {
  await agreedOn((await signedByDss('expired', ['enveloped'], { to: daysFromNow(-1) })).paths);
});
