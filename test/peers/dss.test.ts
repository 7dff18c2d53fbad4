import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { file, scratchForFile } from '../support/fixtures.ts';
import { buildPdf, LETTER } from '../support/pdf.ts';
import { opensslSign, type Identity } from '../support/pki.ts';
import { Services } from '../support/services.ts';
import { keyOf, signingDesk } from '../support/signing.ts';
import { runJava } from './install.ts';

const DSS = [
  'dss-validation',
  'dss-cades',
  'dss-pades-pdfbox',
  'dss-crl-parser-stream',
  'dss-utils-apache-commons',
].map((artifact) => `eu.europa.ec.joinup.sd-dss:${artifact}:6.1`);
const LEVELS = ['B', 'T', 'LT', 'LTA'] as const;

const scratch = scratchForFile();
const desk = await signingDesk(scratch);
const trust = [file(desk.root.cert)];
let services: Services;
let tsa: string;
const signers: Record<string, Identity> = {};

beforeAll(async () => {
  services = await Services.start();
  services.publishCrl(desk.root);
  tsa = await services.addTimestamps(desk.root);
  signers['RSA, with a CRL'] = await desk.root.issue('Test Signer', { kind: 'rsa' });
  services.publishOcsp(desk.root);
  signers['ECDSA, with OCSP'] = await desk.root.issue('Test Signer');
});
afterAll(() => services.stop());

/** For each signature: the level, the indication, and whether every time-stamp is intact. */
async function dss(files: string[]) {
  const { stdout } = await runJava('Dss.java', DSS, [desk.root.cert, ...files]);
  return stdout
    .trim()
    .split('\n')
    .map((line) => line.split('\t').slice(1).join(' '));
}

/** Without revocation data, which only LT brings, DSS cannot pass a signature. */
const claimed = (family: string, level: string) =>
  `${family}_BASELINE_${level} ${level.startsWith('LT') ? 'TOTAL_PASSED' : 'INDETERMINATE'} true`;

describe('EU DSS reports the level that we claim', () => {
  test.each(['RSA, with a CRL', 'ECDSA, with OCSP'])('when signing: %s', async (name) => {
    const files: string[] = [];
    for (const level of LEVELS) {
      const options = { key: keyOf(signers[name]!), level, tsa, trust };
      const document = desk.save('text', 'txt');
      files.push((await desk.sign(buildPdf(LETTER), { ...options, stamp: { kind: 'auto' } })).path);
      files.push(`${(await desk.sign(document, options)).path}|${document}`);
      files.push((await desk.sign(desk.save('text', 'txt'), { ...options, format: 'attached' })).path);
    }
    expect(await dss(files)).toEqual(
      LEVELS.flatMap((level) => ['PAdES', 'CAdES', 'CAdES'].map((family) => claimed(family, level))),
    );
  });

  test('when extending and renewing, OpenSSL’s signatures too', async () => {
    const signer = signers['ECDSA, with OCSP']!;
    const steps = ['T', 'LT', 'LTA', 'LTA'] as const;
    const starts = {
      PAdES: (await desk.sign(buildPdf(LETTER), { key: keyOf(signer) })).path,
      CAdES: await opensslSign(desk.save('text', 'txt'), signer, ['-cades', '-nodetach']),
    };
    const files: string[] = [];
    for (let path of Object.values(starts)) {
      for (const level of steps) {
        path = (await desk.call()('extend.run', { file: file(path), level, tsa, trust })).output.handle;
        files.push(path);
      }
    }
    expect(await dss(files)).toEqual(
      Object.keys(starts).flatMap((family) => steps.map((level) => claimed(family, level))),
    );
  });
});
