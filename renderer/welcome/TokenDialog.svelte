<!-- Waits for a token with a certificate, and explains what is missing until there is one. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import { failure } from '../../electron/api/errors.ts';
  import type { KeyView } from '../../electron/api/key.ts';
  import Button from '../common/Button.svelte';
  import Callout from '../common/Callout.svelte';
  import Dialog from '../common/Dialog.svelte';
  import type { Closes } from '../common/dialogs.svelte.ts';
  import { identities } from '../common/identities.svelte.ts';
  import ScreenButton from '../common/ScreenButton.svelte';
  import Drivers from '../settings/Drivers.svelte';
  import { say, t } from '../text/index.ts';

  let { close }: Closes<KeyView> = $props();
  const found = $derived(identities.all?.find((identity) => identity.token));
  const storage = $derived(identities.tokens.find((token) => token.onlyStores));

  onMount(() => identities.watch());
</script>

<Dialog title={t('welcome-token')} onclose={close} onsubmit={() => close(found)}>
  {#if found}
    <Callout tone="good">{t('welcome-ready', { name: found.certificate.name })}</Callout>
  {:else if storage}
    <Callout tone="warn">{say(failure('token-only-stores', { token: storage.label }))}</Callout>
  {:else if identities.tokens.length > 0}
    <Callout>
      <p>{t('welcome-token-empty')}</p>
      <ScreenButton screen="certificates" />
    </Callout>
  {:else}
    <Callout>{t('welcome-token-waiting')}</Callout>
  {/if}
  <h3>{t('settings-drivers')}</h3>
  <Drivers inDialog />
  {#snippet actions()}<Button type="submit" kind="primary">{t('done')}</Button>{/snippet}
</Dialog>
