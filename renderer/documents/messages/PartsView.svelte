<!-- The documents in a container, and an XML file with its signed part marked. -->
<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import FileText from '@lucide/svelte/icons/file-text';
  import type { Parts } from '../../../electron/api/commands/messages.ts';
  import Button from '../../common/Button.svelte';
  import { visibleName } from '../../common/look.ts';
  import Tag from '../../common/Tag.svelte';
  import { toastError } from '../../common/toasts.svelte.ts';
  import { formatSize, t } from '../../text/index.ts';
  import { savePart } from './actions.ts';
  import type { Contents } from './contents.svelte.ts';
  import XmlPassages from './XmlPassages.svelte';

  const TONES = { signed: 'info', unsigned: 'warn', changed: 'bad' } as const;
  const MAX_LISTED = 1000;

  let { parts, contents }: { parts: Parts; contents: Contents } = $props();
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
<section class="stack scroll padded grow" tabindex="0" aria-label={t('parts-label')}>
  {#if parts.documents.length > 0 || !parts.xml}
    <h2 class="caption">{t('parts-documents', { count: parts.documents.length })}</h2>
  {/if}
  {#if parts.documents.length > 0}
    <ul class="panel">
      {#each parts.documents.slice(0, MAX_LISTED) as part (part.id)}
        {@const name = visibleName(part.name)}
        <li class="row">
          <button type="button" class="item grow" onclick={() => contents.show(part).catch(toastError)}>
            <FileText size={16} color="var(--muted)" />
            <span class="name grow">{name}</span>
            {#if part.status}<Tag tone={TONES[part.status]}>{t(`parts-${part.status}`)}</Tag>{/if}
            <span class="size small muted">{formatSize(part.size)}</span>
          </button>
          <Button
            kind="quiet"
            icon={Download}
            label={t('letter-save', { name })}
            onclick={() => savePart(contents, part).catch(toastError)}
          />
        </li>
      {/each}
    </ul>
    {#if parts.documents.length > MAX_LISTED}
      <p class="small muted">{t('parts-more', { count: MAX_LISTED })}</p>
    {/if}
  {/if}
  {#if parts.xml}<XmlPassages outline={parts.xml} />{/if}
</section>

<style>
  section {
    outline-offset: -2px;
  }
  ul {
    padding: var(--s1);
  }
  .name {
    overflow-wrap: anywhere;
  }
  .size {
    min-width: 4.5em;
    text-align: right;
    white-space: nowrap;
  }
</style>
