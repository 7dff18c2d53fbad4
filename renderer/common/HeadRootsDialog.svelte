<!-- The newest Russian head roots count only once the user has compared their fingerprints. -->
<script lang="ts">
  import type { TrustSetStatus } from '../../electron/api/trust-sets.ts';
  import { formatFingerprint, t } from '../text/index.ts';
  import Button from './Button.svelte';
  import Checkbox from './Checkbox.svelte';
  import Dialog from './Dialog.svelte';
  import type { Closes } from './dialogs.svelte.ts';

  let { roots, close }: { roots: TrustSetStatus['unconfirmed'] } & Closes<string[]> = $props();
  let compared = $state<string[]>([]);

  function tick(fingerprint: string, isTicked: boolean): void {
    compared = isTicked ? [...compared, fingerprint] : compared.filter((one) => one !== fingerprint);
  }
</script>

<Dialog title={t('sets-roots-title')} onclose={close} onsubmit={() => close([...compared])}>
  <p>{t('sets-roots-text')}</p>
  {#each roots as { year, fingerprint } (fingerprint)}
    <div>
      <Checkbox
        label={t('sets-root-same', { year: String(year) })}
        onchange={(isTicked) => tick(fingerprint, isTicked)}
      />
      <p class="mono">{formatFingerprint(fingerprint)}</p>
    </div>
  {/each}
  {#snippet actions()}
    <Button onclick={() => close()}>{t('sets-later')}</Button>
    <Button kind="primary" type="submit" disabled={compared.length === 0}>{t('sets-roots-confirm')}</Button>
  {/snippet}
</Dialog>
