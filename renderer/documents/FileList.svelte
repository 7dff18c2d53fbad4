<script lang="ts">
  import Button from '../common/Button.svelte';
  import { ask } from '../common/dialogs.svelte.ts';
  import FileName from '../common/FileName.svelte';
  import Tag from '../common/Tag.svelte';
  import TaskStatus from '../common/TaskStatus.svelte';
  import VerdictBadge from '../common/VerdictBadge.svelte';
  import VirtualTable from '../common/VirtualTable.svelte';
  import { t } from '../text/index.ts';
  import { documents } from './documents.svelte.ts';
  import type { OpenDocument } from './open-document.svelte.ts';
  import BatchDialog from './signing/BatchDialog.svelte';

  const { all, current, listing, checking } = $derived(documents);
  const selected = $derived(current ? all.indexOf(current) : -1);
  let table = $state<{ scrollToRow(index: number): void }>();

  $effect(() => {
    const index = selected;
    // A new row is in the table only after this turn.
    requestAnimationFrame(() => table?.scrollToRow(index));
  });
</script>

<VirtualTable
  label={t('documents-files')}
  columns={[{ key: 'file', title: t('documents-files'), width: '1fr' }]}
  count={all.length}
  rowAt={(index) => all[index]}
  rowHeight={56}
  hideHeader
  {selected}
  onselect={(document) => documents.show(document)}
  bind:this={table}
>
  {#snippet cell({ name, verdict, isLocked }: OpenDocument)}
    <div class="stack tight">
      <FileName {name} />
      {#if isLocked}<div>
          <Tag tone="plain">{t('contents-locked-tag')}</Tag>
        </div>{:else if verdict}<VerdictBadge {verdict} />{:else}<span class="small muted">…</span>{/if}
    </div>
  {/snippet}
</VirtualTable>
{#if all.length > 1 || [listing, checking].some(({ slow, error }) => slow || error)}
  <div class="foot stack tight">
    <TaskStatus task={listing} /><TaskStatus task={checking} label={t('documents-checking')} />
    {#if all.length > 1}
      <Button onclick={() => ask(BatchDialog, { documents: all })}>{t('batch-open')}</Button>
      <Button kind="quiet" onclick={() => documents.closeAll()}>{t('documents-close-all')}</Button>
    {/if}
  </div>
{/if}

<style>
  .foot {
    padding: var(--s2);
    border-top: 1px solid var(--line);
  }
</style>
