<!-- A tick for each power of attorney that the signer keeps and that has not ended. -->
<script lang="ts">
  import type { KeptPower } from '../../../electron/api/commands/powers.ts';
  import Checkbox from '../../common/Checkbox.svelte';
  import { powersOf } from '../../common/kept-powers.svelte.ts';
  import { formatDate, t } from '../../text/index.ts';
  import type { Choices } from './choices.svelte.ts';

  let { choices }: { choices: Choices } = $props();
  let powers = $state.raw<KeptPower[]>([]);

  $effect(() => {
    const certificate = choices.identity?.certificate;
    let isLatest = true;
    void (certificate ? powersOf(certificate) : Promise.resolve([])).then((found) => {
      if (!isLatest) return;
      powers = found.filter(({ expiry }) => expiry !== 'expired');
      // A tick does not carry over to a key that the power is not for.
      choices.powers = choices.powers.filter((number) => powers.some((one) => one.number === number));
    });
    return () => (isLatest = false);
  });

  function tick(number: string, isTicked: boolean): void {
    choices.powers = [...choices.powers.filter((one) => one !== number), ...(isTicked ? [number] : [])];
  }
</script>

{#each powers as { number, principal, until, expiry } (number)}
  <Checkbox
    label={t('power-enclose', { principal })}
    hint={t(expiry ? 'power-until-soon' : 'power-until', { number, date: formatDate(until) })}
    checked={choices.powers.includes(number)}
    onchange={(isTicked) => tick(number, isTicked)}
  />
{/each}
