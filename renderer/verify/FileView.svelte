<!-- One file: each signature's checklist, and beside them the file's facts and revisions. -->
<script lang="ts">
  import ArrowLeft from '@lucide/svelte/icons/arrow-left';
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import ChevronUp from '@lucide/svelte/icons/chevron-up';
  import FolderSearch from '@lucide/svelte/icons/folder-search';
  import type { AuditRow } from '../../electron/api/commands/audit.ts';
  import { isDesktop, reveal } from '../bridge/files.ts';
  import Button from '../common/Button.svelte';
  import Callout from '../common/Callout.svelte';
  import ChangesButton from '../common/ChangesButton.svelte';
  import Facts from '../common/Facts.svelte';
  import FileName from '../common/FileName.svelte';
  import InnerSignatures from '../common/InnerSignatures.svelte';
  import { visibleName } from '../common/look.ts';
  import SignatureList from '../common/SignatureList.svelte';
  import TaskStatus from '../common/TaskStatus.svelte';
  import VerdictBadge from '../common/VerdictBadge.svelte';
  import { goTo } from '../shell/navigation.svelte.ts';
  import { formatSize, t } from '../text/index.ts';
  import { audit } from './audit.svelte.ts';
  import Remedies from './Remedies.svelte';
  import { splitPath } from './rows.ts';
  import Timeline from './Timeline.svelte';

  let { row, onprevious, onnext }: { row: AuditRow; onprevious?: () => void; onnext?: () => void } = $props();
  const { report } = $derived(audit);
  let view = $state<HTMLElement>();
  let heading = $state<HTMLElement>();

  // What had the focus has gone: the table, or the button of a step that was taken.
  $effect(() => {
    void report;
    const active = document.activeElement;
    const isLost = !view?.contains(active) || active?.matches(':disabled');
    if (isLost && !active?.closest('[role=dialog]')) heading?.focus();
  });

  function onkeydown(event: KeyboardEvent): void {
    if (event.key === 'Escape') audit.close();
  }
</script>

<!-- svelte-ignore a11y_no_static_element_interactions (Escape does what the Back button does) -->
<div class="view" {onkeydown} bind:this={view}>
  <div class="head row">
    <Button kind="quiet" icon={ArrowLeft} onclick={() => audit.close()}>{t('verify-back')}</Button>
    <h2 tabindex="-1" bind:this={heading}><FileName name={splitPath(row.path).name} /></h2>
    <div class="grow">
      {#if report}<VerdictBadge verdict={report.verdict} />{/if}
    </div>
    <Button
      kind="quiet"
      icon={ChevronUp}
      label={t('verify-previous')}
      disabled={!onprevious}
      onclick={onprevious}
    />
    <Button kind="quiet" icon={ChevronDown} label={t('verify-next')} disabled={!onnext} onclick={onnext} />
  </div>
  <div class="columns">
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
    <section class="stack scroll padded" tabindex="0" aria-label={t('documents-signatures')}>
      <TaskStatus task={audit.fileTask} label={t('documents-checking')} />
      {#if report}
        {#if report.verdict === 'unsigned'}<Callout tone="plain">{t('verify-unsigned')}</Callout>{/if}
        <Remedies {report} />
        {#if report.signatures.length > 0}
          <SignatureList signatures={report.signatures} certificates={report.certificates} expanded>
            {#snippet actions(signature)}
              <ChangesButton {report} {signature} password={audit.password} />
            {/snippet}
          </SignatureList>
        {/if}
        <InnerSignatures inner={report.inner} certificates={report.certificates} expanded />
      {/if}
    </section>
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
    <section class="side stack scroll padded" tabindex="0" aria-label={t('verify-about')}>
      {#if report}
        {@const { content, file } = report}
        {#if report.revisions}<Timeline {row} {report} />{/if}
        <h3 class="caption">{t('verify-about')}</h3>
        <div class="small">
          <Facts
            facts={[
              { label: t('verify-column-file'), value: visibleName(report.path) },
              { label: t('verify-size'), value: report.size === undefined ? '' : formatSize(report.size) },
              { label: 'SHA-256', value: report.sha256, mono: true },
              { label: t('verify-document'), value: content && visibleName(content.path) },
              { label: t('verify-document-hash'), value: content?.sha256, mono: true },
            ]}
          />
        </div>
        <div class="row wrap">
          {#if report.member === undefined}
            <Button onclick={() => goTo('documents', [file])}>{t('verify-in-documents')}</Button>
          {/if}
          {#if isDesktop}<Button
              icon={FolderSearch}
              label={t('show-in-folder')}
              onclick={() => reveal(file)}
            />{/if}
        </div>
      {/if}
    </section>
  </div>
</div>

<style>
  .view {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }
  .head {
    padding: var(--s2);
    border-bottom: 1px solid var(--line);
    background: var(--surface);
  }
  .head .grow {
    flex: 1 0 auto;
  }
  h2 {
    padding-left: var(--s3);
    border-left: 1px solid var(--line);
    outline: none;
  }
  .columns {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / 1fr clamp(340px, 30vw, 460px);
    min-height: 0;
  }
  section {
    outline-offset: -2px;
  }
  .side {
    border-left: 1px solid var(--line);
    background: var(--surface);
  }
</style>
