<!-- A list that is fetched in pages: its error, its rows, or what stands in for none. -->
<script lang="ts" generics="Result extends { total: number }, Row">
  import type { ComponentProps, Snippet } from 'svelte';
  import ErrorNote from '../common/ErrorNote.svelte';
  import VirtualTable from '../common/VirtualTable.svelte';
  import type { Pages } from './pages.svelte.ts';

  interface Props extends Omit<ComponentProps<typeof VirtualTable<Row, string>>, 'count' | 'rowAt'> {
    pages: Pages<Result, Row>;
    empty: Snippet;
  }

  let { pages, empty, selected = $bindable(-1), ...table }: Props = $props();
</script>

{#if pages.error}
  <div class="padded"><ErrorNote error={pages.error} /></div>
{:else if pages.total > 0}
  <VirtualTable {...table} count={pages.total} rowAt={pages.rowAt} onrange={pages.showRange} bind:selected />
{:else if pages.result}
  {@render empty()}
{/if}
