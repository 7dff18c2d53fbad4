<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import X from '@lucide/svelte/icons/x';
  import type { Devices } from '../../electron/api/commands/tokens.ts';
  import { notice } from '../../electron/api/messages/index.ts';
  import { call } from '../bridge/engine.ts';
  import { isDesktop } from '../bridge/files.ts';
  import { askHost } from '../bridge/host.ts';
  import Button from '../common/Button.svelte';
  import { watchDevices } from '../common/devices.ts';
  import { identities } from '../common/identities.svelte.ts';
  import { isLocked } from '../common/preferences.svelte.ts';
  import Tag from '../common/Tag.svelte';
  import { Task } from '../common/task.svelte.ts';
  import TaskStatus from '../common/TaskStatus.svelte';
  import { navigation } from '../shell/navigation.svelte.ts';
  import { say, t } from '../text/index.ts';

  let { inDialog = false }: { inDialog?: boolean } = $props();
  const isInView = $derived(inDialog || navigation.screen === 'settings');
  const task = new Task();
  let devices = $state.raw<Devices>();

  // A driver that the user installs meanwhile appears by itself.
  $effect(() => (isInView ? watchDevices((found) => (devices = found)) : undefined));

  async function change(work: () => Promise<Devices>): Promise<void> {
    devices = (await task.run(work)) ?? devices;
    await identities.refresh();
  }

  async function add(): Promise<void> {
    const driver = await askHost('pick-driver', {});
    if (driver) await change(() => call('tokens.addDriver', { driver }));
  }
</script>

{#each devices?.drivers ?? [] as { path, chosen, error } (path)}
  <div class="row">
    <div class="grow">
      <p class="mono">{path}</p>
      {#if error}<p class="small muted">{say(error)}</p>{/if}
    </div>
    <Tag tone={error ? 'bad' : 'good'}>{t(error ? 'settings-driver-failed' : 'settings-driver-loaded')}</Tag>
    {#if chosen}
      <Button
        kind="quiet"
        icon={X}
        label={t('remove')}
        onclick={() => change(() => call('tokens.removeDriver', { path }))}
      />
    {/if}
  </div>
{:else}
  {#if devices && !isLocked('drivers')}<p class="muted">{t('settings-no-driver')}</p>{/if}
{/each}
<TaskStatus {task} />
{#if isLocked('drivers')}
  <p class="small muted">{say(notice('policy-locks-drivers'))}</p>
{:else if isDesktop}
  <div><Button icon={Plus} onclick={add}>{t('settings-add-driver')}</Button></div>
{:else}
  <!-- A page must never be able to upload code for the engine to run. -->
  <p class="small muted">
    {t('settings-driver-by-command')}
    <code class="mono" style:display="block">pechat token add-driver FILE</code>
  </p>
{/if}
