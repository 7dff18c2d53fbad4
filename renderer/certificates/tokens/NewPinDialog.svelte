<!-- Sets a token's PIN, on the word of the current PIN or of the administrator's. -->
<script lang="ts">
  import { MAX_PIN_LENGTH, type TokenView } from '../../../electron/api/key.ts';
  import { notice } from '../../../electron/api/messages/index.ts';
  import { call } from '../../bridge/engine.ts';
  import type { Closes } from '../../common/dialogs.svelte.ts';
  import FormDialog from '../../common/FormDialog.svelte';
  import TextField from '../../common/TextField.svelte';
  import { toast } from '../../common/toasts.svelte.ts';
  import { say, t } from '../../text/index.ts';
  import NewSecret from '../forms/NewSecret.svelte';
  import PinWarning from './PinWarning.svelte';

  let { token, purpose, close }: { token: TokenView; purpose: 'change' | 'unblock' } & Closes<null> =
    $props();
  let pin = $state('');
  let newPin = $state('');
  let latest = $derived(token);

  const isChange = $derived(purpose === 'change');
  const warning = $derived(isChange ? latest.pinWarning : latest.adminPinWarning);

  async function work(): Promise<null> {
    const input = { token: token.ref, newPin };
    try {
      await (isChange
        ? call('tokens.changePin', { ...input, pin })
        : call('tokens.unblock', { ...input, adminPin: pin }));
    } catch (error) {
      // The same PIN must not be sent again by a second Enter, nor before the new warning is shown.
      pin = '';
      latest = await call('tokens.info', { token: token.ref }).catch(() => latest);
      throw error;
    }
    toast(say(notice('pin-changed', { token: token.label })));
    return null;
  }
</script>

<FormDialog
  title={t(`certs-pin-${purpose}-title`, { token: token.label })}
  action={t(isChange ? 'certs-change' : 'certs-pin-unblock-action')}
  disabled={warning === 'locked'}
  {work}
  {close}
>
  {#if !isChange}<p class="muted">{t('certs-pin-unblock-text')}</p>{/if}
  <PinWarning {warning} />
  {#if token.pinPad}
    <p>{t('pin-pad')}</p>
  {:else}
    <TextField
      label={t(isChange ? 'certs-pin-current' : 'certs-pin-admin')}
      type="password"
      required
      maxlength={MAX_PIN_LENGTH}
      bind:value={pin}
    />
    <NewSecret
      label={t('certs-pin-new')}
      hint={say(notice('token-pin-size', token.pinLength))}
      bind:value={newPin}
    />
  {/if}
</FormDialog>
