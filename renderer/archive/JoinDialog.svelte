<!-- What adding files to a record would do, before they are added. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import type { FileRef } from '../../electron/api/command.ts';
  import type { Intake, Joining } from '../../electron/api/commands/archive.ts';
  import { call } from '../bridge/engine.ts';
  import Callout from '../common/Callout.svelte';
  import type { Closes } from '../common/dialogs.svelte.ts';
  import FormDialog from '../common/FormDialog.svelte';
  import { visibleName } from '../common/look.ts';
  import { lastPdfPassword } from '../common/pdf-passwords.ts';
  import { Task } from '../common/task.svelte.ts';
  import TaskStatus from '../common/TaskStatus.svelte';
  import VerdictBadge from '../common/VerdictBadge.svelte';
  import { say, t } from '../text/index.ts';

  let { files, into, title, close }: { files: FileRef[]; into: string; title: string } & Closes<Intake> =
    $props();
  const reading = new Task();
  const input = $derived({ files, into, pdfPassword: lastPdfPassword() });
  let found = $state.raw<Joining[]>([]);

  onMount(() => {
    void reading.run(async (control) => (found = await call('archive.previewJoining', input, control)));
    return reading.cancel;
  });
</script>

<FormDialog
  title={t('archive-join-title', { title })}
  action={t('archive-join-action')}
  disabled={found.every(({ error }) => error)}
  work={(control) => call('archive.add', input, control)}
  {close}
>
  <p>{t('archive-join-text')}</p>
  <TaskStatus task={reading} />
  {#each found as { fileNames, verdict, kinship, otherTitle, error }, index (index)}
    <div class="row">
      <strong class="grow">{fileNames.map(visibleName).join(', ')}</strong>
      <VerdictBadge {verdict} />
    </div>
    <Callout tone={error ? 'bad' : kinship === 'unrelated' ? 'warn' : 'info'}>
      <p>{error ? say(error) : t(`archive-join-${kinship}`)}</p>
      {#if otherTitle !== undefined}<p>{t('archive-file-joins', { title: otherTitle })}</p>{/if}
    </Callout>
  {/each}
</FormDialog>
