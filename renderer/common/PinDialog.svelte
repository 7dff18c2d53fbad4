<script lang="ts">
  import type { Notice } from '../../electron/api/catalogue.ts';
  import { MAX_PIN_LENGTH, type PinPrompt } from '../../electron/api/key.ts';
  import { say, t } from '../text/index.ts';
  import Callout from './Callout.svelte';
  import Dialog from './Dialog.svelte';
  import type { Closes } from './dialogs.svelte.ts';
  import TextField from './TextField.svelte';

  interface Props extends Closes<{ pin?: string; signaturePin?: string }> {
    prompt: PinPrompt;
    /** Why the last try failed. */
    refusal?: Notice;
    needsSignaturePin?: boolean;
  }

  let { prompt, refusal, needsSignaturePin = false, close }: Props = $props();
  let pin = $state<string>();
  let signaturePin = $state<string>();

  const SECRET = { type: 'password', required: true, maxlength: MAX_PIN_LENGTH } as const;
  const isPassword = $derived(prompt.need === 'password');
  const isGrave = $derived(prompt.warning === 'locked' || prompt.warning === 'final-try');
</script>

<Dialog
  title={t(isPassword ? 'pin-title-password' : 'pin-title')}
  size="narrow"
  action={t('continue')}
  disabled={prompt.warning === 'locked'}
  onclose={close}
  onsubmit={() => close({ pin, signaturePin })}
>
  {#if refusal}<Callout tone="bad">{say(refusal)}</Callout>{/if}
  {#if prompt.warning}
    <Callout tone={isGrave ? 'bad' : 'warn'}>{t(`pin-warning-${prompt.warning}`)}</Callout>
  {/if}
  {#if prompt.need === 'pad'}
    <p>{t('pin-pad')}</p>
  {:else if prompt.need !== 'none'}
    {@const label = t(isPassword ? 'pin-field-password' : 'pin-field', { label: prompt.label })}
    <TextField {label} {...SECRET} bind:value={pin} />
  {/if}
  {#if needsSignaturePin}
    <TextField label={t('pin-field-signature')} {...SECRET} bind:value={signaturePin} />
  {/if}
</Dialog>
