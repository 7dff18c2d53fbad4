<script lang="ts">
  import { onMount } from 'svelte';
  import type { FileRef } from '../../electron/api/command.ts';
  import type { CheckResult } from '../../electron/api/commands/archive.ts';
  import { call } from '../bridge/engine.ts';
  import { pickFiles } from '../bridge/files.ts';
  import Button from '../common/Button.svelte';
  import Callout from '../common/Callout.svelte';
  import Dialog from '../common/Dialog.svelte';
  import type { Closes } from '../common/dialogs.svelte.ts';
  import { Task } from '../common/task.svelte.ts';
  import TaskStatus from '../common/TaskStatus.svelte';
  import VerdictBadge from '../common/VerdictBadge.svelte';
  import { t } from '../text/index.ts';
  import ProblemList from './ProblemList.svelte';
  import { phrase } from './wording.ts';

  let { close }: Closes<void> = $props();
  const task = new Task();
  let result = $state.raw<CheckResult>();

  async function check(seals: FileRef[]): Promise<void> {
    result = undefined;
    result = (await task.run((control) => call('archive.check', { seals }, control))) ?? result;
  }

  async function checkAgainstSeal(): Promise<void> {
    const seals = await pickFiles(['json']);
    if (seals.length > 0) await check(seals);
  }

  async function finishErasing(): Promise<void> {
    if ((await task.run((control) => call('archive.compact', {}, control))) !== undefined) await check([]);
  }

  onMount(() => {
    void check([]);
    return task.cancel;
  });
</script>

<Dialog title={t('archive-check-title')} onclose={close} onsubmit={close}>
  {#if task.running && !task.slow}<p class="muted">{t('working')}</p>{/if}
  <TaskStatus {task} />
  {#if result}
    {@const { documents, files, entries, problems, seals } = result}
    <Callout tone={problems.length > 0 ? 'bad' : 'good'}>
      <strong>
        {problems.length > 0 ? phrase('check-problems', { count: problems.length }) : phrase('check-sound')}
      </strong>
      <p>{phrase('check-summary', { documents, files, entries })}</p>
    </Callout>
    <ProblemList {problems} />
    {#if problems.some(({ code }) => code === 'disposal-unwiped')}
      <div><Button onclick={finishErasing}>{t('archive-check-wipe')}</Button></div>
    {/if}
    {#each seals as { entries, sealedAt, signer, verdict }, index (index)}
      <div class="row">
        <p class="grow">
          {phrase('seal-summary', {
            entries,
            at: sealedAt,
            name: signer?.name ?? t('signature-unknown-signer'),
          })}
        </p>
        <VerdictBadge {verdict} />
      </div>
    {/each}
  {/if}
  {#snippet actions()}
    <Button onclick={checkAgainstSeal}>{t('archive-check-with-seal')}</Button>
    <Button type="submit" kind="primary">{t('done')}</Button>
  {/snippet}
</Dialog>
