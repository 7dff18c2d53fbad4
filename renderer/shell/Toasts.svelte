<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { uploading } from '../bridge/files.ts';
  import Downloads from '../certificates/Downloads.svelte';
  import Button from '../common/Button.svelte';
  import Callout from '../common/Callout.svelte';
  import ErrorNote from '../common/ErrorNote.svelte';
  import ProgressBar from '../common/ProgressBar.svelte';
  import { dismiss, toasts } from '../common/toasts.svelte.ts';
  import { t } from '../text/index.ts';
</script>

{#snippet closer(onclick: () => void)}
  <span class="closer"><Button kind="quiet" icon={X} label={t('close')} {onclick} /></span>
{/snippet}

<section class="stack" aria-label={t('shell-messages')} aria-live="polite">
  {#if uploading.slow}
    <div class="toast padded"><ProgressBar label={t('shell-uploading')} oncancel={uploading.cancel} /></div>
  {:else if uploading.error}
    <div class="toast">
      <ErrorNote error={uploading.error} />
      {@render closer(() => (uploading.error = undefined))}
    </div>
  {/if}
  <Downloads />
  {#each toasts as { id, text, tone, error, action } (id)}
    <div class="toast">
      {#if error}
        <ErrorNote {error} />
      {:else}
        <Callout {tone}>
          <p>{text}</p>
          {#if action}<div><Button onclick={action.run}>{action.label}</Button></div>{/if}
        </Callout>
      {/if}
      {@render closer(() => dismiss(id))}
    </div>
  {/each}
</section>

<style>
  section {
    position: fixed;
    top: 92px;
    left: 50%;
    z-index: 20;
    width: 420px;
    pointer-events: none;
    translate: -50%;
  }
  .toast {
    position: relative;
    border-radius: var(--radius);
    background: var(--surface);
    box-shadow: var(--shadow);
  }
  .toast > :global([data-tone]) {
    padding: var(--s3) 44px var(--s3) var(--s3);
  }
  .closer {
    position: absolute;
    top: 6px;
    right: 6px;
  }
  /* A message must not stand between the user and what is under it. */
  section :global(:is(button, details)) {
    pointer-events: auto;
  }
</style>
