<!-- XML as plain text, each passage marked as signed or not, in words as well as in colour. -->
<script lang="ts">
  import type { XmlOutline } from '../../../electron/api/commands/messages.ts';
  import { withoutDirections } from '../../../electron/api/wording.ts';
  import Callout from '../../common/Callout.svelte';
  import Tag from '../../common/Tag.svelte';
  import { t } from '../../text/index.ts';

  const TONES = { signed: 'info', unsigned: 'warn', signature: 'plain' } as const;

  let { outline }: { outline: XmlOutline } = $props();
</script>

{#if outline.isCut}<Callout tone="warn">{t('parts-xml-cut')}</Callout>{/if}
<ol class="panel" aria-label={t('parts-xml')}>
  {#each outline.passages as { status, text }, index (index)}
    <li class={status} data-tone={TONES[status]}>
      <div class="mark"><Tag tone={TONES[status]}>{t(`parts-${status}`)}</Tag></div>
      <pre class="mono">{withoutDirections(text)}</pre>
    </li>
  {/each}
</ol>

<style>
  ol {
    flex: none;
    padding: 0;
    overflow: clip;
  }
  li {
    display: grid;
    grid-template-columns: 7.5em minmax(0, 1fr);
    gap: var(--s2);
    padding: var(--s1) var(--s2);
    border-left: 3px solid var(--tone);
  }
  .unsigned {
    background: var(--tone-soft);
  }
  .signature {
    color: var(--muted);
  }
  .mark {
    position: sticky;
    top: 0;
    align-self: start;
  }
  pre {
    align-self: center;
    margin: 0;
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
</style>
