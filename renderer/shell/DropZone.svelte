<!-- The whole window takes dropped files. -->
<script lang="ts">
  import { takeDropped } from '../bridge/files.ts';
  import { openDialogs } from '../common/dialogs.svelte.ts';
  import { t } from '../text/index.ts';
  import { takeContainers } from '../welcome/containers.ts';
  import { receive } from './navigation.svelte.ts';

  let hovering = $state(false);

  function accepts(event: DragEvent): boolean {
    return openDialogs().length === 0 && !!event.dataTransfer?.types.includes('Files');
  }

  /** Entering counts too: it may be the last event before the files are let go. */
  function hover(event: DragEvent): void {
    // Left to itself, a browser would navigate to what is dropped.
    event.preventDefault();
    hovering = accepts(event);
    if (event.dataTransfer) event.dataTransfer.dropEffect = hovering ? 'copy' : 'none';
  }

  async function ondrop(event: DragEvent): Promise<void> {
    event.preventDefault();
    hovering = false;
    if (event.dataTransfer && accepts(event))
      receive(await takeContainers(await takeDropped(event.dataTransfer)));
  }
</script>

<svelte:window
  ondragenter={hover}
  ondragover={hover}
  {ondrop}
  ondragleave={(event) => (hovering &&= event.relatedTarget !== null)}
/>

{#if hovering}<div>{t('shell-drop')}</div>{/if}

<style>
  div {
    position: fixed;
    inset: var(--s2);
    z-index: 30;
    display: grid;
    place-items: center;
    border: 2px dashed var(--accent);
    border-radius: var(--radius-l);
    background: color-mix(in srgb, var(--accent-soft) 92%, transparent);
    color: var(--accent);
    font-size: var(--text-xl);
    font-weight: 600;
    pointer-events: none;
  }
</style>
