// What the screen's buttons do. Each leaves the screen showing the new state.
import type { CertificateView } from '../../electron/api/certificate.ts';
import type { FileRef } from '../../electron/api/command.ts';
import type { OfficeAuthority } from '../../electron/api/commands/ca.ts';
import type { KeptCertificate } from '../../electron/api/commands/certificates.ts';
import type { KeyView } from '../../electron/api/key.ts';
import { call } from '../bridge/engine.ts';
import { changeTrust } from '../common/criteria.ts';
import { pickFiles } from '../bridge/files.ts';
import { ask, confirm } from '../common/dialogs.svelte.ts';
import { visibleName } from '../common/look.ts';
import { withPin } from '../common/pin.ts';
import { placeName } from '../common/places.ts';
import { toast } from '../common/toasts.svelte.ts';
import { formatFingerprint, t } from '../text/index.ts';
import AddKeyDialog from '../welcome/AddKeyDialog.svelte';
import ImportKeyDialog from '../welcome/ImportKeyDialog.svelte';
import EnrolDialog from './EnrolDialog.svelte';
import { keptId, keyId } from './entries.ts';
import { withTokenPin } from './forms/token-pin.ts';
import GenerateDialog from './GenerateDialog.svelte';
import ImportDialog from './ImportDialog.svelte';
import { keyring } from './keyring.svelte.ts';
import IssueDialog from './office/IssueDialog.svelte';
import TrustDialog from './TrustDialog.svelte';

const TAB_OF_CATEGORY = { user: 'mine', authority: 'authorities', other: 'others' } as const;

export function addKey(dialog: 'generate' | 'add'): Promise<void> {
  return keyring.change(async () => {
    const key = await ask(dialog === 'generate' ? GenerateDialog : AddKeyDialog, {});
    if (key) keyring.show('mine', keyId(key));
  });
}

export function enrol(key?: KeyView): Promise<void> {
  return keyring.change(async () => {
    const id = await ask(EnrolDialog, { key });
    if (id) keyring.show('mine', id);
  });
}

export function pickAndImport(): Promise<void> {
  return keyring.change(async () => takeFiles(await pickFiles()));
}

/** Each file goes where its content says. Authorities and revocation lists are previewed together. */
export async function takeFiles(files: FileRef[]): Promise<void> {
  const forTrust: FileRef[] = [];
  for (const file of files) {
    const found = await call('certificates.recognise', { file });
    if (found.kind === 'key') {
      const key = await ask(ImportKeyDialog, { file });
      if (key) keyring.show('mine', keyId(key));
    } else if (found.kind === 'certificate' && (found.key || !found.certificate.authority)) {
      await importCertificate(file, found);
    } else if (found.kind === 'request') {
      // With no authority, or with several, that tab is where the user makes or picks one.
      const [authority, ...others] = keyring.authorities;
      if (authority && others.length === 0) await issueCertificate(authority, file);
      else keyring.tab = 'office';
    } else if (found.kind === 'certificate' || found.kind === 'crl' || keyring.tab === 'authorities') {
      forTrust.push(file);
    } else {
      toast(t('certs-import-unknown', { name: visibleName(file.name) }), { tone: 'warn' });
    }
  }
  await addToTrust(forTrust);
}

export async function importCertificate(
  file: FileRef,
  found: { certificate: CertificateView; key?: KeyView },
  token?: KeyView['token'],
): Promise<void> {
  const kept = await ask(ImportDialog, { file, certificate: found.certificate, key: found.key, token });
  if (kept) keyring.show(TAB_OF_CATEGORY[kept.category], keptId(kept));
}

export async function issueCertificate(authority: OfficeAuthority, request: FileRef): Promise<void> {
  const issued = await ask(IssueDialog, {
    authority,
    request,
    view: await call('ca.readRequest', { request }),
  });
  if (issued) keyring.show('office', issued.certificate.fingerprint);
}

export async function addToTrust(files: FileRef[]): Promise<void> {
  if (files.length === 0) return;
  const added = await ask(TrustDialog, { files, preview: await call('trust.preview', { files }) });
  const first = added?.certificates[0] ?? added?.crls[0];
  if (first) keyring.show('authorities', first.fingerprint);
}

export function trust({ name, fingerprint, der }: CertificateView): Promise<void> {
  const text = t('certs-trust-one-text', { name, fingerprint: formatFingerprint(fingerprint) });
  return keyring.change(async () => {
    if (!(await confirm({ title: t('certs-trust-one-title'), text, action: t('certs-trust-action') })))
      return;
    await changeTrust('trust.add', { certificates: [der] });
  });
}

export function removeFromTrust(which: string, title: string, text: string): Promise<void> {
  return keyring.change(async () => {
    if (await confirm({ title, text, action: t('remove'), danger: true }))
      await changeTrust('trust.remove', { which });
  });
}

export function deleteCertificate({
  certificate,
  token,
}: Pick<KeptCertificate, 'certificate' | 'token'>): Promise<void> {
  const { name, fingerprint } = certificate;
  const text = t('certs-delete-certificate-text', { name, place: placeName({ token }) });
  return keyring.change(async () => {
    if (
      !(await confirm({
        title: t('certs-delete-certificate-title'),
        text,
        action: t('delete'),
        danger: true,
      }))
    )
      return;
    await withTokenPin(token, (place) => call('certificates.delete', { ...place, fingerprint }));
  });
}

export function deleteKey({ key, label, token, certificate }: KeyView): Promise<void> {
  const warning = certificate?.authority ? 'certs-delete-authority-key-text' : 'certs-delete-key-text';
  const text = t(warning, { key: label, place: placeName({ token }) });
  return keyring.change(async () => {
    if (!(await confirm({ title: t('certs-delete-key-title'), text, action: t('delete'), danger: true })))
      return;
    await (token
      ? withPin(key, ({ pin }) => call('keys.delete', { key, pin }))
      : call('keys.delete', { key }));
  });
}

export function removeContainer(folder: FileRef): Promise<void> {
  return keyring.change(() => call('keys.removeContainer', { folder }));
}
