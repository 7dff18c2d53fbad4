// Keys and certificates, as the options name them.
import { failure, isFailure, toFailure } from '../../api/errors.ts';
import type { KeyRef, KeyUse } from '../../api/key.ts';
import { notice } from '../../api/messages/index.ts';
import { isTokenUri } from '../../api/token-uri.ts';
import { readSmallFile } from '../../engine/io/source.ts';
import { isKeyFile, readKeyFile } from '../../engine/keys/files/key-file.ts';
import { readBundle } from '../../engine/pki/bundle.ts';
import { readCertificate, type Certificate } from '../../engine/pki/certificate.ts';
import type { Context } from '../../engine/services/context.ts';
import { namesContainer, pinSourceOf, readKeyRef, readSecrets, SYSTEM_PREFIX } from '../key-option.ts';
import { Exit, stage, Status } from './exit.ts';
import { withoutFileScheme, type Party } from './options.ts';
import type { Session } from './session.ts';

type Opener<Key> = <Result>(
  use: KeyUse,
  context: Context,
  work: (key: Key) => Promise<Result>,
) => Promise<Result>;

/** PEM, DER or PKCS #12. There is at least one. */
export function loadCertificates(
  path: string,
  { password }: Session,
): Promise<[Certificate, ...Certificate[]]> {
  return stage(Status.unreadable, () => {
    const bytes = readSmallFile(path);
    const plain = readBundle(bytes).certificates;
    const encodings =
      plain.length === 0 && isKeyFile(bytes) ? readKeyFile(bytes, password).certificates : plain;
    const [first, ...rest] = encodings.map(readCertificate);
    if (first) return [first, ...rest];
    throw failure('file-unusable', { path, reason: notice('certificate-absent') });
  });
}

export async function certificatesOf(
  option: 'certfile' | 'originator',
  session: Session,
): Promise<Certificate[]> {
  return (
    await Promise.all(session.options.values(option).map((path) => loadCertificates(path, session)))
  ).flat();
}

/** A key that cannot be opened is an unreadable file. Failures after that have the status `failed`. */
export async function withPartyKey<Key, Result>(
  party: Party,
  { open, failed, session }: { open: Opener<Key>; failed: number; session: Session },
  work: (key: Key) => Promise<Result>,
): Promise<Result> {
  const { terminal, options } = session;
  try {
    return await open(await keyUseOf(party, session), terminal.context(), (key) =>
      stage(failed, () => work(key)),
    );
  } catch (error) {
    if (!isFailure(error)) throw error;
    const isLate =
      isFailure(error, 'certificate-not-of-key') ||
      (options.tool === 'smime' && failed === Status.notCreated);
    throw new Exit(isLate ? failed : Status.unreadable, toFailure(error));
  }
}

/** Without `-inkey`, the key is in the certificate's file. */
async function keyUseOf(
  { certificate, key = certificate ?? '' }: Party,
  { terminal, password }: Session,
): Promise<KeyUse> {
  const cert = certificate === key ? undefined : certificate;
  const ref: KeyRef =
    isTokenUri(key) || namesContainer(key) || key.startsWith(SYSTEM_PREFIX)
      ? await readKeyRef(terminal, { key, cert })
      : {
          kind: 'file',
          file: terminal.file(withoutFileScheme(key)),
          certificate: terminal.optionalFile(cert),
        };
  if (password === undefined)
    return { key: ref, ...(await readSecrets(terminal, ref, { pinFile: pinSourceOf(key) })) };
  // A script that loops with a wrong PIN must not be able to spend the last try.
  const prompt = ref.kind === 'token' ? await terminal.call('keys.prompt', { key: ref }) : undefined;
  if (prompt?.warning === 'final-try') throw failure('pin-last-try', { token: prompt.label });
  return { key: ref, pin: password, signaturePin: terminal.env.PECHAT_SIGNATURE_PIN };
}
