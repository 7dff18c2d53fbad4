<script lang="ts">
  import { onMount } from 'svelte';
  import { isFailure } from '../../electron/api/errors.ts';
  import type { HostMessage } from '../../electron/api/host.ts';
  import { call } from '../bridge/engine.ts';
  import { askHost, onHostMessage } from '../bridge/host.ts';
  import { openDialogs } from '../common/dialogs.svelte.ts';
  import { toast, toastError, toastWarnings } from '../common/toasts.svelte.ts';
  import { say, t } from '../text/index.ts';
  import { commandOf, runCommand } from './commands.ts';
  import DropZone from './DropZone.svelte';
  import { obeyLaunch } from './launch.ts';
  import { navigation, type ScreenName } from './navigation.svelte.ts';
  import Rail from './Rail.svelte';
  import { SCREENS } from './screens.ts';
  import Toasts from './Toasts.svelte';

  const visited = $state<Partial<Record<ScreenName, boolean>>>({});
  const dialogs = $derived(openDialogs());

  $effect.pre(() => {
    visited[navigation.screen] = true;
  });

  function obey(message: HostMessage): void {
    if (message.type === 'open') void obeyLaunch(message);
    if (message.type === 'menu') void runCommand(message.command);
    if (message.type === 'engine-restarted') toast(t('shell-engine-restarted'), { tone: 'warn' });
  }

  function onkeydown(event: KeyboardEvent): void {
    const command = commandOf(event);
    if (!command) return;
    event.preventDefault();
    void runCommand(command);
  }

  onMount(() => {
    void askHost('ready', {}).then((launches) => Promise.all(launches.map(obeyLaunch)));
    void call('workstation.warnings', {}).then((warnings) => toastWarnings(warnings.map(say)));
    return onHostMessage(obey);
  });

  function onunhandledrejection(event: PromiseRejectionEvent): void {
    // Any call may be under way when the engine dies, and the window tells of that once for them all.
    if (isFailure(event.reason, 'engine-stopped')) event.preventDefault();
    else toastError(event.reason);
  }
</script>

<svelte:window {onkeydown} {onunhandledrejection} />

<div class="window" inert={dialogs.length > 0}>
  <Rail />
  <main>
    {#each SCREENS.filter((screen) => visited[screen.name]) as screen (screen.name)}
      <div class="screen" hidden={navigation.screen !== screen.name}>
        {#await screen.load() then { default: Content }}<Content />{/await}
      </div>
    {/each}
  </main>
</div>
{#each dialogs as shown (shown)}
  <div inert={shown !== dialogs.at(-1)}><shown.component {...shown.props} /></div>
{/each}
<Toasts />
<DropZone />

<style>
  .window {
    position: fixed;
    inset: 0 0 var(--toasts-height, 0);
    display: flex;
  }
  main,
  .screen {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }
</style>
