<script lang="ts">
  import type { DocumentRecord, JournalEntry } from '../../electron/api/record.ts';
  import { t } from '../text/index.ts';
  import JournalLines from './JournalLines.svelte';
  import Section from './Section.svelte';

  let { record }: { record: DocumentRecord } = $props();
</script>

{#snippet list(entries: JournalEntry[])}
  <ol class="stack">
    {#each [...entries].reverse() as entry, index (index)}
      <li><JournalLines {entry} titles={record.titles} /></li>
    {/each}
  </ol>
{/snippet}

<Section title={t('archive-history')}>
  {@render list(record.history)}
  {#if record.earlierHistory.length > 0}
    <h4 class="caption">{t('archive-earlier')}</h4>
    {@render list(record.earlierHistory)}
  {/if}
</Section>
