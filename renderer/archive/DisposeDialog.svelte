<!-- Names all that will be lost, and asks. -->
<script lang="ts">
  import type { DisposalAct } from '../../electron/api/commands/archive.ts';
  import type { Result } from '../../electron/api/contract.ts';
  import { call } from '../bridge/engine.ts';
  import type { Closes } from '../common/dialogs.svelte.ts';
  import FormDialog from '../common/FormDialog.svelte';
  import { visibleName } from '../common/look.ts';
  import type { Control } from '../common/task.svelte.ts';
  import TextField from '../common/TextField.svelte';
  import { t } from '../text/index.ts';

  let { plan, close }: { plan: DisposalAct } & Closes<Result<'archive.dispose'>> = $props();
  let reason = $state('');

  function dispose(control: Control): Promise<Result<'archive.dispose'>> {
    const ids = plan.documents.map(({ id }) => id);
    return call('archive.dispose', { ids, reason: reason.trim() || undefined, confirmed: true }, control);
  }
</script>

<FormDialog
  title={t('archive-dispose-title', { count: plan.documents.length })}
  action={t('archive-dispose-action')}
  danger
  work={dispose}
  {close}
>
  <p>{t('archive-dispose-text')}</p>
  <TextField
    label={t('archive-reason')}
    placeholder={t('sign-optional')}
    maxlength={2000}
    bind:value={reason}
  />
  <ul class="panel stack">
    {#each plan.documents as { id, reference, files } (id)}
      <li>
        <strong>{reference.title}</strong>
        <p class="small muted">
          {[...new Set(files.map(({ fileName }) => visibleName(fileName)))].join(', ')}
        </p>
      </li>
    {/each}
  </ul>
</FormDialog>
