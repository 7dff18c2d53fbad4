<!-- What restoring a backup would undo or bring back, before it is restored. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import type { FileRef } from '../../electron/api/command.ts';
  import type { Result } from '../../electron/api/contract.ts';
  import ProblemList from '../archive/ProblemList.svelte';
  import { call } from '../bridge/engine.ts';
  import Callout from '../common/Callout.svelte';
  import Dialog from '../common/Dialog.svelte';
  import type { Closes } from '../common/dialogs.svelte.ts';
  import { visibleName } from '../common/look.ts';
  import { Task } from '../common/task.svelte.ts';
  import TaskStatus from '../common/TaskStatus.svelte';
  import { formatDateTime, t } from '../text/index.ts';

  let { file, close }: { file: FileRef } & Closes<boolean> = $props();
  const task = new Task();
  let preview = $state.raw<Result<'backup.preview'>>();

  onMount(() => {
    void task.run(async (control) => (preview = await call('backup.preview', { file }, control)));
    return task.cancel;
  });
</script>

<Dialog
  title={t('archive-restore-title')}
  action={t('archive-restore-action')}
  danger
  disabled={!preview}
  onclose={close}
  onsubmit={() => close(true)}
>
  {#if task.running && !task.slow}<p class="muted">{t('working')}</p>{/if}
  <TaskStatus {task} />
  {#if preview}
    {@const { madeAt, consequences } = preview}
    {@const name = visibleName(file.name)}
    <p>
      {madeAt
        ? t('archive-restore-whole', { name, time: formatDateTime(madeAt) })
        : t('archive-restore-text', { name })}
    </p>
    {#if consequences.length > 0}<Callout tone="warn"><ProblemList problems={consequences} /></Callout>{/if}
  {/if}
</Dialog>
