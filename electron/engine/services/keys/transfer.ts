// Moves keys between files and the software store.
import { parse } from 'node:path';
import type { CheckedInput } from '../../../api/contract.ts';
import { failure } from '../../../api/errors.ts';
import type { KeyRef } from '../../../api/key.ts';
import { checkDestination, writeFile } from '../../io/output.ts';
import { containerAt } from '../../keys/cryptopro/folder.ts';
import { writePkcs12 } from '../../keys/files/pkcs12-writer.ts';
import { readFileKeys } from '../../keys/files/provider.ts';
import { certifies, takeInventory, type HeldKey } from '../../keys/provider.ts';
import { byPreference, issuersOf, selectCertificate, selectKey } from '../../keys/selection.ts';
import { SoftwareStore } from '../../keys/store/software-store.ts';
import { distinct, isAuthority, ownerName } from '../../pki/certificate.ts';
import type { Context } from '../context.ts';

const WHY_NOT_STORED = {
  token: 'key-stays-on-token',
  container: 'cryptopro-stays',
  system: 'system-key-stays',
  file: 'key-is-file',
} as const;

/** Takes every key of the file, and gives the id of the first. */
export async function importKeys(input: CheckedInput<'keys.import'>, context: Context): Promise<string> {
  if (containerAt(context.files.pathOf(input.file))) throw failure('cryptopro-stays');
  const ref = { kind: 'file', file: input.file, certificate: input.certificate } as const;
  const { keys, certificates } = readFileKeys(ref, input.pin, context);
  const password = input.newPin ?? input.pin;
  if (!password) throw failure('new-password-needed');

  const store = new SoftwareStore(context.home);
  const before = await store.list();
  const labelled = keys.map(({ key, name }) => {
    const own = selectCertificate(
      keys.length === 1 ? ref : { kind: 'file', file: input.file },
      { publicKey: key.publicKey, certificates },
      context,
    );
    return { key, label: input.label ?? (own && ownerName(own)) ?? name ?? parse(input.file.name).name };
  });

  const ids: string[] = [];
  for (const { key, label } of labelled) ids.push(await store.addKey(key, label, password));
  for (const certificate of distinct(certificates)) {
    const isOwn = keys.some(({ key }) => certifies(certificate, key.publicKey));
    const isKnown = before.certificates.some(
      (held) => held.certificate.fingerprint === certificate.fingerprint,
    );
    if (isOwn) await store.addCertificate({ certificate, category: 'user' });
    else if (!isKnown)
      await store.addCertificate({ certificate, category: isAuthority(certificate) ? 'authority' : 'other' });
  }
  return ids[0] ?? '';
}

export async function exportKey(input: CheckedInput<'keys.export'>, context: Context): Promise<void> {
  const destination = { path: context.files.pathOf(input.out), replace: input.replace, private: true };
  checkDestination(destination);
  const store = new SoftwareStore(context.home);
  const held = await storedKey(input.key, context);
  const key = await store.unlock(held, input.pin);
  const password = input.newPin ?? (held.hasPassword ? input.pin : undefined);
  if (!password) throw failure('new-password-needed');

  const first = selectCertificate(input.key, held, context);
  const own = distinct([...(first ? [first] : []), ...byPreference(held.certificates, context.now())]);
  const pool = (await store.list()).certificates.map(({ certificate }) => certificate);
  const all = distinct([...own, ...own.flatMap((one) => issuersOf(one, pool, context.now()))]);
  const file = writePkcs12({ key, certificates: all.map(({ der }) => der), name: held.label }, password);
  await writeFile(destination, [file]);
}

export async function changePassword(
  input: CheckedInput<'keys.changePassword'>,
  context: Context,
): Promise<void> {
  if (!input.newPin) throw failure('new-password-needed');
  const store = new SoftwareStore(context.home);
  const held = await storedKey(input.key, context);
  await store.addKey(await store.unlock(held, input.pin), held.label, input.newPin);
}

async function storedKey(ref: KeyRef, context: Context): Promise<HeldKey> {
  if (ref.kind !== 'stored') throw failure(WHY_NOT_STORED[ref.kind]);
  return selectKey(ref, await takeInventory(new SoftwareStore(context.home)));
}
