<!-- Puts a stored key under a new password: in the store itself, or in a PKCS#12 copy. -->
<script lang="ts">
  import type { KeyView } from '../../electron/api/key.ts';
  import { call } from '../bridge/engine.ts';
  import { saveAs } from '../bridge/files.ts';
  import Callout from '../common/Callout.svelte';
  import type { Closes } from '../common/dialogs.svelte.ts';
  import FormDialog from '../common/FormDialog.svelte';
  import { withPin } from '../common/pin.ts';
  import { toast } from '../common/toasts.svelte.ts';
  import { t } from '../text/index.ts';
  import { fileName } from './entries.ts';
  import NewSecret from './forms/NewSecret.svelte';

  let { view, purpose, close }: { view: KeyView; purpose: 'password' | 'backup' } & Closes<null> = $props();
  let newPin = $state('');

  const backUp = (): Promise<null | undefined> =>
    saveAs(fileName(view.label, 'p12'), (destination) =>
      withPin(view.key, (use) => call('keys.export', { ...use, ...destination, newPin })),
    );

  async function change(): Promise<null> {
    await withPin(view.key, (use) => call('keys.changePassword', { ...use, newPin }));
    toast(t('certs-password-changed'));
    return null;
  }
</script>

<FormDialog
  title={t(`certs-${purpose}-title`)}
  action={t(purpose === 'backup' ? 'certs-save' : 'certs-change')}
  work={purpose === 'backup' ? backUp : change}
  {close}
>
  {#if purpose === 'backup'}<Callout tone="warn">{t('certs-backup-text')}</Callout>{/if}
  <NewSecret label={t(`certs-${purpose}-new`)} hint={t('certs-password-hint')} bind:value={newPin} />
</FormDialog>
