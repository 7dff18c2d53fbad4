<!-- What the user can do about a "cannot tell". -->
<script lang="ts" module>
  import type { FileRef } from '../../electron/api/command.ts';

  /** What the user has just supplied or allowed, if anything. */
  export interface Retry {
    /** `null` takes back the original that was chosen. */
    content?: FileRef | null;
    certificates?: FileRef[];
    online?: boolean;
  }
</script>

<script lang="ts">
  import { onDestroy } from 'svelte';
  import type { CertificateView } from '../../electron/api/certificate.ts';
  import { allSignatures, type FileReport } from '../../electron/api/report.ts';
  import { changeTrust, pickForCheck } from './criteria.ts';
  import { pickFile } from '../bridge/files.ts';
  import { t } from '../text/index.ts';
  import Button from './Button.svelte';
  import { ask } from './dialogs.svelte.ts';
  import { isLocked, preferences } from './preferences.svelte.ts';
  import TrustRootDialog from './TrustRootDialog.svelte';
  import TrustSetOffers from './TrustSetOffers.svelte';

  const NO_ORIGINAL = ['content-missing', 'content-uncertain', 'timestamp-subject-missing'];

  interface Props {
    /** Made with `include: ['certificates']`. */
    report: FileReport;
    /** Whether it was made offline. By default the setting tells. */
    offline?: boolean;
    /** Whether the user chose its original. */
    hasChosenOriginal?: boolean;
    onretry: (more: Retry) => unknown;
  }

  let { report, offline, hasChosenOriginal = false, onretry }: Props = $props();

  const doubtful = $derived(
    allSignatures(report).filter((signature) => signature.verdict === 'indeterminate'),
  );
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

  const lacksOriginal = $derived(
    report.signatures.some(({ findings }) => findings.some(({ code }) => NO_ORIGINAL.includes(code))),
  );

  let isShown = true;
  onDestroy(() => (isShown = false));

  async function chooseOriginal(): Promise<void> {
    const content = await pickFile();
    // An upload takes time, and by now another file may be open.
    if (content && isShown) onretry({ content });
  }

  async function chooseCertificates(): Promise<void> {
    const certificates = await pickForCheck('certificates');
    if (certificates.length > 0) onretry({ certificates });
  }

  async function trust(certificate: CertificateView): Promise<void> {
    if (!(await ask(TrustRootDialog, { certificate }))) return;
    await changeTrust('trust.add', { certificates: [certificate.der] });
    onretry({});
  }
</script>

{#if hasChosenOriginal}
  <Button onclick={chooseOriginal}>{t('next-other-original')}</Button>
  <Button onclick={() => onretry({ content: null })}>{t('next-no-original')}</Button>
{:else if lacksOriginal}
  <Button onclick={chooseOriginal}>{t('next-original')}</Button>
{/if}
<TrustSetOffers {has} onchange={() => isShown && onretry({})} />
{#if has('issuer-missing', 'signer-missing')}
  <Button onclick={chooseCertificates}>{t('next-certificate')}</Button>
{/if}
{#each isLocked('roots') ? [] : roots as root (root.fingerprint)}
  <Button onclick={() => trust(root)}>{t('next-trust', { name: root.name })}</Button>
{/each}
{#if isOffline && !isLocked('offline')}<Button onclick={() => onretry({ online: true })}>
    {t('next-online')}
  </Button>{/if}
