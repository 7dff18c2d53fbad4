<!-- Messages have a strip of their own below the window, which makes room for it, so that they cover nothing. -->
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

  let height = $state(0);
  $effect(() => document.documentElement.style.setProperty('--toasts-height', `${height}px`));
</script>

{#snippet closer(onclick: () => void)}
  <span class="closer"><Button kind="quiet" icon={X} label={t('close')} {onclick} /></span>
{/snippet}

<section aria-label={t('shell-messages')} aria-live="polite" bind:offsetHeight={height}>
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
          <div class="line">
            <p>{text}</p>
            {#if action}<Button onclick={action.run}>{action.label}</Button>{/if}
          </div>
        </Callout>
      {/if}
      {@render closer(() => dismiss(id))}
    </div>
  {/each}
</section>

<style>
  section {
    position: fixed;
    inset: auto 0 0;
    z-index: 20;
    max-height: 30vh;
    overflow-y: auto;
  }
  .toast {
    position: relative;
    border-top: 1px solid var(--line);
    background: var(--surface);
  }
  .toast > :global([data-tone]) {
    padding: var(--s3) 44px var(--s3) var(--s4);
    border-radius: 0;
  }
  .line {
    display: flex;
    gap: var(--s4);
    align-items: start;
  }
  .line > :global(button) {
    flex: none;
    margin-block: -6px;
  }
  .closer {
    position: absolute;
    top: 6px;
    right: 6px;
  }
</style>
