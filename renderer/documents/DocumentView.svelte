<!-- One document: what it looks like in the middle, and its signatures or the signing form on the right. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import Tabs from '../common/Tabs.svelte';
  import { onCommand } from '../shell/navigation.svelte.ts';
  import { t } from '../text/index.ts';
  import type { OpenDocument } from './open-document.svelte.ts';
  import Preview from './Preview.svelte';
  import SignaturesPanel from './SignaturesPanel.svelte';
  import { Signing } from './signing/signing.svelte.ts';
  import SignPanel from './signing/SignPanel.svelte';
  import StampLayer from './signing/StampLayer.svelte';

  let { document }: { document: OpenDocument } = $props();
  const signing = new Signing(untrack(() => document));

  let chosenTab = $state<'signatures' | 'sign'>();
  // A file with no signature was most likely opened in order to sign it.
  const isToSign = $derived(
    document.verdict === 'unsigned' && !document.contents.opened && !document.certificate,
  );
  const tab = $derived(chosenTab ?? (isToSign || document.isToBeSigned ? 'sign' : 'signatures'));
  const tabs = $derived([
    {
      value: 'signatures' as const,
      label: t('documents-signatures'),
      count: document.signatureCount,
    },
    { value: 'sign' as const, label: t('sign-tab') },
  ]);

  function choose(value: typeof tab): void {
    chosenTab = value;
    // What is signed is the file as it is, so that must be what is shown.
    if (value === 'sign') document.revision = undefined;
  }

  onCommand('documents', 'sign', () => (tab === 'sign' ? signing.sign() : choose('sign')));
</script>

<Preview {document} own={tab === 'sign'}>
  {#snippet overlay(page, scale)}
    {#if tab === 'sign'}<StampLayer {signing} {page} {scale} />{/if}
  {/snippet}
</Preview>
<div class="inspector">
  <Tabs label={t('documents-inspector')} {tabs} bind:value={() => tab, choose}>
    {#snippet children(shown)}
      {#if shown === 'sign'}<SignPanel {signing} />{:else}<SignaturesPanel {document} />{/if}
    {/snippet}
  </Tabs>
</div>

<style>
  .inspector {
    display: flex;
    flex-direction: column;
    border-left: 1px solid var(--line);
    background: var(--surface);
  }
</style>
