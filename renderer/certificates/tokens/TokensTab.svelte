<script lang="ts">
  import Usb from '@lucide/svelte/icons/usb';
  import { failure } from '../../../electron/api/errors.ts';
  import { IDLE_MINUTES, type TokenView } from '../../../electron/api/key.ts';
  import { notice } from '../../../electron/api/messages/index.ts';
  import { call } from '../../bridge/engine.ts';
  import { pickFile } from '../../bridge/files.ts';
  import Button from '../../common/Button.svelte';
  import Callout from '../../common/Callout.svelte';
  import { ask } from '../../common/dialogs.svelte.ts';
  import EmptyState from '../../common/EmptyState.svelte';
  import ErrorNote from '../../common/ErrorNote.svelte';
  import Facts, { type Fact } from '../../common/Facts.svelte';
  import ScreenButton from '../../common/ScreenButton.svelte';
  import { say, t } from '../../text/index.ts';
  import { importCertificate } from '../actions.ts';
  import Browser from '../Browser.svelte';
  import type { Entry } from '../entries.ts';
  import { withTokenPin } from '../forms/token-pin.ts';
  import { keyring } from '../keyring.svelte.ts';
  import NewPinDialog from './NewPinDialog.svelte';
  import PinWarning from './PinWarning.svelte';

  const drivers = $derived(keyring.devices?.drivers ?? []);
  const faults = $derived(drivers.flatMap(({ error }) => error ?? []));
  const entries = $derived(keyring.devices?.tokens.map(entryOf) ?? []);

  function entryOf(token: TokenView): Entry<TokenView> {
    const isLocked = token.pinWarning === 'locked';
    return {
      id: token.uri,
      icon: Usb,
      title: token.label || token.serial,
      note: `${say(notice(`token-type-${token.type}`))} · ${token.serial}`,
      tags: [
        token.loggedIn && { tone: 'good', text: t('certs-logged-in') },
        token.pinWarning && {
          tone: isLocked ? 'bad' : 'warn',
          text: t(isLocked ? 'certs-pin-locked' : 'certs-pin-attention'),
        },
      ],
      subject: token,
    };
  }

  function factsOf(token: TokenView): Fact[] {
    const label = (field: 'type' | 'model' | 'manufacturer' | 'serial' | 'driver' | 'admin-pin'): string =>
      say(notice(`token-field-${field}`));
    return [
      { label: label('type'), value: say(notice(`token-type-${token.type}`)) },
      { label: label('model'), value: token.model },
      { label: label('manufacturer'), value: token.manufacturer },
      { label: label('serial'), value: token.serial, mono: true },
      { label: t('certs-login'), value: t(token.loggedIn ? 'certs-logged-in' : 'certs-logged-out') },
      {
        label: label('admin-pin'),
        value: token.adminPinWarning && say(notice(`pin-warning-${token.adminPinWarning}`)),
      },
      { label: label('driver'), value: token.driver, mono: true },
    ];
  }

  const logIn = (view: TokenView): Promise<void> =>
    keyring.change(() => withTokenPin(view, ({ pin }) => call('tokens.login', { token: view.ref, pin })));
  const logOut = ({ ref }: TokenView): Promise<void> =>
    keyring.change(() => call('tokens.logout', { token: ref }));

  const writeCertificate = (token: TokenView): Promise<void> =>
    keyring.change(async () => {
      const file = await pickFile();
      if (!file) return;
      const found = await call('certificates.recognise', { file });
      if (found.kind !== 'certificate') throw failure('certificate-absent');
      const key = found.key?.token?.uri === token.uri ? found.key : undefined;
      await importCertificate(file, { ...found, key }, token);
    });
</script>

{#if faults.length > 0}
  <div class="stack padded">
    {#each faults as error, index (index)}<ErrorNote {error} />{/each}
  </div>
{/if}
<Browser tab="tokens" {entries}>
  {#snippet empty()}
    {@const missing = keyring.devices && drivers.length === 0 ? 'drivers' : 'tokens'}
    <EmptyState icon={Usb} title={t(`certs-${missing}-empty`)} text={t(`certs-${missing}-empty-text`)}>
      <ScreenButton screen="settings" />
    </EmptyState>
  {/snippet}
  {#snippet detail(token)}
    <h2>{token.label || token.serial}</h2>
    <PinWarning warning={token.pinWarning} />
    {#if token.onlyStores}
      <Callout tone="warn">{say(failure('token-only-stores', { token: token.label }))}</Callout>
    {/if}
    <div class="row wrap">
      <Button
        disabled={token.pinWarning === 'locked'}
        onclick={() => (token.loggedIn ? logOut(token) : logIn(token))}
      >
        {t(token.loggedIn ? 'certs-log-out' : 'certs-log-in')}
      </Button>
      <Button
        disabled={token.pinWarning === 'locked'}
        onclick={() => ask(NewPinDialog, { token, purpose: 'change' })}
      >
        {t('certs-pin-change')}
      </Button>
      <Button onclick={() => ask(NewPinDialog, { token, purpose: 'unblock' })}>
        {t('certs-pin-unblock')}
      </Button>
    </div>
    <Facts facts={factsOf(token)} />
    <p class="small muted">{t('certs-login-hint', { minutes: IDLE_MINUTES })}</p>
    <div>
      <Button disabled={token.readOnly} onclick={() => writeCertificate(token)}>{t('certs-write')}</Button>
    </div>
  {/snippet}
</Browser>
