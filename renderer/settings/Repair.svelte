<!-- Damaged files of the data folder, and their repair. It shows nothing while there are none. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { Damage } from '../../electron/api/commands/backup.ts';
  import { archive } from '../archive/archive.svelte.ts';
  import ProblemList from '../archive/ProblemList.svelte';
  import { phrase } from '../archive/wording.ts';
  import { call } from '../bridge/engine.ts';
  import Button from '../common/Button.svelte';
  import Callout from '../common/Callout.svelte';
  import { Task } from '../common/task.svelte.ts';
  import TaskStatus from '../common/TaskStatus.svelte';
  import { dismiss, toasts } from '../common/toasts.svelte.ts';
  import { navigation } from '../shell/navigation.svelte.ts';
  import { t } from '../text/index.ts';
  import { reloadData } from './reload.ts';

  const task = new Task();
  let damage = $state.raw<Damage[]>([]);
  let repaired = $state.raw<{ damage: Damage[]; path: string }>();

  $effect(() => {
    void archive.revision;
    if (navigation.screen !== 'settings') return void (repaired = undefined);
    void untrack(look);
  });

  async function look(): Promise<void> {
    damage = (await task.run((control) => call('backup.findDamage', {}, control)))?.damage ?? damage;
    // What they say is now either shown here, or no longer true.
    for (const { id } of toasts.filter(({ error }) => error?.code === 'store-damaged')) dismiss(id);
  }

  async function repair(): Promise<void> {
    const result = await task.run((control) => call('backup.repair', {}, control));
    if (!result) return;
    if (result.setAside)
      repaired = { damage: result.damage.filter((one) => one.isRepairable), path: result.setAside };
    await reloadData();
  }
</script>

{#if damage.length > 0 || repaired || task.error}
  <div class="repair stack">
    {#if damage.length > 0}
      <Callout tone="bad">
        <strong>{t('archive-damage-title')}</strong>
        <ProblemList problems={damage.map(({ remedy }) => remedy)} />
        {#if damage.some(({ isRepairable }) => isRepairable)}
          <div><Button disabled={task.running} onclick={repair}>{t('archive-damage-repair')}</Button></div>
        {/if}
      </Callout>
    {/if}
    {#if repaired}
      <Callout tone="warn">
        <strong>{t('archive-damage-repaired')}</strong>
        <ProblemList problems={repaired.damage.map(({ remedy }) => remedy)} />
        <p>{phrase('set-aside', { path: repaired.path })}</p>
      </Callout>
    {/if}
    <TaskStatus {task} />
  </div>
{/if}

<style>
  .repair {
    max-width: 820px;
    margin: var(--s4) auto;
    padding-inline: var(--s4);
  }
</style>
