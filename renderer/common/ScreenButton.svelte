<!-- Leads to the screen on which something can be put right, out of any dialog. -->
<script lang="ts">
  import { goTo } from '../shell/navigation.svelte.ts';
  import { t } from '../text/index.ts';
  import Button from './Button.svelte';
  import { closeDialogs } from './dialogs.svelte.ts';

  let { screen }: { screen: 'certificates' | 'settings' } = $props();

  function go(): void {
    closeDialogs();
    goTo(screen);
  }
</script>

<div><Button onclick={go}>{t(`open-${screen}`)}</Button></div>
