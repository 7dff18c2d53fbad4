<!-- A new PIN or password, typed twice. The form cannot be sent while the two differ. -->
<script lang="ts">
  import { MAX_PIN_LENGTH } from '../../../electron/api/key.ts';
  import Pair from '../../common/Pair.svelte';
  import TextField from '../../common/TextField.svelte';
  import { t } from '../../text/index.ts';

  let { label, hint, value = $bindable() }: { label: string; hint?: string; value: string } = $props();
  let again = $state('');

  const SECRET = { type: 'password', required: true, maxlength: MAX_PIN_LENGTH } as const;
  const differs = $derived(again !== '' && again !== value);
</script>

<Pair>
  <TextField {label} {hint} {...SECRET} bind:value />
  <TextField
    label={t('certs-repeat')}
    error={differs && !value.startsWith(again) ? t('certs-differ') : undefined}
    {...SECRET}
    bind:value={again}
    {@attach (input: HTMLInputElement) => input.setCustomValidity(differs ? t('certs-differ') : '')}
  />
</Pair>
