<script lang="ts">
  import type { Notice } from '../../electron/api/catalogue.ts';
  import type { FileRef } from '../../electron/api/command.ts';
  import type { Problem } from '../../electron/api/commands/archive.ts';
  import { notice } from '../../electron/api/messages/index.ts';
  import { describeRestored } from '../../electron/api/record-text.ts';
  import ProblemList from '../archive/ProblemList.svelte';
  import { call } from '../bridge/engine.ts';
  import { pickFile, saveAs } from '../bridge/files.ts';
  import Button from '../common/Button.svelte';
  import Callout from '../common/Callout.svelte';
  import { ask } from '../common/dialogs.svelte.ts';
  import { Task } from '../common/task.svelte.ts';
  import TaskStatus from '../common/TaskStatus.svelte';
  import { say, t, today } from '../text/index.ts';
  import { reloadData } from './reload.ts';
  import RestoreDialog from './RestoreDialog.svelte';

  const task = new Task();
  let outcome = $state.raw<{ summary: Notice[]; problems: Problem[]; consequences?: Notice[] }>();
  /** The backup that the task's error is about. */
  let tried = $state.raw<FileRef>();

  async function backUp(): Promise<void> {
    outcome = undefined;
    const made = await task.run((control) =>
      saveAs(`pechat-backup-${today()}.zip`, (destination) => call('backup.create', destination, control)),
    );
    if (!made) return;
    const { documents, keys, problems } = made;
    const count = problems.length;
    outcome = {
      summary: [
        count > 0 ? notice('backup-damaged', { count }) : notice('backup-whole-done', { documents, keys }),
      ],
      problems,
    };
  }

  async function chooseBackup(): Promise<void> {
    const file = await pickFile(['zip', 'sqlite']);
    if (file && (await ask(RestoreDialog, { file }))) await restore(file);
  }

  async function restore(file: FileRef, acceptDamage = false): Promise<void> {
    tried = file;
    outcome = undefined;
    const result = await task.run((control) =>
      call('backup.restore', { file, confirmed: true, acceptDamage }, control),
    );
    if (!result) return;
    await reloadData();
    outcome = { ...result, summary: describeRestored(result) };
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
{#if outcome}
  {@const { summary, problems, consequences = [] } = outcome}
  <Callout tone={problems.length > 0 ? 'bad' : 'good'}>
    {#each summary as line (line.code)}<p>{say(line)}</p>{/each}
    <ProblemList {problems} />
  </Callout>
  {#if consequences.length > 0}<Callout tone="warn"><ProblemList problems={consequences} /></Callout>{/if}
{/if}
