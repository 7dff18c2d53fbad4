<!-- One tab: a list on the left, and the chosen entry on the right. -->
<script lang="ts" generics="Subject">
  import type { Snippet } from 'svelte';
  import { visibleName } from '../common/look.ts';
  import Tag from '../common/Tag.svelte';
  import TextField from '../common/TextField.svelte';
  import { t } from '../text/index.ts';
  import type { Entry } from './entries.ts';
  import { keyring, type TabName } from './keyring.svelte.ts';

  interface Props {
    tab: TabName;
    entries: Entry<Subject>[];
    /** Buttons that add to the list. */
    tools?: Snippet;
    empty: Snippet;
    detail: Snippet<[Subject]>;
  }

  const SEARCHABLE_FROM = 9;

  let { tab, entries, tools, empty, detail }: Props = $props();
  let query = $state('');

  // A token may hold one object twice.
  const distinct = $derived([...new Map(entries.map((entry) => [entry.id, entry])).values()]);
  const isSearchable = $derived(distinct.length >= SEARCHABLE_FROM);
  const shown = $derived(
    distinct.filter(({ title }) => !isSearchable || title.toLowerCase().includes(query.trim().toLowerCase())),
  );
  const current = $derived(distinct.find(({ id }) => id === keyring.chosen[tab]) ?? distinct[0]);
</script>

{#if current}
  <div class="browser">
    <div class="side">
      {#if tools}<div class="tools row wrap">{@render tools()}</div>{/if}
      {#if isSearchable}
        <div class="tools">
          <TextField
            type="search"
            label={t('search')}
            placeholder={t('search')}
            hideLabel
            bind:value={query}
          />
        </div>
      {/if}
      <ul class="scroll" aria-label={t(`certs-tab-${tab}`)}>
        {#each shown as entry (entry.id)}
          {@const tags = entry.tags.filter((tag) => !!tag)}
          <li>
            <button
              type="button"
              class="item"
              aria-current={entry.id === current.id}
              onclick={() => keyring.show(tab, entry.id)}
            >
              <entry.icon size={18} color="var(--muted)" />
              <span class="lines grow">
                <strong class="truncate" title={entry.title}>{visibleName(entry.title)}</strong>
                <span class="small muted truncate" title={entry.note}>{entry.note}</span>
                {#if tags.length > 0}
                  <span class="row wrap tags">
                    {#each tags as { tone, text } (text)}<Tag {tone}>{text}</Tag>{/each}
                  </span>
                {/if}
              </span>
            </button>
          </li>
        {/each}
      </ul>
    </div>
    {#key current.id}
      <div class="scroll padded grow">
        <section class="panel stack" aria-label={current.title}>{@render detail(current.subject)}</section>
      </div>
    {/key}
  </div>
{:else}
  {@render empty()}
{/if}

<style>
  .browser {
    display: flex;
    flex: 1;
    min-height: 0;
  }
  .side {
    display: flex;
    flex: none;
    flex-direction: column;
    width: 320px;
    border-right: 1px solid var(--line);
    background: var(--surface);
  }
  .tools {
    padding: var(--s2) var(--s2) 0;
  }
  ul {
    padding: var(--s2);
  }
  .item {
    gap: var(--s3);
  }
  .lines {
    display: grid;
  }
  .tags {
    gap: var(--s1);
    padding-top: 2px;
  }
  section {
    max-width: 760px;
  }
</style>
