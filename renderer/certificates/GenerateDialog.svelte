<script lang="ts">
  import { MAX_LABEL_LENGTH, type KeyView } from '../../electron/api/key.ts';
  import { call } from '../bridge/engine.ts';
  import type { Closes } from '../common/dialogs.svelte.ts';
  import FormDialog from '../common/FormDialog.svelte';
  import TextField from '../common/TextField.svelte';
  import { t } from '../text/index.ts';
  import { NewKey } from './forms/new-key.svelte.ts';
  import NewKeyFields from './forms/NewKeyFields.svelte';

  let { close }: Closes<KeyView> = $props();
  let key = $state.raw(new NewKey());
  let label = $state('');

  const work = (): Promise<KeyView> => key.order((order) => call('keys.generate', { ...order, label }));
</script>

<FormDialog title={t('certs-generate-title')} action={t('certs-generate-action')} {work} {close}>
  <TextField
    label={t('certs-key-label')}
    required
    pattern=".*\S.*"
    maxlength={MAX_LABEL_LENGTH}
    bind:value={label}
  />
  <NewKeyFields bind:key />
</FormDialog>
