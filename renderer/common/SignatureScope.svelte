<!-- What a signature in XML or in a container is over. -->
<script lang="ts">
  import type { ScopeEntry } from '../../electron/api/report.ts';
  import { t } from '../text/index.ts';
  import { visibleName } from './look.ts';
  import Tag from './Tag.svelte';

  const MAX_LISTED = 50;

  let { scope }: { scope: ScopeEntry[] } = $props();
  const faultyFirst = $derived(scope.toSorted((one, other) => Number(!!one.intact) - Number(!!other.intact)));
</script>

<div class="stack tight small">
  <span class="muted">{t('scope-title')}</span>
  <ul aria-label={t('scope-title')}>
    {#each faultyFirst.slice(0, MAX_LISTED) as { name, intact } (name)}
      <li>
        {visibleName(name)}
        {#if intact === false}<Tag tone="bad">{t('parts-changed')}</Tag>{/if}
        {#if intact === null}<Tag tone="warn">{t('scope-unchecked')}</Tag>{/if}
      </li>
    {/each}
  </ul>
  {#if scope.length > MAX_LISTED}<span class="muted">
      {t('scope-more', { count: scope.length - MAX_LISTED })}
    </span>{/if}
</div>

<style>
  li {
    overflow-wrap: anywhere;
  }
</style>
