<script lang="ts">
  import { onMount } from 'svelte';
  import type { KeyAlgorithmView } from '../../../electron/api/commands/keys.ts';
  import { call } from '../../bridge/engine.ts';
  import Pair from '../../common/Pair.svelte';
  import Select from '../../common/Select.svelte';
  import { toastError } from '../../common/toasts.svelte.ts';
  import { formatAlgorithm, t } from '../../text/index.ts';
  import type { NewKey } from './new-key.svelte.ts';
  import NewSecret from './NewSecret.svelte';
  import PlaceSelect from './PlaceSelect.svelte';

  let { key = $bindable() }: { key: NewKey } = $props();
  let all = $state.raw<KeyAlgorithmView[]>([]);

  const offered = $derived(all.filter(({ name }) => key.token?.algorithms.includes(name) ?? true));
  const sets = $derived(offered.find(({ name }) => name === key.algorithm)?.parameterSets ?? []);
  const labelOf = ({ name, title }: KeyAlgorithmView): string =>
    name === 'gost2001'
      ? t('certs-old-algorithm', { title: formatAlgorithm(title) })
      : formatAlgorithm(title);

  onMount(() => void call('keys.algorithms', {}).then(({ algorithms }) => (all = algorithms), toastError));

  $effect(() => {
    if (all.length === 0) return;
    if (!offered.some(({ name }) => name === key.algorithm)) key.algorithm = offered[0]?.name ?? '';
    if (!sets.some((name) => name === key.parameterSet)) key.parameterSet = sets[0];
  });
</script>

<PlaceSelect bind:token={key.token} />
<Pair>
  <Select
    label={t('certs-algorithm')}
    options={offered.map((one) => ({ value: one.name, label: labelOf(one) }))}
    bind:value={key.algorithm}
  />
  {#if sets.length > 0}
    <Select
      label={t('certs-parameter-set')}
      hint={t('certs-parameter-set-hint')}
      options={sets.map((name) => ({ value: name, label: name }))}
      bind:value={key.parameterSet}
    />
  {/if}
</Pair>
{#if !key.token}
  <NewSecret label={t('certs-password-new')} hint={t('certs-password-hint')} bind:value={key.password} />
{/if}
