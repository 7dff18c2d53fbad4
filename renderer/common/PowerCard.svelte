<!-- A power of attorney: one under which a signature was made, or one that the user keeps. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { KeptPower } from '../../electron/api/commands/powers.ts';
  import type { PowerOfAttorney } from '../../electron/api/power.ts';
  import { formatDate, t } from '../text/index.ts';
  import Facts from './Facts.svelte';
  import Tag from './Tag.svelte';

  let { power, children }: { power: PowerOfAttorney | KeptPower; children?: Snippet } = $props();

  const facts = $derived([
    { label: t('power-principal'), value: power.principal },
    { label: t('power-representatives'), value: power.representatives.join('\n') },
    { label: t('power-powers'), value: power.powers.join('\n') },
    { label: t('power-term'), value: `${formatDate(power.from)} – ${formatDate(power.until)}` },
    { label: t('power-number'), value: power.number, mono: true },
    { label: t('power-parent'), value: power.passedOnFrom, mono: true },
  ]);
</script>

<div class="power stack tight" role="group" aria-label={t('power-title')}>
  <div class="row wrap">
    <strong>{t('power-title')}</strong>
    {#if 'status' in power}<Tag tone={power.status === 'confirmed' ? 'good' : 'warn'}>
        {t(`power-status-${power.status}`)}
      </Tag>{:else if power.expiry}<Tag tone={power.expiry === 'soon' ? 'warn' : 'bad'}>
        {t(`power-expiry-${power.expiry}`)}
      </Tag>{/if}
  </div>
  <div class="small"><Facts {facts} /></div>
  <p class="small muted">{t('power-limits')}</p>
  {@render children?.()}
</div>

<style>
  .power {
    padding: var(--s2) 0;
    border-block: 1px solid var(--line);
  }
</style>
