<!-- Signatures whose evidence is about to expire, and their renewal. -->
<script lang="ts">
  import ShieldCheck from '@lucide/svelte/icons/shield-check';
  import { onMount } from 'svelte';
  import type { Result } from '../../electron/api/contract.ts';
  import { readRange } from '../../electron/api/paging.ts';
  import { call } from '../bridge/engine.ts';
  import Button from '../common/Button.svelte';
  import { ask } from '../common/dialogs.svelte.ts';
  import EmptyState from '../common/EmptyState.svelte';
  import FileName from '../common/FileName.svelte';
  import { preferences } from '../common/preferences.svelte.ts';
  import Select from '../common/Select.svelte';
  import ServiceNeeded from '../common/ServiceNeeded.svelte';
  import Tag from '../common/Tag.svelte';
  import { Task } from '../common/task.svelte.ts';
  import TaskStatus from '../common/TaskStatus.svelte';
  import { toast } from '../common/toasts.svelte.ts';
  import { formatDate, t } from '../text/index.ts';
  import { archive } from './archive.svelte.ts';
  import IntakeDialog from './IntakeDialog.svelte';
  import ListBar from './ListBar.svelte';
  import PagedTable from './PagedTable.svelte';
  import { Pages } from './pages.svelte.ts';
  import { withPdfPasswords } from './unlocking.ts';
  import { phrase } from './wording.ts';

  const PERIODS = [30, 90, 180, 365, 730];

  const pages = new Pages((result: Result<'archive.expiring'>) => result.expiring);
  const task = new Task();
  onMount(task.whileShown);
  let days = $state(180);
  let selected = $state(-1);

  const chosen = $derived(pages.rowAt(selected)?.document.id);
  const columns = $derived([
    { key: 'title', title: t('archive-column-title'), width: '1.3fr' },
    { key: 'file', title: phrase('column-file'), width: '1fr' },
    { key: 'signers', title: phrase('column-signers'), width: '1fr' },
    { key: 'expires', title: t('archive-column-expires'), width: '150px' },
  ]);

  $effect(() => {
    const wanted = { days, revision: archive.revision };
    pages.reload((page) => call('archive.expiring', { days: wanted.days, ...page }));
  });

  async function allListed(days: number): Promise<string[]> {
    const [, ids] = await readRange(
      (page) => call('archive.expiring', { days, ...page }),
      ({ expiring }) => expiring.map(({ document }) => document.id),
    );
    return ids;
  }

  async function renew(only?: string): Promise<void> {
    const intake = await task.run(async (control) => {
      const all = only ? [only] : await allListed(days);
      return withPdfPasswords((pdfPassword, ids = all) =>
        call('archive.renew', { ids, pdfPassword }, control),
      );
    });
    selected = -1;
    archive.changed();
    if (intake?.failures.length) await ask(IntakeDialog, { intake });
    else if (intake) toast(t('archive-renewed', { count: intake.documents.length }));
  }
</script>

<ListBar text={t('archive-expiring-text')}>
  <Select
    label={t('archive-expiring-period')}
    hideLabel
    options={PERIODS.map((value) => ({ value, label: t('archive-expiring-days', { days: value }) }))}
    bind:value={days}
  />
  <Button disabled={!chosen || task.running} onclick={() => renew(chosen)}>{t('archive-renew')}</Button>
  <Button disabled={pages.total === 0 || task.running} onclick={() => renew()}>
    {t('archive-renew-all')}
  </Button>
</ListBar>
{#if pages.total > 0 && !preferences.settings.tsa}<div class="padded"><ServiceNeeded /></div>{/if}
{#if task.slow || task.error}<div class="padded"><TaskStatus {task} /></div>{/if}
<PagedTable
  label={t('archive-tab-expiring')}
  {columns}
  {pages}
  onopen={({ document }) => archive.show(document.id)}
  bind:selected
>
  {#snippet cell({ document, fileName, expiresAt }, key)}
    {#if key === 'title'}{document.reference.title}
    {:else if key === 'file'}<FileName name={fileName} />
    {:else if key === 'signers'}{document.signers.join(', ')}
    {:else if Date.parse(expiresAt) < Date.now()}<Tag tone="bad">
        {t('archive-expired', { date: formatDate(expiresAt) })}
      </Tag>
    {:else}{formatDate(expiresAt)}{/if}
  {/snippet}
  {#snippet empty()}
    <EmptyState icon={ShieldCheck} title={t('archive-expiring-none')} />
  {/snippet}
</PagedTable>
