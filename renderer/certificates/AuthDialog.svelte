<!-- Both sides of a challenge and response. -->
<script lang="ts">
  import type { Result } from '../../electron/api/contract.ts';
  import { MAX_SALT_LENGTH } from '../../electron/api/commands/auth.ts';
  import type { Identity } from '../../electron/api/key.ts';
  import { notice } from '../../electron/api/messages/index.ts';
  import { call } from '../bridge/engine.ts';
  import Button from '../common/Button.svelte';
  import Callout from '../common/Callout.svelte';
  import type { Closes } from '../common/dialogs.svelte.ts';
  import FormDialog from '../common/FormDialog.svelte';
  import { identityId } from '../common/identities.svelte.ts';
  import KeyPicker from '../common/KeyPicker.svelte';
  import { withPin } from '../common/pin.ts';
  import Tabs from '../common/Tabs.svelte';
  import TextField from '../common/TextField.svelte';
  import { toastError } from '../common/toasts.svelte.ts';
  import { formatDateTime, say, t } from '../text/index.ts';
  import LongText from './forms/LongText.svelte';

  let { close }: Closes<never> = $props();
  let side = $state<'respond' | 'check'>('respond');
  let identity = $state.raw<Identity>();
  let salt = $state('');
  let answer = $state.raw<{ salt: string; by: string; pem: string }>();
  let challenge = $state.raw<Result<'auth.challenge'>>();
  let response = $state('');
  let proof = $state.raw<{ response: string } & Result<'auth.check'>>();

  const tabs = $derived(
    (['respond', 'check'] as const).map((value) => ({ value, label: t(`certs-auth-tab-${value}`) })),
  );

  async function respond(): Promise<undefined> {
    if (!identity) return;
    const asked = { salt, by: identityId(identity) };
    const { pem } = await withPin(identity.key, (use) =>
      call('auth.respond', { ...use, salt: asked.salt.trim() }),
    );
    answer = { ...asked, pem };
  }

  async function giveChallenge(): Promise<void> {
    challenge = await call('auth.challenge', {});
    response = '';
  }

  async function check(): Promise<undefined> {
    proof = undefined;
    const input = { response, salt: challenge?.salt };
    proof = { ...input, ...(await call('auth.check', input)) };
  }
</script>

<FormDialog
  title={t('certs-auth-title')}
  action={t(`certs-auth-${side}`)}
  disabled={side === 'respond' ? !identity : !response.trim()}
  work={() => (side === 'respond' ? respond() : check())}
  {close}
>
  <Tabs label={t('certs-auth-title')} {tabs} bind:value={side}>
    <div class="stack side">
      {#if side === 'respond'}
        <TextField
          label={t('certs-auth-salt')}
          hint={t('certs-auth-salt-hint')}
          required
          maxlength={MAX_SALT_LENGTH}
          bind:value={salt}
        />
        <KeyPicker bind:value={identity} />
        {#if identity && answer?.salt === salt && answer.by === identityId(identity)}
          <LongText
            label={t('certs-auth-response')}
            hint={t('certs-auth-response-hint')}
            value={answer.pem}
            readonly
          />
        {/if}
      {:else}
        <div>
          <Button onclick={() => giveChallenge().catch(toastError)}>{t('certs-auth-challenge')}</Button>
        </div>
        {#if challenge}
          {@const hint = t('certs-auth-challenge-hint', { time: formatDateTime(challenge.expires) })}
          <LongText label={t('certs-auth-salt')} {hint} value={challenge.salt} readonly rows={2} />
        {/if}
        <LongText label={t('certs-auth-response')} bind:value={response} />
        {#if proof?.response === response}
          {@const { name, fingerprint } = proof.signer}
          <Callout tone="good">{say(notice('auth-proven', { name, fingerprint }))}</Callout>
          {#each proof.warnings as warning, index (index)}<Callout tone="warn">{say(warning)}</Callout>{/each}
        {/if}
      {/if}
    </div>
  </Tabs>
  {#snippet actions()}<Button onclick={() => close()}>{t('close')}</Button>{/snippet}
</FormDialog>

<style>
  .side {
    padding-top: var(--s3);
  }
</style>
