<!-- What the user can do about a "cannot tell". -->
<script lang="ts" module>
  import type { FileRef } from '../../electron/api/command.ts';

  /** What the user has just supplied or allowed, if anything. */
  export interface Retry {
    content?: FileRef;
    certificates?: FileRef[];
    online?: boolean;
  }
</script>

<script lang="ts">
  import { onDestroy } from 'svelte';
  import type { CertificateView } from '../../electron/api/certificate.ts';
  import type { FileReport } from '../../electron/api/report.ts';
  import { changeTrust } from './criteria.ts';
  import { CERTIFICATE_FILES, pickFile, pickFiles } from '../bridge/files.ts';
  import { t } from '../text/index.ts';
  import Button from './Button.svelte';
  import { ask } from './dialogs.svelte.ts';
  import { changeSettings, preferences } from './preferences.svelte.ts';
  import TrustRootDialog from './TrustRootDialog.svelte';

  interface Props {
    /** Made with `include: ['certificates']`. */
    report: FileReport;
    /** Whether it was made offline. By default the setting tells. */
    offline?: boolean;
    onretry: (more: Retry) => unknown;
  }

  let { report, offline, onretry }: Props = $props();

  const doubtful = $derived(report.signatures.filter((signature) => signature.verdict === 'indeterminate'));
  const has = (...codes: string[]): boolean =>
    doubtful.some((signature) => signature.findings.some((finding) => codes.includes(finding.code)));
  const roots = $derived.by(() => {
    const tops = doubtful.flatMap(({ chain }) => chain.slice(-1)).filter((link) => !link.anchor);
    return Object.values(report.certificates ?? {}).filter(
      (certificate) =>
        certificate.selfIssued && tops.some((link) => link.fingerprint === certificate.fingerprint),
    );
  });
  const isOffline = $derived(
    (offline ?? preferences.settings.offline) &&
      has('revocation-required', 'revocation-unknown', 'issuer-missing'),
  );

  let isShown = true;
  onDestroy(() => (isShown = false));

  async function chooseOriginal(): Promise<void> {
    const content = await pickFile();
    // An upload takes time, and by now another file may be open.
    if (content && isShown) onretry({ content });
  }

  async function chooseCertificates(): Promise<void> {
    const certificates = await pickFiles(CERTIFICATE_FILES);
    if (certificates.length > 0) onretry({ certificates });
  }

  async function trust(certificate: CertificateView): Promise<void> {
    if (!(await ask(TrustRootDialog, { certificate }))) return;
    await changeTrust('trust.add', { certificates: [certificate.der] });
    onretry({});
  }

  async function goOnline(): Promise<void> {
    await changeSettings({ offline: false });
    onretry({ online: true });
  }
</script>

{#if has('content-missing')}<Button onclick={chooseOriginal}>{t('next-original')}</Button>{/if}
{#if has('issuer-missing', 'signer-missing')}
  <Button onclick={chooseCertificates}>{t('next-certificate')}</Button>
{/if}
{#each roots as root (root.fingerprint)}
  <Button onclick={() => trust(root)}>{t('next-trust', { name: root.name })}</Button>
{/each}
{#if isOffline}<Button onclick={goOnline}>{t('next-online')}</Button>{/if}
