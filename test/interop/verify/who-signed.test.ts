import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { personBehind } from '../../../electron/api/signer.ts';
import { readCertificates } from '../../../electron/engine/pki/certificate.ts';
import {
  checkSignerKeyPeriod,
  checkTimestampKeyPeriod,
} from '../../../electron/engine/validation/key-usage-period.ts';
import { engineForTest, file, scratchForFile } from '../../support/fixtures.ts';
import { buildPdf, LETTER } from '../../support/pdf.ts';
import { Authority, daysFromNow, EXTENSIONS, opensslSign } from '../../support/pki.ts';
import { pechatIn, succeed } from '../../support/programs.ts';
import { summary, verifyOne } from '../../support/verdicts.ts';

const scratch = scratchForFile();
const pechat = pechatIn(scratch.folder);
const root = await Authority.root(scratch.path('root'), 'Root');
const criteria = { trust: [root.cert], revocation: 'off' } as const;

test('the person behind a company’s certificate is in the verdict, the reports, the stamp and the search', async () => {
  const subject =
    '/CN=ООО Пример/O=ООО Пример/SN=Пробный/GN=Иван Ильич/title=Директор/INN=770000000220/OGRN=1027700000019/SNILS=11223344696';
  const { key, cert } = await root.issue('Company', { subject });
  scratch.write('a.pdf', buildPdf(LETTER));
  await pechat(['sign', 'a.pdf', '--key', key, '--cert', cert, '--stamp', 'auto']);
  const signed = scratch.path('a.signed.pdf');
  expect((await succeed('pdftotext', [signed, '-'])).stdout).toMatch(/Пробный Иван Ильич\s+ООО Пример/);

  const call = engineForTest(scratch.path('home'));
  expect((await verifyOne(call, signed, criteria)).signer).toMatchObject({
    name: 'ООО Пример',
    person: 'Пробный Иван Ильич',
    title: 'Директор',
    inn: '770000000220',
    ogrn: '1027700000019',
    snils: '11223344696',
  });
  const identifiers = 'INN 770000000220, OGRN 1027700000019, SNILS 11223344696';
  expect((await pechat(['verify', signed, '--offline'])).stdout).toContain(
    `Пробный Иван Ильич, Директор\n      ${identifiers}`,
  );
  for (const name of ['report.csv', 'report.html']) {
    await call('report.run', { files: [file(signed)], out: file(scratch.path(name)), offline: true });
    expect(readFileSync(scratch.path(name), 'utf8')).toMatch(
      new RegExp(`Пробный Иван Ильич.*Директор.*${identifiers}`, 's'),
    );
  }
  await pechat(['archive', 'add', await opensslSign(scratch.write('note.txt', 'text'), { key, cert })]);
  for (const text of ['Пробный', '11223344696'])
    expect(JSON.parse((await pechat(['archive', 'search', text, '--json'])).stdout).documents).toHaveLength(
      1,
    );
});

test('a person whom the name already tells is not named twice', () => {
  expect(personBehind({ name: 'PROBE,ANN,123', person: 'Probe Ann' })).toBeUndefined();
  expect(personBehind({ name: 'Probe Ltd', person: 'Probe Ann' })).toBe('Probe Ann');
});

describe('the private key usage period', () => {
  /** With fractions of a second, as real authorities write it. */
  function issue(from: number, to: number) {
    const time = (days: number) =>
      Buffer.from(daysFromNow(days).toISOString().replace(/[-:T]/g, '')).toString('hex');
    return root.issue('Signer', {
      extensions: [...EXTENSIONS.signer, `2.5.29.16 = DER:302a8013${time(from)}8113${time(to)}`],
    });
  }

  test('is warned of before signing, reminded of, and judged as expiry is', async () => {
    const ended = await issue(-20, -10);
    const { stderr } = await pechat([
      'sign',
      scratch.write('b.txt', 'text'),
      '--key',
      ended.key,
      '--cert',
      ended.cert,
    ]);
    expect(stderr).toContain('The key was for signing until');
    const call = engineForTest(scratch.path('home'));
    const at = (days: number) =>
      verifyOne(call, scratch.path('b.txt.sig'), { ...criteria, at: daysFromNow(days).toISOString() });
    expect(summary(await at(0))).toEqual(['indeterminate', 'key-period-ended']);
    expect(summary(await at(-15))).toEqual(['valid']);
    expect(summary(await at(-25))).toEqual(['indeterminate', 'key-period-not-begun']);

    await pechat(['key', 'import', ended.key], { env: { PECHAT_PIN: 'a long password' } });
    await call('certificates.import', { file: file(ended.cert) });
    expect((await call('keys.list', {})).keys.map(({ expiry }) => expiry)).toEqual(['expired']);
  });

  test('goes by the proven time, and for a time-stamp by the time that it states', async () => {
    const [certificate] = readCertificates(readFileSync((await issue(-20, -10)).cert));
    const proven = (days: number) =>
      checkSignerKeyPeriod(
        certificate,
        { moment: daysFromNow(days), claimed: daysFromNow(days), proven: true },
        new Date(),
      );
    expect(proven(-15)).toMatchObject([{ code: 'key-period-ended-since', severity: 'info' }]);
    expect(proven(-5)).toMatchObject([{ code: 'key-period-ended-before', verdict: 'invalid' }]);
    expect(checkTimestampKeyPeriod(certificate, daysFromNow(-15))).toEqual([]);
    expect(checkTimestampKeyPeriod(certificate, daysFromNow(-5))).toMatchObject([
      { code: 'timestamp-outside-key-period' },
    ]);
  });
});
