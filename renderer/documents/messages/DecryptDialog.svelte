<!-- Asked only when no key of the user's is named as a recipient, or several are. -->
<script lang="ts">
  import type { Identity, KeyRef } from '../../../electron/api/key.ts';
  import { KEY_FILES, pickFile } from '../../bridge/files.ts';
  import Button from '../../common/Button.svelte';
  import Callout from '../../common/Callout.svelte';
  import Dialog from '../../common/Dialog.svelte';
  import type { Closes } from '../../common/dialogs.svelte.ts';
  import KeyPicker from '../../common/KeyPicker.svelte';
  import { t } from '../../text/index.ts';

  let { fitting, close }: Closes<KeyRef> & { fitting: Identity[] } = $props();
  let identity = $state.raw<Identity>();

  function fits({ certificate }: Identity): boolean {
    return (
      fitting.length === 0 || fitting.some((one) => one.certificate.fingerprint === certificate.fingerprint)
    );
  }

  async function useFile(): Promise<void> {
    const file = await pickFile(KEY_FILES);
    if (file) close({ kind: 'file', file });
  }
</script>

<Dialog
  title={t('decrypt-title')}
  size="narrow"
  action={t('decrypt-action')}
  disabled={!identity}
  onclose={close}
  onsubmit={() => identity && close(identity.key)}
>
  {#if fitting.length === 0}<Callout tone="warn">{t('decrypt-not-named')}</Callout>{/if}
  <KeyPicker label={t('decrypt-key')} bind:value={identity} filter={fits} />
  <div><Button onclick={useFile}>{t('decrypt-key-file')}</Button></div>
</Dialog>
