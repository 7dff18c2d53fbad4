// The certificates that `-certsout` and `-signer` ask to have written.
import { existsSync, statSync } from 'node:fs';
import { failure, unlessRefused } from '../../api/errors.ts';
import { toPem } from '../../engine/asn1/armour.ts';
import { Tag } from '../../engine/asn1/tags.ts';
import { contentTypeOf } from '../../engine/cms/content-info.ts';
import { isEnvelope, readEnvelope } from '../../engine/cms/enveloped/envelope.ts';
import { ContentType } from '../../engine/cms/oids.ts';
import { readSignedData } from '../../engine/cms/signed-data.ts';
import { readSmallFile, type ByteSource, type Content } from '../../engine/io/source.ts';
import { isKeyFile } from '../../engine/keys/files/key-file.ts';
import { stage, Status } from './exit.ts';
import type { Options } from './options.ts';

/** Nothing is vouched for: these are whatever the message carries. */
export function enclosedCertificates(ber: ByteSource): Buffer[] {
  const type = contentTypeOf(ber);
  if (isEnvelope(type)) return readEnvelope(ber).certificates;
  return type === ContentType.signedData
    ? readSignedData(ber).certificates.filter(([tag]) => tag === Tag.sequence)
    : [];
}

export async function writeCertificates(
  certificates: Buffer[],
  option: 'certsout' | 'signer',
  session: { options: Options; writeTo(path: string, content: Content): Promise<void> },
): Promise<void> {
  const path = session.options.value(option);
  if (path === undefined) return;
  await stage(Status.signersNotWritten, () => {
    // When signing, -signer names a file to read, so it is an easy slip to give the same one here.
    const holdsKey =
      existsSync(path) && statSync(path).isFile() && unlessRefused(() => isKeyFile(readSmallFile(path)));
    if (holdsKey) throw failure('output-holds-key', { path });
    return session.writeTo(
      path,
      certificates.map((der) => Buffer.from(toPem('CERTIFICATE', der))),
    );
  });
}
