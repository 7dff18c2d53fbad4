// CMS verification, with time-stamps and countersignatures.
import assert from 'node:assert/strict';
import { readSignedData } from '../../../electron/engine/cms/signed-data.ts';
import { fixedFields } from '../../../electron/engine/cms/signer-info.ts';
import { readTimestampResponse } from '../../../electron/engine/cms/timestamp.ts';
import * as der from '../../../electron/engine/asn1/der.ts';
import { parse } from '../../../electron/engine/asn1/element.ts';
import { bufferSource } from '../../../electron/engine/io/source.ts';
import { file, tolerate, type Desk, type Sample } from '../desk.ts';
import { asn1Mutation } from '../mutation/asn1.ts';

function signedParts(bytes: Buffer) {
  const { content, signers } = readSignedData(bufferSource(bytes));
  const attributes = signers.flatMap((signer) => fixedFields(signer).filter(([tag]) => tag === 0xa0));
  // The outer length of the attributes is not what was signed: a verifier writes that header itself.
  const inner = (set: Buffer) => parse(set).content.toString('hex');
  return { content: content?.read(0, content.size), attributes: new Set(attributes.map(inner)) };
}

export function samples(desk: Desk): Sample[] {
  const files = desk.list('signed');
  const mutate = asn1Mutation(files.map(({ bytes }) => bytes));
  const genuine = new Set(files.flatMap(({ bytes }) => [...signedParts(bytes).attributes]));
  const contents = files.map(({ bytes }) => signedParts(bytes).content);
  const messages = files.map(({ name, bytes }) => ({
    name,
    bytes,
    mutate,
    async check(changed: Buffer) {
      const content = name.endsWith('.p7m') ? undefined : file(desk.path('text'));
      const report = await desk.verify(name, changed, { content });
      if (changed === bytes) assert.equal(report?.verdict, 'valid', name);
      if (report?.verdict !== 'valid') return;
      const parts = signedParts(changed);
      assert.ok(
        !parts.content || contents.some((one) => one?.equals(parts.content!)),
        'valid with changed content',
      );
      assert.ok(parts.attributes.isSubsetOf(genuine), 'valid with changed signed attributes');
    },
  }));
  const reply = der.sequence(der.sequence(der.integer(0)), desk.read('signed/token.tst'));
  return [
    ...messages,
    {
      name: 'reply.tsr',
      bytes: reply,
      mutate,
      check: (bytes) => tolerate(() => readTimestampResponse(bytes)),
    },
  ];
}
