// MIME, PEM and Base64.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { tolerate, type Desk, type Sample } from '../desk.ts';
import { textMutation } from '../mutation/text.ts';

const mutate = textMutation([
  ...[
    'base64',
    'quoted-printable',
    'binary',
    'multipart/signed',
    'multipart/mixed',
    'message/rfc822',
    'boundary=',
  ],
  ...[
    'Content-Type: application/pkcs7-mime\n',
    'Content-Transfer-Encoding: base64\n',
    'From: ',
    '=?utf-8?B?',
    '--part\n',
  ],
  ...['-----BEGIN CMS-----\n', '-----END CMS-----\n', '-----BEGIN ', '====', "filename*0*=x''%"],
]);

export async function samples(desk: Desk): Promise<Sample[]> {
  const unwrapping = { ...desk.criteria, key: desk.key('ec') };
  /** The signed document, if the verdict is "valid". Line ends are not signed in mail. */
  async function vouchedFor(name: string, bytes: Buffer) {
    const { output, verdict } = await desk.call('messages.extract', {
      ...unwrapping,
      ...desk.output,
      file: desk.put(name, bytes),
    });
    return verdict === 'valid' ? readFileSync(output.handle, 'latin1').replaceAll('\r', '') : undefined;
  }
  async function open(name: string, bytes: Buffer) {
    const opened = await desk.call('messages.open', { ...unwrapping, file: desk.put(name, bytes) });
    const held = [opened?.document ?? [], opened?.letter?.attachments ?? []].flat();
    for (const { id } of held) await desk.call('messages.close', { id });
  }

  const mails = await Array.fromAsync(desk.list('mail'), async ({ name, bytes }) => {
    const signed = await vouchedFor(name, bytes);
    assert.ok(signed ?? name === 'encrypted.eml', name);
    async function check(changed: Buffer) {
      await tolerate(() => open(name, changed));
      if (!signed || (await desk.verify(name, changed))?.verdict !== 'valid') return;
      assert.equal((await vouchedFor(name, changed)) ?? signed, signed, 'valid with changed content');
    }
    return { name, bytes, mutate, check };
  });
  const bundle = Buffer.concat(['ec.pem', 'list.pem', 'ec.key'].map((name) => desk.read(name)));
  const check = (bytes: Buffer) => desk.call('trust.preview', { files: [desk.put('bundle.pem', bytes)] });
  return [...mails, { name: 'bundle.pem', bytes: bundle, mutate, check }];
}
