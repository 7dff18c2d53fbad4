<!-- What happened and what to do, with the technical side behind a disclosure. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Failure } from '../../electron/api/errors.ts';
  import { say, t } from '../text/index.ts';
  import Callout from './Callout.svelte';
  import CopyButton from './CopyButton.svelte';
  import ScreenButton from './ScreenButton.svelte';

  /** Settings offers the repair, and restoring a backup. */
  const MENDED_IN_SETTINGS: Failure['code'][] = ['store-damaged', 'archive-emptied'];

  let { error, children }: { error: Failure | undefined; children?: Snippet } = $props();
</script>

{#if error}
  {@const technical = [error.code, error.code === 'input-invalid' && error.params.problem, error.detail]
    .filter(Boolean)
    .join('\n')}
  <Callout tone="bad">
    <p>{say(error)}</p>
    <details>
      <summary class="small muted">{t('details')}</summary>
      <div class="row">
        <pre class="mono grow">{technical}</pre>
        <CopyButton text={`${say(error)}\n${technical}`} />
      </div>
    </details>
    {#if MENDED_IN_SETTINGS.includes(error.code)}<ScreenButton screen="settings" />{/if}
    {@render children?.()}
  </Callout>
{/if}

<style>
  summary {
    min-height: var(--s5);
    line-height: var(--s5);
  }
  pre {
    max-height: 12em;
    overflow: hidden;
    white-space: pre-wrap;
  }
</style>
