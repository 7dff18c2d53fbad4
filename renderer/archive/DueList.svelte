<!-- Documents whose retention has ended, and the acts of those already disposed of. -->
<script lang="ts">
  import CalendarCheck from '@lucide/svelte/icons/calendar-check';
  import { MAX_PAGE_SIZE, type SearchResult } from '../../electron/api/commands/archive.ts';
  import { call } from '../bridge/engine.ts';
  import Button from '../common/Button.svelte';
  import { ask } from '../common/dialogs.svelte.ts';
  import EmptyState from '../common/EmptyState.svelte';
  import { toastError } from '../common/toasts.svelte.ts';
  import { formatDate, t } from '../text/index.ts';
  import ActsDialog from './ActsDialog.svelte';
  import { archive } from './archive.svelte.ts';
  import { disposeOf } from './disposal.ts';
  import ListBar from './ListBar.svelte';
  import PagedTable from './PagedTable.svelte';
  import { Pages } from './pages.svelte.ts';
  import { attributeLabel, phrase, typeLabel } from './wording.ts';

  const DUE = { retention: 'due', sort: 'oldest' } as const;

  const pages = new Pages((result: SearchResult) => result.documents);
  const columns = $derived([
    { key: 'title', title: t('archive-column-title'), width: '1fr' },
    { key: 'type', title: phrase('column-type'), width: '100px' },
    { key: 'number', title: t('archive-column-number'), width: '100px' },
    { key: 'caseFile', title: attributeLabel('caseFile'), width: '100px' },
    { key: 'date', title: t('archive-column-date'), width: '90px' },
    { key: 'until', title: phrase('column-keep-until'), width: '90px' },
  ]);

  $effect(() => {
    void archive.revision;
    pages.reload((page) => call('archive.search', { ...DUE, ...page }));
  });

  async function disposeOfAll(): Promise<void> {
    const due = await call('archive.search', { ...DUE, limit: MAX_PAGE_SIZE }).catch(toastError);
    if (due?.total) await disposeOf(due.documents.map(({ id }) => id));
  }

  async function showActs(): Promise<void> {
    const acts = await call('archive.acts', {}).catch(toastError);
    if (acts) await ask(ActsDialog, { acts });
  }
</script>

<ListBar text={t('archive-due-text')}>
  <Button onclick={showActs}>{t('archive-acts')}</Button>
  {#if pages.total > 0}
    <Button onclick={disposeOfAll}>
      {t('archive-dispose-all', { count: Math.min(pages.total, MAX_PAGE_SIZE) })}
    </Button>
  {/if}
</ListBar>
<PagedTable label={t('archive-tab-due')} {columns} {pages} onopen={({ id }) => archive.show(id)} openOnClick>
  {#snippet cell({ type, reference, retention }, key)}
    {#if key === 'type'}{typeLabel(type)}
    {:else if key === 'date'}{reference.date && formatDate(reference.date)}
    {:else if key === 'until'}{retention.until && formatDate(retention.until)}
    {:else}{reference[key]}{/if}
  {/snippet}
  {#snippet empty()}
    <EmptyState icon={CalendarCheck} title={t('archive-due-none')} />
  {/snippet}
</PagedTable>
