// The verification that the engine holds for the window.
import { existsSync, readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import type { AuditRow } from '../../../electron/api/commands/audit.ts';
import type { Input } from '../../../electron/api/contract.ts';
import { file, scratchForFile, scratchForTest } from '../../support/fixtures.ts';
import { buildPdf, LETTER, revise, say, stream } from '../../support/pdf.ts';
import { derOf, opensslSign } from '../../support/pki.ts';
import { signingDesk } from '../../support/signing.ts';
import { zipOf } from '../../support/zip.ts';

const scratch = scratchForFile();
let desk: Awaited<ReturnType<typeof signingDesk>>;

beforeAll(async () => {
  desk = await signingDesk(scratch);
});

async function audited(paths: string[], more: Partial<Input<'audit.run'>> = {}) {
  const call = desk.call();
  const rows: AuditRow[] = [];
  const input = { files: paths.map(file), trust: [file(desk.root.cert)], offline: true, ...more };
  const { id: audit } = await call('audit.run', input, { onEvent: (event) => rows.push(...event.rows) });
  async function report(more = {}) {
    const out = file(scratch.path(`${audit}.json`));
    await call('audit.report', { audit, out, replace: true, ...more });
    return JSON.parse(readFileSync(out.handle, 'utf8'));
  }
  return { call, audit, rows, report, key: rows[0]!.key };
}

test('a report has the engine’s own verdicts, whatever is sent with the request', async () => {
  const { report } = await audited([scratch.write('plain.txt', 'plain')]);
  const claimed = { files: [{ path: 'plain.txt', verdict: 'valid', signatures: [] }] };
  expect((await report({ ...claimed, report: claimed })).files).toMatchObject([
    { path: 'plain.txt', verdict: 'unsigned' },
  ]);
});

test('what is supplied for one file changes its verdict in the report, and no other’s', async () => {
  const original = scratchForTest().write('original.txt', 'text');
  const signatures = [scratch.path('first.sig'), scratch.path('second.sig')];
  for (const out of signatures) await opensslSign(original, desk.signer, [], out);
  const verdicts = async (report) => (await report()).files.map(({ verdict }) => verdict);

  const { call, audit, key, report } = await audited(signatures);
  const supplement = { key, content: file(original) };
  expect(await verdicts(report)).toEqual(['indeterminate', 'indeterminate']);
  expect(await call('audit.recheck', { audit, ...supplement })).toMatchObject({ key, verdict: 'valid' });
  expect(await verdicts(report)).toEqual(['valid', 'indeterminate']);
  await expect(report({ out: file(original), format: 'csv' })).rejects.toMatchObject({
    code: 'output-is-input',
  });

  const again = await audited(signatures, { supplements: [supplement] });
  expect(await verdicts(again.report)).toEqual(['valid', 'indeterminate']);
});

test('a revision comes only from the bytes that were checked, and never replaces them', async () => {
  const signed = (await desk.sign(buildPdf(LETTER))).bytes;
  const pack = (amount: string) =>
    scratch.write(
      'a.zip',
      zipOf([{ name: 'a.pdf', content: revise(signed, { 4: stream(say(amount)) }), stored: true }]),
    );
  const zip = pack('Pay 900');
  const { call, audit, key } = await audited([zip]);
  const wanted = { audit, key, size: (await call('audit.file', { audit, key })).signatures[0]!.signedSize! };

  const viewed = (await call('audit.revision', wanted)).handle;
  expect(readFileSync(viewed).equals(signed)).toBe(true);
  await expect(call('audit.revision', { ...wanted, out: file(zip), replace: true })).rejects.toMatchObject({
    code: 'output-is-input',
  });

  pack('Pay 800');
  const out = file(scratch.path('revision.pdf'));
  await expect(call('audit.revision', { ...wanted, out })).rejects.toMatchObject({ code: 'file-changed' });
  await expect(call('audit.recheck', { audit, key })).rejects.toMatchObject({ code: 'file-changed' });
  await call('audit.close', { audit });
  expect([existsSync(out.handle), existsSync(viewed)]).toEqual([false, false]);
  await expect(call('audit.file', { audit, key })).rejects.toMatchObject({ code: 'audit-gone' });
});

test('a cancelled audit has no report', async () => {
  const call = desk.call();
  const controller = new AbortController();
  let audit = '';
  function onEvent({ terms }) {
    audit = terms.id;
    controller.abort();
  }
  const running = call(
    'audit.run',
    { files: [file(scratch.write('b.txt', 'b'))] },
    { signal: controller.signal, onEvent },
  );
  await expect(running).rejects.toMatchObject({ code: 'cancelled' });
  await expect(call('audit.report', { audit, out: file(scratch.path('b.pdf')) })).rejects.toMatchObject({
    code: 'audit-unfinished',
  });
});

test('no report is written once the trust store has changed', async () => {
  const { call, report } = await audited([scratch.write('plain.txt', 'plain')]);
  const { certificates } = await call('trust.add', { certificates: [derOf(desk.root.cert)] });
  await expect(report()).rejects.toMatchObject({ code: 'audit-outdated' });
  await call('trust.remove', { which: certificates[0]!.fingerprint });
  expect((await report()).files).toHaveLength(1);
});
