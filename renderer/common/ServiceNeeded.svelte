<!-- Shown for as long as the settings name no time-stamp service. -->
<script lang="ts">
  import { t } from '../text/index.ts';
  import Callout from './Callout.svelte';
  import { preferences } from './preferences.svelte.ts';
  import ScreenButton from './ScreenButton.svelte';
</script>

{#if !preferences.settings.tsa}
  <Callout tone="warn">
    <p>{t('sign-level-needs-service')}</p>
    <ScreenButton screen="settings" />
  </Callout>
{/if}
