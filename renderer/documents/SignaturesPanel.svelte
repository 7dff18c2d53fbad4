<script lang="ts">
  import History from '@lucide/svelte/icons/history';
  import type { SignatureReport } from '../../electron/api/report.ts';
  import Button from '../common/Button.svelte';
  import ChangesButton from '../common/ChangesButton.svelte';
  import ErrorNote from '../common/ErrorNote.svelte';
  import InnerSignatures from '../common/InnerSignatures.svelte';
  import { visibleName } from '../common/look.ts';
  import NextSteps from '../common/NextSteps.svelte';
  import SignatureList from '../common/SignatureList.svelte';
  import TaskStatus from '../common/TaskStatus.svelte';
  import { t } from '../text/index.ts';
  import DocumentActions from './DocumentActions.svelte';
  import { isWrapped } from './messages/contents.svelte.ts';
  import LayerList from './messages/LayerList.svelte';
  import type { OpenDocument } from './open-document.svelte.ts';

  let { document }: { document: OpenDocument } = $props();

  const reports = $derived(document.signatureReports);
</script>

<div class="body stack scroll">
  <TaskStatus task={document.task} label={t('documents-checking')} />
  {#if document.task.error}<Button onclick={() => document.load()}>{t('retry')}</Button>{/if}
  {#each reports as report (report.path)}
    {#if report !== document.ownReport}<h2 class="caption">
        {visibleName(report.member ?? report.file.name)}
      </h2>{/if}
    {#if report.error?.code.startsWith('pdf-password-') && report === document.ownReport}
      <p class="muted">{t('documents-locked')}</p>
    {:else}
      <ErrorNote error={report.error}>
        {#if report.error?.code === 'file-changed'}<div>
            <Button onclick={() => document.load()}>{t('documents-reopen')}</Button>
          </div>{/if}
      </ErrorNote>
    {/if}
    <SignatureList signatures={report.signatures} certificates={report.certificates}>
      {#snippet actions(signature: SignatureReport)}
        {@const { coversWholeFile, signedSize } = signature}
        <ChangesButton {report} {signature} password={document.password} />
        {#if report === document.ownReport && coversWholeFile === false && signedSize}
          <Button
            icon={History}
            aria-pressed={document.revision === signedSize}
            onclick={() => (document.revision = document.revision === signedSize ? undefined : signedSize)}
          >
            {t('revision-view')}
          </Button>
        {/if}
      {/snippet}
    </SignatureList>
    <InnerSignatures inner={report.inner} certificates={report.certificates} />
    <NextSteps
      {report}
      offline={document.offline}
      hasChosenOriginal={document.hasChosenOriginal}
      onretry={(more) => document.load(more)}
    />
  {:else}
    {#if document.reports && !isWrapped(document.ownReport)}<p class="muted">
        {t('documents-unsigned')}
      </p>{/if}
  {/each}
  <LayerList {document} />
  {#if document.reports}<DocumentActions {document} />{/if}
</div>

<style>
  .body {
    flex: 1;
    padding: var(--s3);
  }
</style>
