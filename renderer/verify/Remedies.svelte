<!-- What keeps a file from a verdict, and what the user can supply for it. Each step checks again. -->
<script lang="ts">
  import type { FileReport } from '../../electron/api/report.ts';
  import Button from '../common/Button.svelte';
  import { pickForCheck } from '../common/criteria.ts';
  import ErrorNote from '../common/ErrorNote.svelte';
  import NextSteps, { type Retry } from '../common/NextSteps.svelte';
  import PasswordForm from '../common/PasswordForm.svelte';
  import { t } from '../text/index.ts';
  import { audit } from './audit.svelte.ts';

  let { report }: { report: FileReport } = $props();

  const isRefused = $derived(report.error?.code === 'pdf-password-wrong');
  const isLocked = $derived(isRefused || report.error?.code === 'pdf-password-needed');
  const lacksStatus = $derived(
    report.signatures.some(({ findings }) => findings.some(({ code }) => code === 'revocation-required')),
  );

  function retry({ content, certificates = [], online }: Retry): Promise<void> {
    if (content === null) return audit.forgetOriginal();
    if (content) return audit.supply({ content });
    const { options } = audit;
    return audit.change({
      certificates: [...options.certificates, ...certificates],
      offline: online ? false : options.offline,
    });
  }

  async function chooseCrls(): Promise<void> {
    const crls = await pickForCheck('crls');
    if (crls.length > 0) await audit.change({ crls: [...audit.options.crls, ...crls] });
  }
</script>

{#if isLocked}
  <div class="locked panel stack">
    <strong>{t('pages-locked')}</strong>
    <PasswordForm {isRefused} onpassword={(pdfPassword) => audit.supply({ pdfPassword })} />
  </div>
{:else}
  <ErrorNote error={report.error} />
{/if}
<div class="steps row wrap" role="group" aria-label={t('verify-next-step')}>
  <strong aria-hidden="true">{t('verify-next-step')}</strong>
  <NextSteps
    {report}
    offline={audit.terms?.offline}
    hasChosenOriginal={audit.hasChosenOriginal}
    onretry={retry}
  />
  {#if lacksStatus}<Button onclick={chooseCrls}>{t('verify-next-crl')}</Button>{/if}
</div>

<style>
  .locked {
    width: fit-content;
  }
  .steps {
    padding: var(--s2) var(--s3);
    border-radius: var(--radius-l);
    background: var(--warn-soft);
  }
  .steps:not(:has(:global(button))) {
    display: none;
  }
</style>
