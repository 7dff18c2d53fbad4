<!-- The kept report of each signed implementation. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import type { CertificateView } from '../../electron/api/certificate.ts';
  import type { DocumentRecord } from '../../electron/api/record.ts';
  import { call } from '../bridge/engine.ts';
  import Button from '../common/Button.svelte';
  import Callout from '../common/Callout.svelte';
  import InnerSignatures from '../common/InnerSignatures.svelte';
  import { visibleName } from '../common/look.ts';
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

  const reports = $derived(
    record.implementations
      .flatMap(({ id, form, service, reports }) =>
        reports.slice(-1).map((report) => ({ id, form, name: service.fileName, ...report })),
      )
      .filter(({ form, verdict }) => verdict !== 'unsigned' && form !== 'encrypted')
      .reverse(),
  );

  async function verify(): Promise<void> {
    if (await task.run((control) => call('archive.verify', { id: record.id, pdfPassword }, control)))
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
    {#each reports as { id, name, verifiedAt, error, signatures, inner }, index (id)}
      <details open={index === 0}>
        <summary class="small muted">
          {t('archive-report-at', { name: visibleName(name), time: formatDateTime(verifiedAt) })}
        </summary>
        <div class="report stack">
          {#if error}<Callout tone="warn"><p>{say(error)}</p></Callout>{/if}
          {#if signatures.length > 0}<SignatureList {signatures} {certificates} />{/if}
          <InnerSignatures {inner} {certificates} />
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
