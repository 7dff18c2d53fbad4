<script lang="ts">
  import type { FileRef } from '../../electron/api/command.ts';
  import type { KeyView } from '../../electron/api/key.ts';
  import { call } from '../bridge/engine.ts';
  import { CERTIFICATE_FILES, pickFile } from '../bridge/files.ts';
  import Button from '../common/Button.svelte';
  import type { Closes } from '../common/dialogs.svelte.ts';
  import FormDialog from '../common/FormDialog.svelte';
  import { visibleName } from '../common/look.ts';
  import TextField from '../common/TextField.svelte';
  import { t } from '../text/index.ts';

  let { file, close }: { file: FileRef } & Closes<KeyView> = $props();
  let password = $state('');
  let certificate = $state.raw<FileRef>();

  async function chooseCertificate(): Promise<void> {
    certificate = await pickFile(CERTIFICATE_FILES);
  }
</script>

<FormDialog
  title={t('welcome-file')}
  size="narrow"
  action={t('welcome-import')}
  work={(control) => call('keys.import', { file, certificate, pin: password }, control)}
  {close}
>
  <TextField
    label={t('pin-field-password', { label: visibleName(file.name) })}
    hint={t('welcome-file-password')}
    type="password"
    required
    bind:value={password}
  />
  <!-- A PKCS#12 file carries its certificate. -->
  {#if !/\.(p12|pfx)$/i.test(file.name)}
    <Button onclick={chooseCertificate}>
      {certificate ? visibleName(certificate.name) : t('welcome-file-certificate')}
    </Button>
  {/if}
</FormDialog>
