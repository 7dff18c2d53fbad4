<!-- The kept reports of each signed implementation. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import type { CertificateView } from '../../electron/api/certificate.ts';
  import type { DocumentRecord } from '../../electron/api/record.ts';
  import { call } from '../bridge/engine.ts';
  import Button from '../common/Button.svelte';
  import Callout from '../common/Callout.svelte';
  import InnerSignatures from '../common/InnerSignatures.svelte';
  import { visibleName } from '../common/look.ts';
  import { lastPdfPassword, rememberPdfPassword } from '../common/pdf-passwords.ts';
  import SignatureList from '../common/SignatureList.svelte';
  import { Task } from '../common/task.svelte.ts';
  import TaskStatus from '../common/TaskStatus.svelte';
  import TextField from '../common/TextField.svelte';
  import { formatDateTime, say, t } from '../text/index.ts';
  import { archive } from './archive.svelte.ts';
  import Section from './Section.svelte';

  let { record, certificates }: { record: DocumentRecord; certificates: Record<string, CertificateView> } =
    $props();
  const task = new Task();
  onMount(task.whileShown);
  let pdfPassword = $state<string>();

  /** Newest first. */
  const reports = $derived(
    record.implementations
      .filter(({ form, verdict }) => verdict !== 'unsigned' && form !== 'encrypted')
      .flatMap(({ id, service, reports }) =>
        reports.map((report, index) => ({
          ...report,
          key: `${id} ${index}`,
          name: visibleName(service.fileName),
          sinceArrival: index - (record.broughtReports[id] ?? 0),
          isOnly: reports.length === 1,
        })),
      )
      .reverse(),
  );

  async function verify(): Promise<void> {
    const input = { id: record.id, pdfPassword: pdfPassword ?? lastPdfPassword() };
    if (!(await task.run((control) => call('archive.verify', input, control)))) return;
    rememberPdfPassword(pdfPassword);
    archive.changed();
  }
</script>

{#if reports.length > 0}
  <Section title={t('archive-signatures')}>
    {#snippet tools()}<Button onclick={verify}>{t('archive-verify')}</Button>{/snippet}
    <TaskStatus {task} />
    {#if pdfPassword !== undefined || task.error?.code.startsWith('pdf-password-')}
      <TextField type="password" label={t('archive-file-password')} bind:value={pdfPassword} />
    {/if}
    {#each reports as { key, name, verifiedAt, verdict, error, signatures, inner, sinceArrival, isOnly }, index (key)}
      {@const time = formatDateTime(verifiedAt)}
      <details open={index === 0}>
        <summary class="small muted">
          {#if sinceArrival < 0}{t('archive-report-brought', { name, time })}
          {:else if sinceArrival === 0 && !isOnly}{t('archive-report-filing', { name, time })}
          {:else}{t('archive-report-at', { name, time })}{/if}
        </summary>
        <div class="report stack">
          {#if sinceArrival < 0}
            <p>{t('archive-report-claims', { verdict: t(`verdict-${verdict}`) })}</p>
          {:else}
            {#if error}<Callout tone="warn"><p>{say(error)}</p></Callout>{/if}
            {#if signatures.length > 0}<SignatureList {signatures} {certificates} />{/if}
            <InnerSignatures {inner} {certificates} />
          {/if}
        </div>
      </details>
    {/each}
  </Section>
{/if}

<style>
  summary {
    min-height: 24px;
  }
  .report {
    padding-top: var(--s1);
  }
</style>
