<script lang="ts">
  import type { SealReport } from '../../electron/api/commands/archive.ts';
  import type { Identity } from '../../electron/api/key.ts';
  import { call } from '../bridge/engine.ts';
  import { saveAs } from '../bridge/files.ts';
  import type { Closes } from '../common/dialogs.svelte.ts';
  import FormDialog from '../common/FormDialog.svelte';
  import KeyPicker from '../common/KeyPicker.svelte';
  import { withPin } from '../common/pin.ts';
  import { preferences } from '../common/preferences.svelte.ts';
  import Select from '../common/Select.svelte';
  import ServiceNeeded from '../common/ServiceNeeded.svelte';
  import type { Control } from '../common/task.svelte.ts';
  import { toast } from '../common/toasts.svelte.ts';
  import { t, today } from '../text/index.ts';
  import { phrase } from './wording.ts';

  const MEANS = ['key', 'stamp'] as const;

  let { close }: Closes<SealReport> = $props();
  let means = $state<(typeof MEANS)[number]>('key');
  let identity = $state.raw<Identity>();

  async function seal(control: Control): Promise<SealReport | undefined> {
    const key = means === 'key' ? identity?.key : undefined;
    const report = await saveAs(`pechat-seal-${today()}.json`, (destination) =>
      key
        ? withPin(key, (use) => call('archive.seal', { ...use, ...destination }, control))
        : call('archive.seal', destination, control),
    );
    if (report)
      toast(
        phrase('seal-summary', {
          entries: report.entries,
          at: report.sealedAt,
          name: report.signer?.name ?? '',
        }),
      );
    return report;
  }
</script>

<FormDialog
  title={t('archive-seal-title')}
  action={t('archive-seal-action')}
  disabled={means === 'key' ? !identity : !preferences.settings.tsa}
  work={seal}
  {close}
>
  <p>{t('archive-seal-text')}</p>
  <Select
    label={t('archive-seal-by')}
    options={MEANS.map((value) => ({ value, label: t(`archive-seal-by-${value}`) }))}
    bind:value={means}
  />
  {#if means === 'key'}<KeyPicker bind:value={identity} />{:else}<ServiceNeeded />{/if}
</FormDialog>
