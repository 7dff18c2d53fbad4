// Decrypting files with one key, under one login.
import type { Converted, DecryptInput } from '../../../api/commands/messages.ts';
import type { KeyUse } from '../../../api/key.ts';
import { decryptEnvelope } from '../../cms/enveloped/decrypt.ts';
import { readEnvelope } from '../../cms/enveloped/envelope.ts';
import type { Credentials } from '../../cms/enveloped/parties.ts';
import { readCipher } from '../../crypto/ciphers.ts';
import { expectMessage } from '../../formats/cms/file.ts';
import { openSigned } from '../../formats/table.ts';
import { chunks, readSmallFile } from '../../io/source.ts';
import { readCertificates } from '../../pki/certificate.ts';
import type { Context } from '../context.ts';
import { keyFilesOf, withRecipient } from '../keys/unlock.ts';
import { type Emit } from '../progress.ts';
import { convertEach, type Conversion } from './batch.ts';
import { keptCertificates } from './kept.ts';
import { innerName, unlike } from '../../formats/names.ts';

export function decryptFiles(input: DecryptInput, context: Context, emit: Emit): Promise<Converted[]> {
  return withCredentials(input, context, (credentials) => {
    const conversion: Conversion = {
      nameFor: (name) => unlike(name, innerName(name), 'decrypted'),
      passes: 2,
      inputs: keyFilesOf(input.key, context),
      private: true,
      async convert(source, watch) {
        const envelope = readEnvelope(expectMessage(await openSigned(source)).stored.ber);
        const plaintext = await decryptEnvelope(envelope, credentials, watch);
        return { content: chunks(plaintext, watch), cipher: readCipher(envelope.algorithm).cipher.title };
      },
    };
    return convertEach(input, conversion, context, emit);
  });
}

export async function withCredentials<Result>(
  input: KeyUse & Pick<DecryptInput, 'originators'>,
  context: Context,
  work: (credentials: Credentials) => Promise<Result>,
): Promise<Result> {
  const given = input.originators.flatMap((file) =>
    readCertificates(readSmallFile(context.files.pathOf(file))),
  );
  const originators = [...given, ...(await keptCertificates(context))];
  return withRecipient(input, context, (recipient) => work({ ...recipient, originators }));
}
