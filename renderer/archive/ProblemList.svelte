<!-- Damage that was found, each with the title of its document. -->
<script lang="ts">
  import type { Problem } from '../../electron/api/commands/archive.ts';
  import { say, t } from '../text/index.ts';

  const MOST_SHOWN = 200;

  let { problems }: { problems: Problem[] } = $props();
</script>

{#each problems.slice(0, MOST_SHOWN) as problem, index (index)}
  <p>
    {#if problem.document}<strong>{problem.title ?? problem.document}:</strong>{/if}
    {say(problem)}
  </p>
{/each}
{#if problems.length > MOST_SHOWN}<p>{t('archive-more', { count: problems.length - MOST_SHOWN })}</p>{/if}
