<script lang="ts">
  import type { FileRef } from '../../electron/api/command.ts';
  import { archive } from '../archive/archive.svelte.ts';
  import { phrase } from '../archive/wording.ts';
  import { call } from '../bridge/engine.ts';
  import { pickFile, saveAs } from '../bridge/files.ts';
  import Button from '../common/Button.svelte';
  import Callout from '../common/Callout.svelte';
  import { confirm } from '../common/dialogs.svelte.ts';
  import { Task } from '../common/task.svelte.ts';
  import TaskStatus from '../common/TaskStatus.svelte';
  import { t, today } from '../text/index.ts';

  const task = new Task();
  let done = $state.raw<string[]>([]);
  /** The backup that the task's error is about. */
  let tried = $state.raw<FileRef>();

  async function backUp(): Promise<void> {
    done = [];
    const name = `pechat-archive-${today()}.sqlite`;
    const made = await task.run((control) =>
      saveAs(name, (destination) => call('archive.backup', destination, control)),
    );
    if (made) done = [phrase('backup-done', { count: made.documents })];
  }

  async function chooseBackup(): Promise<void> {
    const file = await pickFile(['sqlite']);
    if (!file) return;
    const question = {
      title: t('archive-restore-title'),
      text: t('archive-restore-text', { name: file.name }),
      action: t('archive-restore-action'),
      danger: true,
    };
    if (await confirm(question)) await restore(file);
  }

  async function restore(file: FileRef, acceptDamage = false): Promise<void> {
    tried = file;
    done = [];
    const result = await task.run((control) =>
      call('archive.restore', { file, confirmed: true, acceptDamage }, control),
    );
    if (!result) return;
    done = [
      phrase('restore-done', { count: result.documents }),
      ...(result.previous ? [phrase('restore-previous', { path: result.previous })] : []),
    ];
    archive.id = undefined;
  }
</script>

<p class="muted">{t('archive-backup-hint')}</p>
<div class="row wrap">
  <Button disabled={task.running} onclick={backUp}>{t('archive-backup')}</Button>
  <Button disabled={task.running} onclick={chooseBackup}>{t('archive-restore')}</Button>
</div>
<TaskStatus {task} />
{#if tried && task.error?.code === 'restore-damaged'}
  {@const file = tried}
  <div><Button kind="danger" onclick={() => restore(file, true)}>{t('archive-restore-anyway')}</Button></div>
{/if}
{#if done.length > 0}
  <Callout tone="good">
    {#each done as line (line)}<p>{line}</p>{/each}
  </Callout>
{/if}
