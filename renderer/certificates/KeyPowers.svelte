<!-- The powers of attorney that are kept for a key's owner. -->
<script lang="ts">
  import type { CertificateSummary } from '../../electron/api/certificate.ts';
  import Button from '../common/Button.svelte';
  import { confirm } from '../common/dialogs.svelte.ts';
  import { addPowers, hasIdentifiers, powersOf, removePower } from '../common/kept-powers.svelte.ts';
  import PowerCard from '../common/PowerCard.svelte';
  import { t } from '../text/index.ts';

  let { certificate }: { certificate: CertificateSummary } = $props();

  async function remove(number: string): Promise<void> {
    const question = {
      title: t('power-remove'),
      text: t('power-remove-text', { number }),
      action: t('power-remove'),
    };
    if (await confirm({ ...question, danger: true })) await removePower(number);
  }
</script>

{#if hasIdentifiers(certificate)}
  {#await powersOf(certificate) then powers}
    {#each powers as power (power.number)}
      <PowerCard {power}>
        <div><Button onclick={() => remove(power.number)}>{t('power-remove')}</Button></div>
      </PowerCard>
    {/each}
  {/await}
  <div><Button onclick={() => addPowers(certificate)}>{t('power-add')}</Button></div>
{/if}
