// PDF: verifying, judging later changes, and signing.
import assert from 'node:assert/strict';
import { PASSWORD, type Desk, type Sample } from '../desk.ts';
import { mutatePdf, rewritePdf } from '../mutation/pdf.ts';

/** What a signature that ends at `size` covers: all but its own value. */
function signedBytes(bytes: Buffer, original: Buffer, size: number) {
  const ranges = original.toString('latin1').matchAll(/\/ByteRange\s*\[\s*0 +(\d+) +(\d+) +(\d+)/g);
  const [, from, to] =
    ranges.map((range) => range.map(Number)).find(([, , start, length]) => start! + length! === size) ?? [];
  return Buffer.concat([bytes.subarray(0, from), bytes.subarray(to, size)]);
}

export function samples(desk: Desk): Sample[] {
  const job = { key: desk.key('ec'), pdfPassword: PASSWORD, ...desk.output };
  async function sign(name: string, bytes: Buffer) {
    // Drawing a stamp is slow, and placing it is what reads the page.
    const files = [desk.put(name, bytes)];
    await desk.call('sign.check', { ...job, files, stamp: { kind: 'auto' } });
    await desk.call('sign.run', { ...job, files, stamp: { kind: bytes.length % 8 === 0 ? 'auto' : 'none' } });
  }
  async function verify(name: string, bytes: Buffer, original: Buffer) {
    const report = await desk.verify(name, bytes);
    if (bytes === original) assert.equal(report?.verdict, 'valid', name);
    for (const { verdict, signedSize = 0 } of report?.signatures ?? []) {
      if (verdict !== 'valid') continue;
      const [now, then] = [bytes, original].map((one) => signedBytes(one, original, signedSize));
      assert.ok(now!.equals(then!), 'valid with changed signed bytes');
    }
    if (bytes.length % 4 === 0) await sign(name, bytes);
  }
  const files = desk.list('pdf').map(({ name, bytes }) => ({
    name,
    bytes,
    mutate: mutatePdf,
    check: (changed: Buffer) =>
      name.startsWith('signed') ? verify(name, changed, bytes) : sign(name, changed),
  }));
  const rewritten = files.filter(({ name }) => /^(form|signed-filled)\./.test(name));
  return [...files, ...rewritten.map((sample) => ({ ...sample, mutate: rewritePdf }))];
}
