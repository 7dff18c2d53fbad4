<script lang="ts">
  import { onMount } from 'svelte';
  import Button from '../common/Button.svelte';
  import { Task } from '../common/task.svelte.ts';
  import TaskStatus from '../common/TaskStatus.svelte';
  import { t } from '../text/index.ts';
  import { DOCUMENT_ACTIONS, type DocumentAction } from './actions.ts';
  import type { OpenDocument } from './open-document.svelte.ts';

  let { document, unpacking = false }: { document: OpenDocument; unpacking?: boolean } = $props();
  const task = new Task();
  onMount(task.whileShown);
  const offered = $derived(
    DOCUMENT_ACTIONS.filter((action) => (!unpacking || action.unpacks) && action.applies(document)),
  );

  function run(action: DocumentAction): void {
    const file = document.fixed?.file;
    if (file && !task.running) void task.run((control) => action.run(document, file, control));
  }
</script>

{#if offered.length > 0}
  <div class="stack tight">
    {#if !unpacking}<h2 class="caption">{t('documents-actions')}</h2>{/if}
    <div>
      {#each offered as action (action.label)}
        {#if unpacking}
          <Button kind="primary" icon={action.icon} onclick={() => run(action)}>{t(action.label)}</Button>
        {:else}
          <button type="button" class="item" onclick={() => run(action)}>
            <action.icon size={16} color="var(--muted)" />{t(action.label)}
          </button>
        {/if}
      {/each}
    </div>
    <TaskStatus {task} />
  </div>
{/if}

<style>
  .item {
    padding-block: 6px;
  }
</style>
