<script lang="ts">
  import ScrollText from '@lucide/svelte/icons/scroll-text';
  import type { Result } from '../../electron/api/contract.ts';
  import { call } from '../bridge/engine.ts';
  import Button from '../common/Button.svelte';
  import { ask } from '../common/dialogs.svelte.ts';
  import EmptyState from '../common/EmptyState.svelte';
  import { formatDateTime, t } from '../text/index.ts';
  import { archive } from './archive.svelte.ts';
  import CheckDialog from './CheckDialog.svelte';
  import JournalLines from './JournalLines.svelte';
  import ListBar from './ListBar.svelte';
  import PagedTable from './PagedTable.svelte';
  import { Pages } from './pages.svelte.ts';
  import SealDialog from './SealDialog.svelte';
  import { detailsOf, phrase } from './wording.ts';

  const pages = new Pages((result: Result<'archive.journal'>) => result.entries);
  let selected = $state(-1);
  const chosen = $derived(pages.rowAt(selected));
  const columns = $derived([
    { key: 'number', title: t('archive-column-entry'), width: '56px' },
    { key: 'at', title: t('archive-column-time'), width: '130px' },
    { key: 'actor', title: t('archive-column-actor'), width: '100px' },
    { key: 'action', title: t('archive-column-action'), width: '210px' },
    { key: 'details', title: t('archive-column-details'), width: '1fr' },
  ]);

  $effect(() => {
    void archive.revision;
    // The newest entry comes first, so any new one moves the rest.
    selected = -1;
    pages.reload((page) => call('archive.journal', page));
  });
</script>

<ListBar text={t('archive-journal-text')}>
  <Button disabled={pages.total === 0} onclick={() => ask(SealDialog, {}).then(archive.changed)}>
    {t('archive-seal')}
  </Button>
  <Button onclick={() => ask(CheckDialog, {}).then(archive.changed)}>{t('archive-check')}</Button>
</ListBar>
<PagedTable
  label={t('archive-tab-journal')}
  {columns}
  {pages}
  onopen={({ document }) => document && archive.show(document)}
  bind:selected
>
  {#snippet cell(entry, key)}
    {#if key === 'number'}{entry.number}
    {:else if key === 'at'}{formatDateTime(entry.at)}
    {:else if key === 'actor'}{entry.actor}
    {:else if key === 'action'}{phrase(`action-${entry.action}`)}
    {:else}{[entry.title, ...detailsOf(entry, entry.titles)].filter(Boolean).join(' · ')}
    {/if}
  {/snippet}
  {#snippet empty()}
    <EmptyState icon={ScrollText} title={t('archive-journal-empty')} />
  {/snippet}
</PagedTable>
{#if chosen}
  {@const { document } = chosen}
  <section class="entry row" aria-label={t('archive-column-details')}>
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
    <div class="scroll grow" tabindex="0">
      {#if chosen.title}<strong>{chosen.title}</strong>{/if}
      <JournalLines entry={chosen} titles={chosen.titles} />
    </div>
    {#if document}<Button onclick={() => archive.show(document)}>{t('archive-show-record')}</Button>{/if}
  </section>
{/if}

<style>
  .entry {
    flex: none;
    align-items: flex-start;
    padding: var(--s3) var(--s4);
    border-top: 1px solid var(--line);
    background: var(--surface);
  }

  .scroll {
    max-height: 30vh;
  }
</style>
