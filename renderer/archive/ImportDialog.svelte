<!-- The ways to take in many documents at once. -->
<script lang="ts">
  import { onDestroy } from 'svelte';
  import type { Intake } from '../../electron/api/commands/archive.ts';
  import { call } from '../bridge/engine.ts';
  import { pickFile, pickFolder } from '../bridge/files.ts';
  import Button from '../common/Button.svelte';
  import Dialog from '../common/Dialog.svelte';
  import { ask, type Closes } from '../common/dialogs.svelte.ts';
  import { Task } from '../common/task.svelte.ts';
  import TaskStatus from '../common/TaskStatus.svelte';
  import { t } from '../text/index.ts';
  import { archive } from './archive.svelte.ts';
  import FilingDialog from './FilingDialog.svelte';
  import { withPdfPasswords } from './unlocking.ts';
  import RegisterDialog from './RegisterDialog.svelte';

  let { close }: Closes<Intake> = $props();
  const task = new Task();
  onDestroy(task.cancel);

  const WAYS = [
    { label: 'archive-file-folder', text: 'archive-import-folder-text', take: takeFolder },
    { label: 'archive-import-register', text: 'archive-import-register-text', take: takeRegister },
    { label: 'archive-import-bag', text: 'archive-import-bag-text', take: takeBag },
  ] as const;

  async function takeFolder(): Promise<Intake | undefined> {
    const folder = await pickFolder();
    return folder && ask(FilingDialog, { files: [folder] });
  }

  async function takeRegister(): Promise<Intake | undefined> {
    const register = await pickFile(['csv', 'xlsx', 'txt']);
    return register && ask(RegisterDialog, { register });
  }

  async function takeBag(): Promise<Intake | undefined> {
    const bag = await pickFolder();
    if (!bag) return undefined;
    return task.run((control) =>
      withPdfPasswords((pdfPassword, ids) =>
        call('archive.import', { bag, pdfPassword, ids }, control),
      ).finally(() => archive.loadTypes()),
    );
  }

  async function go(take: () => Promise<Intake | undefined>): Promise<void> {
    const intake = await take();
    if (intake) close(intake);
  }
</script>

<Dialog title={t('archive-import-title')} onclose={close}>
  <div class="ways">
    {#each WAYS as { label, text, take }, index (label)}
      <Button data-first={index === 0 || undefined} disabled={task.running} onclick={() => go(take)}>
        {t(label)}
      </Button>
      <p class="muted">{t(text)}</p>
    {/each}
  </div>
  <TaskStatus {task} />
  {#snippet actions()}
    <Button onclick={() => close()}>{t('close')}</Button>
  {/snippet}
</Dialog>

<style>
  .ways {
    display: grid;
    grid-template-columns: max-content 1fr;
    align-items: center;
    gap: var(--s4);
  }
</style>
