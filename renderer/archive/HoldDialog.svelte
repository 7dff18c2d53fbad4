<script lang="ts">
  import type { DocumentSummary } from '../../electron/api/record.ts';
  import { call } from '../bridge/engine.ts';
  import type { Closes } from '../common/dialogs.svelte.ts';
  import FormDialog from '../common/FormDialog.svelte';
  import TextField from '../common/TextField.svelte';
  import { t } from '../text/index.ts';

  let { id, close }: { id: string } & Closes<DocumentSummary> = $props();
  let reason = $state('');
</script>

<FormDialog
  title={t('archive-hold-title')}
  size="narrow"
  action={t('archive-hold-action')}
  disabled={!reason.trim()}
  work={(control) => call('archive.hold', { id, reason }, control)}
  {close}
>
  <p>{t('archive-hold-text')}</p>
  <TextField label={t('archive-reason')} maxlength={2000} bind:value={reason} />
</FormDialog>
